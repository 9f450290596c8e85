package io.nameplate.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.nameplate.edd.value.Value;
import io.nameplate.host.store.StoredText;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a value: its time, a tag, the status unless Good, its meaning's id, itself.
 */
final class SampleCodec {
  private static final int NO_VALUE = 0;
  private static final int FALSE = 1;
  private static final int TRUE = 2;
  private static final int INTEGER = 3;
  private static final int FLOAT = 4;
  private static final int DOUBLE = 5;
  private static final int OTHER = 6;
  private static final int HAS_STATUS = 0x80;

  private SampleCodec() {}

  static byte[] encode(PastValue sample, int meaning) {
    Value value = sample.value();
    int kind = kindOf(value);
    byte[] text =
        kind == OTHER ? StoredText.of(requireNonNull(value)).getBytes(UTF_8) : new byte[0];
    ByteBuffer out = ByteBuffer.allocate(32 + text.length);
    putNumber(out, sample.time());
    out.put((byte) (kind | (sample.status() == 0 ? 0 : HAS_STATUS)));
    if (sample.status() != 0) {
      out.putInt((int) sample.status());
    }
    putNumber(out, meaning);
    if (kind == OTHER) {
      putNumber(out, text.length);
      out.put(text);
    } else if (value instanceof Value.Int whole) {
      long number = whole.value().longValue();
      putNumber(out, (number << 1) ^ (number >> 63));
    } else if (value instanceof Value.Real real && kind == FLOAT) {
      out.putFloat((float) real.value());
    } else if (value instanceof Value.Real real) {
      out.putDouble(real.value());
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  static PastValue decode(ByteBuffer in, IntFunction<ValueMeaning> meanings) {
    long time = number(in);
    int tag = in.get() & 0xFF;
    long status = (tag & HAS_STATUS) == 0 ? 0 : Integer.toUnsignedLong(in.getInt());
    ValueMeaning meaning = meanings.apply((int) number(in));
    Value value =
        switch (tag & ~HAS_STATUS) {
          case NO_VALUE -> null;
          case FALSE -> new Value.Bool(false);
          case TRUE -> new Value.Bool(true);
          case INTEGER -> {
            long number = number(in);
            yield Value.of((number >>> 1) ^ -(number & 1));
          }
          case FLOAT -> new Value.Real(in.getFloat());
          case DOUBLE -> new Value.Real(in.getDouble());
          default -> {
            byte[] text = new byte[(int) number(in)];
            in.get(text);
            yield StoredText.parse(new String(text, UTF_8));
          }
        };
    return new PastValue(time, status, meaning, value);
  }

  /** A block that has lost its data to damage is a time with no value. */
  static List<PastValue> decode(SampleBlock block, IntFunction<ValueMeaning> meanings) {
    if (block.data().size() == 0) {
      return LongStream.of(block.first(), block.last())
          .distinct()
          .mapToObj(time -> new PastValue(time, PastValue.LOST, ValueMeaning.NONE, null))
          .toList();
    }
    List<PastValue> all = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(block.data().toArray()); in.hasRemaining(); ) {
      all.add(decode(in, meanings));
    }
    return all;
  }

  /** SQLite would not notice a changed bit, and the value would be served as Good. */
  static long checksum(byte[] data) {
    CRC32 sum = new CRC32();
    sum.update(data);
    return sum.getValue();
  }

  /** Seven bits to a byte, the lowest first. */
  static void putNumber(ByteBuffer out, long number) {
    long rest = number;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
  }

  static long number(ByteBuffer in) {
    long number = 0;
    int next = 0x80;
    for (int shift = 0; (next & 0x80) != 0; shift += 7) {
      next = in.get();
      number |= (next & 0x7FL) << shift;
    }
    return number;
  }

  private static int kindOf(@Nullable Value value) {
    if (value instanceof Value.Real real) {
      return (double) (float) real.value() == real.value() ? FLOAT : DOUBLE;
    }
    if (value instanceof Value.Int whole && whole.value().bitLength() < Long.SIZE) {
      return INTEGER;
    }
    if (value instanceof Value.Bool flag) {
      return flag.value() ? TRUE : FALSE;
    }
    return value == null ? NO_VALUE : OTHER;
  }
}
