package io.nameplate.simulator.profinet;

import io.nameplate.packages.gsdml.GsdmlField;
import io.nameplate.packages.gsdml.GsdmlSubmodule;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Block;

/** Input data that changes with time: numbers swing, and named bits and plain bytes count. */
final class MovingInputs {
  /** The full scale of many analog modules. */
  private static final int FULL_SCALE = 27_648;

  private MovingInputs() {}

  static Bytes at(long millis, int slot, GsdmlSubmodule.IoData inputs) {
    ByteWriter out = Block.writer().zeros(inputs.bytes());
    for (GsdmlField field : inputs.fields()) {
      int period = 1000 * (20 + (7 * slot + 3 * field.byteOffset()) % 41);
      double level = 0.5 + 0.4 * Math.sin(2 * Math.PI * (millis % period) / period);
      int bits = field.bitLength();
      switch (field.type().kind()) {
        case BOOLEAN ->
            out.setBits(
                8 * field.byteOffset() + field.bitOffset(),
                1,
                millis / 1000 / (2 + field.bitOffset()));
        case FLOAT -> put(out, field, Float.floatToIntBits((float) (100 * level)));
        case DOUBLE -> put(out, field, Double.doubleToLongBits(100 * level));
        case INTEGER, UNSIGNED_INTEGER ->
            put(out, field, Math.round(level * (bits > 8 ? FULL_SCALE : 100)));
        case OCTET -> out.setBits(8 * field.byteOffset(), 8, millis / 2000);
        default -> {}
      }
    }
    inputs.fields().stream()
        .filter(GsdmlField::hasStatus)
        .forEach(field -> out.setBits(8 * field.endByte(), 8, 0x80));
    return out.toBytes();
  }

  private static void put(ByteWriter out, GsdmlField field, long number) {
    out.setBits(
        8 * field.byteOffset(),
        field.bitLength(),
        Long.reverseBytes(number) >>> (Long.SIZE - field.bitLength()));
  }
}
