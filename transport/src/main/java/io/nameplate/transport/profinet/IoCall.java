package io.nameplate.transport.profinet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Reply;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.UUID;

/**
 * The calls that a supervisor makes to an IO device. There is none that opens an IO AR or controls
 * one, so none can be sent.
 */
public sealed interface IoCall {
  UUID INTERFACE = UUID.fromString("dea00001-6c97-11d1-8271-00a02442df7d");

  /** The longest record that is asked for. */
  int MAX_READ = 16_384;

  int RECORD_HEADER_BYTES = 64;

  /** What fits one datagram, since fragments could not be sent just once. */
  int MAX_WRITE = RpcPacket.MAX_BODY - 20 - RECORD_HEADER_BYTES;

  /** How a call ended, and for a read its record. */
  record Result(PnioStatus status, Bytes data) implements Reply {
    @Override
    public DeviceStatus deviceStatus() {
      return status.deviceStatus();
    }
  }

  /** With the nil AR it is an implicit read, which needs no connection. */
  record ReadRecord(UUID ar, RecordAddress at) implements IoCall {
    @Override
    public int operation() {
      return ar.equals(Uuids.NIL) ? 5 : 2;
    }

    @Override
    public Bytes blocks(int sequence) {
      return header(0x0009, sequence, ar, at, MAX_READ);
    }

    @Override
    public Result resultIn(ByteReader blocks) {
      long length = echo(0x8009, blocks, at).u32();
      return new Result(PnioStatus.SUCCESS, blocks.bytes((int) length));
    }
  }

  /** Writes a whole record. */
  record WriteRecord(UUID ar, RecordAddress at, Bytes data) implements IoCall {
    @Override
    public int operation() {
      return 3;
    }

    @Override
    public Bytes blocks(int sequence) {
      return Block.writer()
          .bytes(header(0x0008, sequence, ar, at, data.size()))
          .bytes(data)
          .toBytes();
    }

    @Override
    public Result resultIn(ByteReader blocks) {
      ByteReader in = echo(0x8008, blocks, at);
      in.skip(8);
      return new Result(new PnioStatus(in.u32()), Bytes.EMPTY);
    }
  }

  /**
   * Opens a device-access AR, which carries no cyclic data and takes nothing from the controller.
   *
   * @param idle after which the device ends it, in steps of 100 ms
   */
  record Connect(
      UUID ar, int sessionKey, Bytes mac, DeviceObject initiator, Duration idle, String stationName)
      implements IoCall {
    private static final int SUPERVISOR_AR = 0x0006;
    private static final int DEVICE_ACCESS = 0x111;
    private static final int RT_PORT = 0x8892;

    @Override
    public int operation() {
      return 0;
    }

    @Override
    public Bytes blocks(int sequence) {
      ByteWriter out =
          Uuids.write(Block.writer().u16(SUPERVISOR_AR), ar).u16(sessionKey).bytes(mac);
      Uuids.write(out, initiator.uuid())
          .u32(DEVICE_ACCESS)
          .u16((int) (idle.toMillis() / 100))
          .u16(RT_PORT)
          .u16(stationName.length())
          .bytes(Bytes.copyOf(stationName.getBytes(ISO_8859_1)));
      return new Block(0x0101, 0, out.toBytes()).encode();
    }

    @Override
    public Result resultIn(ByteReader blocks) {
      ByteReader in = Block.firstOf(0x8101, blocks.rest()).reader();
      in.skip(2);
      if (!Uuids.read(in).equals(ar)) {
        throw new MalformedException("the device granted another AR than the one asked for");
      }
      return new Result(PnioStatus.SUCCESS, Bytes.EMPTY);
    }
  }

  /** Ends an AR. */
  record Release(UUID ar, int sessionKey) implements IoCall {
    private static final int RELEASE = 0x0004;

    @Override
    public int operation() {
      return 1;
    }

    @Override
    public Bytes blocks(int sequence) {
      return new Block(
              0x0114,
              0,
              Uuids.write(Block.writer().u16(0), ar)
                  .u16(sessionKey)
                  .u16(0)
                  .u16(RELEASE)
                  .u16(0)
                  .toBytes())
          .encode();
    }

    @Override
    public Result resultIn(ByteReader blocks) {
      return new Result(PnioStatus.SUCCESS, Bytes.EMPTY);
    }
  }

  int operation();

  /** {@code sequence} counts the reads and writes of an AR. */
  Bytes blocks(int sequence);

  /** From the blocks of a reply whose status is success. */
  Result resultIn(ByteReader blocks);

  default RpcPacket.Procedure procedure(DeviceObject device) {
    return new RpcPacket.Procedure(device.uuid(), INTERFACE, 1, operation());
  }

  /** The body of a little-endian request. */
  default Bytes body(int sequence) {
    Bytes blocks = blocks(sequence);
    int most = MAX_READ + RECORD_HEADER_BYTES;
    return new ByteWriter()
        .u32(most)
        .u32(blocks.size())
        .u32(most)
        .u32(0)
        .u32(blocks.size())
        .bytes(blocks)
        .toBytes();
  }

  /** Throws {@link MalformedException} for a reply that is short, or for another record. */
  default Result resultOf(RpcPacket reply) {
    ByteReader in = reply.reader();
    PnioStatus status = new PnioStatus(in.u32());
    if (!status.isSuccess()) {
      return new Result(status, Bytes.EMPTY);
    }
    long length = in.u32();
    in.skip(12);
    return resultIn(in.bytes((int) length).reader(ByteOrder.BIG_ENDIAN));
  }

  private static Bytes header(int type, int sequence, UUID ar, RecordAddress at, int length) {
    ByteWriter out =
        Uuids.write(Block.writer().u16(sequence), ar)
            .u32(at.api())
            .u16(at.slot())
            .u16(at.subslot())
            .u16(0)
            .u16(at.index());
    return new Block(type, 0, out.u32(length).zeros(24).toBytes()).encode();
  }

  /** Gives the rest of a reply's header, from its length on. */
  private static ByteReader echo(int type, ByteReader blocks, RecordAddress asked) {
    Block header = Block.read(blocks);
    ByteReader in = header.reader();
    in.skip(18);
    long api = in.u32();
    int slot = in.u16();
    int subslot = in.u16();
    in.skip(2);
    if (header.type() != type
        || !asked.isAnsweredBy(new RecordAddress(api, slot, subslot, in.u16()))) {
      throw new MalformedException("the device answered for another record than the one asked for");
    }
    return in;
  }
}
