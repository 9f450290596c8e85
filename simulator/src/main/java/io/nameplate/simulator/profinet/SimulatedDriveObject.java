package io.nameplate.simulator.profinet;

import static java.util.Objects.requireNonNull;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Block;
import io.nameplate.transport.profinet.DriveParameter;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parameters of a PROFIdrive drive object, behind their record. It takes one at a time. */
public final class SimulatedDriveObject {
  private static final int CHANGE = 2;

  private final Map<List<Integer>, Element> elements = new HashMap<>();
  private @Nullable Bytes answer;

  private record Element(int format, Bytes value, boolean writable) {}

  /** It starts with no fault, and with a setting to try: the ramp-up time, 1120. */
  SimulatedDriveObject() {
    put(944, 0, DriveParameter.Format.UNSIGNED16.code(), Bytes.zeros(2), false);
    put(947, 0, DriveParameter.Format.UNSIGNED16.code(), Bytes.zeros(2), false);
    put(
        1120,
        0,
        DriveParameter.Format.FLOAT32.code(),
        Block.writer().u32(Float.floatToIntBits(10)).toBytes(),
        true);
  }

  /** {@code format} is PROFIdrive's code for the type. */
  public synchronized void put(
      int number, int subindex, int format, Bytes value, boolean writable) {
    elements.put(List.of(number, subindex), new Element(format, value, writable));
  }

  public synchronized Bytes get(int number, int subindex) {
    return requireNonNull(elements.get(List.of(number, subindex))).value();
  }

  /** A new request ends an answer that was not fetched. */
  synchronized void take(Bytes request) {
    ByteReader in = request.reader(ByteOrder.BIG_ENDIAN);
    int reference = in.u8();
    int code = in.u8();
    int driveObject = in.u8();
    int count = in.u8();
    in.skip(2);
    List<Integer> key = List.of(in.u16(), in.u16());
    Element element = elements.get(key);
    ByteWriter values = Block.writer();
    int error = -1;
    if (count != 1) {
      error = 0x15;
    } else if (element == null) {
      error = elements.containsKey(List.of(key.get(0), 0)) ? 0x03 : 0x00;
    } else if (code != CHANGE) {
      values.u8(element.format()).u8(1).bytes(element.value()).zeros(element.value().size() % 2);
    } else if (!element.writable()) {
      error = 0x01;
    } else if (in.u8() != element.format() || in.u8() != 1) {
      error = 0x05;
    } else {
      elements.put(key, new Element(element.format(), in.bytes(element.value().size()), true));
    }
    if (error >= 0) {
      values.u8(0x44).u8(1).u16(error);
    }
    answer =
        Block.writer()
            .u8(reference)
            .u8(error < 0 ? code : code | 0x80)
            .u8(driveObject)
            .u8(1)
            .bytes(values.toBytes())
            .toBytes();
  }

  /** An answer is given once. */
  synchronized Bytes fetch() {
    Bytes ready = answer;
    answer = null;
    if (ready == null) {
      throw new RecordRefusal(RecordRefusal.STATE_CONFLICT);
    }
    return ready;
  }
}
