package io.nameplate.transport.enip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.util.List;
import java.util.stream.Stream;

/** A CIP message as SendRRData or SendUnitData carries it. */
public sealed interface SendData {
  Bytes message();

  /** The encapsulation command that carries this. */
  int command();

  /** The data of that command. */
  Bytes encode();

  static SendData decode(Frame frame) {
    ByteReader in = frame.data().reader();
    in.skip(6); // The interface handle and the time-out, which CIP does not use.
    CommonPacket packet = CommonPacket.decode(in);
    if (frame.command() == Frame.SEND_RR_DATA) {
      return new Unconnected(
          packet.require(Unconnected.DATA),
          packet.items().stream()
              .filter(item -> item.type() == SocketItem.OUTPUT || item.type() == SocketItem.INPUT)
              .toList());
    }
    ByteReader data = packet.require(Connected.DATA).reader();
    return new Connected(packet.require(Connected.ADDRESS).reader().u32(), data.u16(), data.rest());
  }

  private static Bytes items(
      CommonPacket.Item address, CommonPacket.Item data, List<CommonPacket.Item> more) {
    return new CommonPacket(Stream.concat(Stream.of(address, data), more.stream()).toList())
        .encode(new ByteWriter().u32(0).u16(0));
  }

  /** {@code sockets} are the {@link SocketItem}s beside a class 1 Forward_Open or its reply. */
  record Unconnected(Bytes message, List<CommonPacket.Item> sockets) implements SendData {
    private static final CommonPacket.Item NULL_ADDRESS = new CommonPacket.Item(0, Bytes.EMPTY);
    private static final int DATA = 0xB2;

    public Unconnected(Bytes message) {
      this(message, List.of());
    }

    @Override
    public int command() {
      return Frame.SEND_RR_DATA;
    }

    @Override
    public Bytes encode() {
      return items(NULL_ADDRESS, new CommonPacket.Item(DATA, message), sockets);
    }
  }

  record Connected(long connectionId, int sequence, Bytes message) implements SendData {
    /** What the sequence number takes of a connection's size. */
    public static final int SEQUENCE_BYTES = 2;

    private static final int ADDRESS = 0xA1;
    private static final int DATA = 0xB1;

    @Override
    public int command() {
      return Frame.SEND_UNIT_DATA;
    }

    @Override
    public Bytes encode() {
      return items(
          new CommonPacket.Item(ADDRESS, new ByteWriter().u32(connectionId).toBytes()),
          new CommonPacket.Item(DATA, new ByteWriter().u16(sequence).bytes(message).toBytes()),
          List.of());
    }
  }
}
