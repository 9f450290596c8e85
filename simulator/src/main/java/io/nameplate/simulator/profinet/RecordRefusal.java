package io.nameplate.simulator.profinet;

/** Ends a read or a write with code 1 of its status. */
final class RecordRefusal extends RuntimeException {
  static final int NO_INDEX = 0xB0;
  static final int WRONG_LENGTH = 0xB1;
  static final int NO_SLOT = 0xB2;
  static final int NO_API = 0xB4;
  static final int STATE_CONFLICT = 0xB5;
  static final int DENIED = 0xB6;
  static final int BUSY = 0xC2;

  final int code;

  RecordRefusal(int code) {
    super(null, null, false, false);
    this.code = code;
  }
}
