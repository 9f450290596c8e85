package io.nameplate.benchmarks;

import java.util.Arrays;

/** Measurements of one kind. */
final class Samples {
  private double[] values = new double[64];
  private int size;

  void add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
  }

  int size() {
    return size;
  }

  double median() {
    return percentile(50);
  }

  /** By nearest rank; NaN if there is none, which meets no target. */
  double percentile(int percent) {
    Arrays.sort(values, 0, size);
    return size == 0 ? Double.NaN : values[(int) ((size * (long) percent + 99) / 100) - 1];
  }
}
