package io.nameplate.server.madeup;

import io.nameplate.transport.channel.Request;
import io.nameplate.transport.channel.Target;

/** A register of the made-up bus: of the device itself at port 0, else of the sensor at a port. */
record Register(int port, int number, boolean sets) implements Target {
  /** Vendor (16 bits), product (24), major revision (8) and the serial number as text. */
  static final Register IDENTITY = new Register(0, 0, false);

  /** A byte for each port that has a sensor. */
  static final Register PORTS = new Register(0, 1, false);

  /** Only a safety device has it. */
  static final Register SAFETY = new Register(0, 2, false);

  static final Register FAULT = new Register(0, 3, false);
  static final int FIRST_OUTPUT = 100;

  static Register of(Request request) {
    return (Register) ((Request.To) request).target();
  }

  @Override
  public Access access() {
    return sets ? Access.CHANGE : Access.READ;
  }

  @Override
  public String location() {
    return "register " + number;
  }

  @Override
  public String operation() {
    return sets ? "set" : "get";
  }

  @Override
  public Register forWriting() {
    return new Register(port, number, true);
  }

  @Override
  public Register forReading() {
    return new Register(port, number, false);
  }
}
