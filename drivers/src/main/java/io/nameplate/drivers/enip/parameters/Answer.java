package io.nameplate.drivers.enip.parameters;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nameplate.drivers.DriverException;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.GeneralStatus;

/** What came of one read. {@code data} is empty unless it was given. */
record Answer(Kind kind, Bytes data) {
  enum Kind {
    GIVEN,
    /** There is no such class or instance. */
    ABSENT,
    /** A refusal that will be the same tomorrow. */
    REFUSED,
    /** It may be given once the device is unlocked. */
    LOCKED,
    BUSY,
    SILENT
  }

  /** Throws a {@link DriverException} if the link is lost. */
  static Answer of(DeviceChannel.Outcome outcome) {
    if (outcome instanceof DeviceChannel.Outcome.Failed failed) {
      return new Answer(
          switch (failed.failure()) {
            case NOT_CONNECTED ->
                throw new DriverException(Status.Code.NOT_CONNECTED, failed.reason());
            case OVERLOADED -> Kind.BUSY;
            case TOO_LARGE, REFUSED -> Kind.REFUSED;
            case NO_ANSWER, IGNORED -> Kind.SILENT;
          },
          Bytes.EMPTY);
    }
    CipReply reply = CipReply.of((DeviceChannel.Outcome.Answered) outcome);
    Kind kind =
        GeneralStatus.ofCode(reply.status().general()).map(Answer::kindOf).orElse(Kind.REFUSED);
    return new Answer(kind, kind == Kind.GIVEN ? reply.data() : Bytes.EMPTY);
  }

  private static Kind kindOf(GeneralStatus status) {
    return switch (status) {
      case SUCCESS -> Kind.GIVEN;
      case PATH_DESTINATION_UNKNOWN, OBJECT_DOES_NOT_EXIST -> Kind.ABSENT;
      case PRIVILEGE_VIOLATION -> Kind.LOCKED;
      case CONNECTION_FAILURE,
          RESOURCE_UNAVAILABLE,
          CONNECTION_LOST,
          OBJECT_STATE_CONFLICT,
          DEVICE_STATE_CONFLICT ->
          Kind.BUSY;
      default -> Kind.REFUSED;
    };
  }

  boolean isGiven() {
    return kind == Kind.GIVEN;
  }

  /** Whether another attempt may give something else. */
  boolean isOpen() {
    return kind == Kind.LOCKED || mayPass();
  }

  boolean mayPass() {
    return kind == Kind.BUSY || kind == Kind.SILENT;
  }

  /** An unsigned number of one to four bytes, or -1. */
  long number() {
    return data.isEmpty() || data.size() > 4 ? -1 : data.bits(0, 8 * data.size());
  }

  /** A SHORT_STRING, or as much of it as there is. */
  String shortString() {
    return data.isEmpty() ? "" : text(data.slice(1, Math.min(data.size(), 1 + data.get(0))));
  }

  /** Devices fill their texts with blanks, or end them with a zero. */
  static String text(Bytes characters) {
    return new String(characters.toArray(), ISO_8859_1)
        .split("\0", -1)[0]
        .replaceAll("\\p{Cc}", " ")
        .strip();
  }
}
