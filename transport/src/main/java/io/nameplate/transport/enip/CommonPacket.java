package io.nameplate.transport.enip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.util.ArrayList;
import java.util.List;

/** The Common Packet Format: a counted list of typed items. */
public record CommonPacket(List<Item> items) {
  public record Item(int type, Bytes data) {}

  public CommonPacket {
    items = List.copyOf(items);
  }

  public static CommonPacket decode(ByteReader in) {
    List<Item> items = new ArrayList<>();
    for (int count = in.u16(); count > 0; count--) {
      items.add(new Item(in.u16(), in.bytes(in.u16())));
    }
    return new CommonPacket(items);
  }

  public Bytes encode(ByteWriter out) {
    out.u16(items.size());
    for (Item item : items) {
      out.u16(item.type).u16(item.data.size()).bytes(item.data);
    }
    return out.toBytes();
  }

  /** The data of the first item of a type. Devices add items of their own, in any order. */
  public Bytes require(int type) {
    for (Item item : items) {
      if (item.type == type) {
        return item.data;
      }
    }
    throw new MalformedException("no item of type 0x%04X".formatted(type));
  }
}
