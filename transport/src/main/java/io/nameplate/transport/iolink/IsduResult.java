package io.nameplate.transport.iolink;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.DeviceStatus.Cause;
import io.nameplate.transport.channel.Reply;

/** How one ISDU ended, in any dialect. */
public record IsduResult(Kind kind, DeviceStatus status, Bytes data) {
  /** What follows from it for the port. */
  public enum Kind {
    DONE,
    /** By the sensor, or by the master for a reason of its own. */
    REFUSED,
    /** The port serves another request. */
    BUSY,
    NO_SENSOR,
    /** It timed out or was garbled, so its effect is unknown. */
    UNANSWERED,
    /** What a sensor without ISDU gives. */
    ILLEGAL_SERVICE,
    /** The link is down, and it did not leave. */
    NOT_SENT,
    /** Too much was waiting, and it did not leave. */
    OVERLOADED
  }

  private record Meaning(String text, Cause cause) {}

  public static final IsduResult BUSY =
      new IsduResult(
          Kind.BUSY,
          new DeviceStatus(1, "ISDU_BUSY", "the port is busy", Cause.NO_RESOURCES),
          Bytes.EMPTY);

  public static IsduResult done(Bytes data) {
    return new IsduResult(Kind.DONE, DeviceStatus.SUCCESS, data);
  }

  public static IsduResult refused(DeviceStatus status) {
    return new IsduResult(Kind.REFUSED, status, Bytes.EMPTY);
  }

  /** A refusal that has no code of the sensor's. */
  public static IsduResult refused(String text, Cause cause) {
    return refused(new DeviceStatus(1, "ISDU_REFUSED", text, cause));
  }

  public static IsduResult failed(Kind kind, String text) {
    return new IsduResult(kind, new DeviceStatus(1, "", text, Cause.COMMUNICATION), Bytes.EMPTY);
  }

  /** From the code byte and the additional byte of an ISDU error, as one number. */
  public static IsduResult ofError(int code, boolean wrote) {
    if (code == 0) {
      // As a status, 0 would mean success.
      return refused("the master refused the request and gave no cause", Cause.OTHER);
    }
    Meaning meaning = meaningOf(code, wrote);
    Kind kind =
        switch (code) {
          case 0x1000 -> Kind.NO_SENSOR;
          case 0x1100, 0x5600 -> Kind.UNANSWERED;
          case 0x5700 -> Kind.ILLEGAL_SERVICE;
          default -> Kind.REFUSED;
        };
    return new IsduResult(
        kind,
        new DeviceStatus(
            code,
            "ISDU_%04X".formatted(code),
            "%s (0x%04X)".formatted(meaning.text, code),
            meaning.cause),
        Bytes.EMPTY);
  }

  public boolean isDone() {
    return kind == Kind.DONE;
  }

  /** Whether the request was turned down in a way that asking again would not change. */
  public boolean isFinalRefusal() {
    return kind == Kind.ILLEGAL_SERVICE
        || (kind == Kind.REFUSED && status.cause() != Cause.INVALID_STATE);
  }

  public IsduResult with(Bytes other) {
    return new IsduResult(kind, status, other);
  }

  public Outcome outcome() {
    return switch (kind) {
      case DONE, REFUSED, BUSY -> new Outcome.Answered(new Reply.Plain(status, data));
      case NO_SENSOR, NOT_SENT -> new Outcome.Failed(Failure.NOT_CONNECTED, status.text());
      case UNANSWERED, ILLEGAL_SERVICE -> new Outcome.Failed(Failure.NO_ANSWER, status.text());
      case OVERLOADED -> new Outcome.Failed(Failure.OVERLOADED, status.text());
    };
  }

  private static Meaning meaningOf(int code, boolean wrote) {
    return switch (code) {
      case 0x1000 -> new Meaning("no sensor communicates on the port", Cause.COMMUNICATION);
      case 0x1100 -> new Meaning("the sensor did not answer in time", Cause.COMMUNICATION);
      case 0x5600 -> new Meaning("wrong checksum", Cause.COMMUNICATION);
      case 0x5700 -> new Meaning("illegal service", Cause.COMMUNICATION);
      case 0x8011 -> new Meaning("no such index", Cause.NOT_FOUND);
      case 0x8012 -> new Meaning("no such subindex", Cause.NOT_FOUND);
      case 0x8020, 0x8036 -> new Meaning("not available now", Cause.INVALID_STATE);
      case 0x8021 -> new Meaning("the sensor is under local control", Cause.INVALID_STATE);
      case 0x8022 -> new Meaning("the sensor is under remote control", Cause.INVALID_STATE);
      case 0x8082 -> new Meaning("the sensor is not ready", Cause.INVALID_STATE);
      case 0x8023 -> new Meaning("access denied", wrote ? Cause.NOT_WRITABLE : Cause.NOT_READABLE);
      case 0x8030 -> new Meaning("the value is out of range", Cause.OUT_OF_RANGE);
      case 0x8031 -> new Meaning("the value is too high", Cause.OUT_OF_RANGE);
      case 0x8032 -> new Meaning("the value is too low", Cause.OUT_OF_RANGE);
      case 0x8040, 0x8041 -> new Meaning("the settings do not fit together", Cause.OUT_OF_RANGE);
      case 0x8033 -> new Meaning("the data is too long", Cause.WRONG_LENGTH);
      case 0x8034 -> new Meaning("the data is too short", Cause.WRONG_LENGTH);
      case 0x8035 -> new Meaning("no such function", Cause.NOT_SUPPORTED);
      default ->
          new Meaning(code >> 8 == 0x81 ? "the maker's own error" : "ISDU error", Cause.OTHER);
    };
  }
}
