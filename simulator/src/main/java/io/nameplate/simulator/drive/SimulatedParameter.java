package io.nameplate.simulator.drive;

import io.nameplate.edd.layout.WireType;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.util.List;

/**
 * A parameter of a simulated drive. The numbers are raw.
 *
 * @param places by which the value is scaled
 * @param link the packed path of the attribute that it stands for, in the Parameter object only
 * @param command whether the DPI object marks it as one
 * @param texts the names of the values from 0 up, in the Parameter object only
 */
public record SimulatedParameter(
    String name,
    String unit,
    WireType type,
    double value,
    double min,
    double max,
    int places,
    boolean writable,
    Bytes link,
    boolean command,
    List<String> texts) {

  public static SimulatedParameter setting(
      String name, String unit, WireType type, double value, double min, double max, int places) {
    return new SimulatedParameter(
        name, unit, type, value, min, max, places, true, Bytes.EMPTY, false, List.of());
  }

  public static SimulatedParameter reading(
      String name, String unit, WireType type, double value, int places) {
    return new SimulatedParameter(
        name, unit, type, value, 0, 0, places, false, Bytes.EMPTY, false, List.of());
  }

  public static SimulatedParameter choice(String name, int value, String... texts) {
    return new SimulatedParameter(
        name,
        "",
        WireType.USINT,
        value,
        0,
        texts.length - 1,
        0,
        true,
        Bytes.EMPTY,
        false,
        List.of(texts));
  }

  public SimulatedParameter linkedTo(Bytes path) {
    return new SimulatedParameter(
        name, unit, type, value, min, max, places, writable, path, command, texts);
  }

  public SimulatedParameter asCommand() {
    return new SimulatedParameter(
        name, unit, type, value, min, max, places, writable, link, true, texts);
  }

  Bytes encode(double number, int bytes) {
    long bits = type == WireType.REAL ? Float.floatToIntBits((float) number) : (long) number;
    return new ByteWriter().i64(bits).toBytes().slice(0, bytes);
  }

  Bytes encode(double number) {
    return encode(number, type.bytes());
  }
}
