package io.nameplate.drivers.enip.parameters;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.WireType;
import io.nameplate.packages.eds.Param;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a walk has learnt of one parameter so far, in the terms of an EDS Param. */
final class ParameterDraft {
  static final int ENUMERATED = 1 << 1;
  static final int SCALED = 1 << 2;
  static final int SCALED_BY_LINKS = 1 << 3;
  static final int READ_ONLY = 1 << 4;
  static final int MONITOR = 1 << 5;
  static final int DECIMAL_PLACES = 1 << 6;
  static final int ANY_SCALING = SCALED | SCALED_BY_LINKS | DECIMAL_PLACES;

  /** As {@link ListedEds} counts. */
  final int number;

  /** The attribute that is read and written. */
  Header value;

  /** The attribute that it stands for. */
  Bytes link = Bytes.EMPTY;

  int descriptor;
  int typeCode;
  int size;
  int elements = 1;
  boolean command;
  String name = "";
  String unit = "";
  String help = "";

  /** Minimum, maximum and default, each empty if it is not known. */
  List<Bytes> limits = List.of(Bytes.EMPTY, Bytes.EMPTY, Bytes.EMPTY);

  /** Multiplier, divisor, base and offset. */
  List<Integer> terms = List.of(1, 1, 1, 0);

  /** For each term, the parameter that supplies it, or 0. */
  List<Integer> termLinks = List.of(0, 0, 0, 0);

  int places;

  /** By value, or by bit. */
  final Map<Integer, String> texts = new TreeMap<>();

  ParameterDraft(int number, Header value) {
    this.number = number;
    this.value = value;
  }

  static List<Integer> readTerms(ByteReader in) {
    return List.of(in.u16(), in.u16(), in.u16(), (int) (short) in.u16());
  }

  boolean has(int flags) {
    return (descriptor & flags) != 0;
  }

  @Nullable WireType type() {
    return Param.typeOf(typeCode).orElse(null);
  }

  void setType(WireType type) {
    typeCode = type.code();
    size = type.bytes();
  }

  /** The unit is that of the scaled value, so beside the raw one it would mislead. */
  void dropScaling() {
    descriptor &= ~ANY_SCALING;
    unit = "";
  }
}
