package io.nameplate.transport.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Reply;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** One element of a PROFIdrive parameter, and the messages that read and change it. */
public record DriveParameter(int number, int subindex, Format format) {
  private static final int READ = 1;
  private static final int CHANGE = 2;
  private static final int FAILED = 0x80;
  private static final int VALUE = 0x10;
  private static final int ERROR = 0x44;

  /** A byte of unstated type; a word and a double word follow. */
  private static final int BYTE = 0x41;

  /** The types that a user can list. */
  public enum Format {
    BOOLEAN("Boolean", 1, 1),
    INTEGER8("Integer8", 2, 1),
    INTEGER16("Integer16", 3, 2),
    INTEGER32("Integer32", 4, 4),
    UNSIGNED8("Unsigned8", 5, 1),
    UNSIGNED16("Unsigned16", 6, 2),
    UNSIGNED32("Unsigned32", 7, 4),
    FLOAT32("Float32", 8, 4);

    private final String word;
    private final int code;
    private final int bytes;

    Format(String word, int code, int bytes) {
      this.word = word;
      this.code = code;
      this.bytes = bytes;
    }

    public static Format named(String word) {
      return valueOf(word.toUpperCase(Locale.ROOT));
    }

    public int code() {
      return code;
    }

    public int bytes() {
      return bytes;
    }

    @Override
    public String toString() {
      return word;
    }
  }

  /** What a drive answered. {@code format} is its own code for the value's type. */
  public record Answer(DeviceStatus deviceStatus, int format, Bytes data) implements Reply {}

  public Bytes readRequest(int reference, int driveObject) {
    return request(reference, READ, driveObject).toBytes();
  }

  /** {@code ownFormat} is the code with which the drive gave the value. */
  public Bytes changeRequest(int reference, int driveObject, int ownFormat, Bytes value) {
    return request(reference, CHANGE, driveObject)
        .u8(ownFormat)
        .u8(1)
        .bytes(value)
        .zeros(value.size() % 2)
        .toBytes();
  }

  /** Empty if the record is the answer to another request. */
  public Optional<Answer> answerTo(Bytes request, Bytes record) {
    ByteReader in = record.reader(ByteOrder.BIG_ENDIAN);
    if (record.isEmpty() || in.u8() != request.get(0)) {
      return Optional.empty();
    }
    int code = in.u8();
    if ((code & ~FAILED) != request.get(1)) {
      return Optional.empty();
    }
    in.skip(2);
    if (code == CHANGE) {
      return Optional.of(new Answer(DeviceStatus.SUCCESS, 0, Bytes.EMPTY));
    }
    int given = in.u8();
    int values = in.u8();
    if (given == ERROR) {
      return Optional.of(new Answer(error(in.u16()), given, Bytes.EMPTY));
    }
    if (code != READ || values != 1) {
      throw new MalformedException("the drive's answer holds neither one value nor an error");
    }
    return Optional.of(
        given == format.code || given == BYTE + format.bytes / 2
            ? new Answer(DeviceStatus.SUCCESS, given, in.bytes(format.bytes))
            : new Answer(otherType(given), given, Bytes.EMPTY));
  }

  private ByteWriter request(int reference, int code, int driveObject) {
    return Block.writer()
        .u8(reference)
        .u8(code)
        .u8(driveObject)
        .u8(1)
        .u8(VALUE)
        .u8(1)
        .u16(number)
        .u16(subindex);
  }

  private DeviceStatus otherType(int given) {
    String type =
        Stream.of(Format.values())
            .filter(each -> each.code == given)
            .map(Format::toString)
            .findFirst()
            .orElse("format 0x%02X".formatted(given));
    return new DeviceStatus(
        -1,
        "PROFIDRIVE_FORMAT",
        "the drive gives it as " + type + ", and it is listed as " + format,
        DeviceStatus.Cause.WRONG_LENGTH);
  }

  private static DeviceStatus error(int number) {
    BiFunction<String, DeviceStatus.Cause, DeviceStatus> status =
        (text, cause) ->
            new DeviceStatus(
                0x10000 | number,
                "PROFIDRIVE_%02X".formatted(number),
                "%s (PROFIdrive error 0x%02X)".formatted(text, number),
                cause);
    return switch (number) {
      case 0x00 -> status.apply("no such parameter", DeviceStatus.Cause.NOT_FOUND);
      case 0x01 -> status.apply("the value cannot be changed", DeviceStatus.Cause.NOT_WRITABLE);
      case 0x02 -> status.apply("out of range", DeviceStatus.Cause.OUT_OF_RANGE);
      case 0x03 -> status.apply("no such subindex", DeviceStatus.Cause.NOT_FOUND);
      case 0x04 -> status.apply("the parameter is no array", DeviceStatus.Cause.NOT_FOUND);
      case 0x05 -> status.apply("wrong type", DeviceStatus.Cause.WRONG_LENGTH);
      case 0x0B -> status.apply("no right to change parameters", DeviceStatus.Cause.DENIED);
      case 0x11 ->
          status.apply("not in the drive's present state", DeviceStatus.Cause.INVALID_STATE);
      case 0x14 -> status.apply("the value is not allowed", DeviceStatus.Cause.OUT_OF_RANGE);
      case 0x15 -> status.apply("the answer is too long", DeviceStatus.Cause.NOT_SUPPORTED);
      case 0x19 -> status.apply("no such drive object", DeviceStatus.Cause.NOT_FOUND);
      default -> status.apply("the drive refused", DeviceStatus.Cause.OTHER);
    };
  }
}
