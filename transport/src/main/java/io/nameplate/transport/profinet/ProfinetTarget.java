package io.nameplate.transport.profinet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.channel.Target;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a command of a PROFINET description addresses. A location names the ident numbers, since one
 * index means something else in each module, and not the slot, so that a module can be moved.
 */
public sealed interface ProfinetTarget extends Target {
  /** The record that carries it. */
  RecordAddress at();

  default boolean writes() {
    return false;
  }

  @Override
  default Access access() {
    return writes() ? Access.CHANGE : Access.READ;
  }

  @Override
  default String operation() {
    return writes() ? "write" : "read";
  }

  @Override
  default Target forWriting() {
    throw new UnsupportedOperationException(location() + " is only read");
  }

  @Override
  default Target forReading() {
    return this;
  }

  static ProfinetTarget of(Request request) {
    if (request instanceof Request.To to && to.target() instanceof ProfinetTarget target) {
      return target;
    }
    throw new IllegalArgumentException("not a PROFINET request: " + request.text());
  }

  private static String locationOf(Submodule submodule) {
    return "module 0x%X, subslot %d, submodule 0x%X, "
        .formatted(submodule.moduleIdent(), submodule.subslot(), submodule.ident());
  }

  /** A whole record. Without a {@code name}, its location is its address. */
  record WholeRecord(RecordAddress at, @Nullable String name, boolean writes)
      implements ProfinetTarget {
    public static WholeRecord parameters(Submodule submodule, int index) {
      return new WholeRecord(
          submodule.record(index), locationOf(submodule) + "record " + index, false);
    }

    /** I&M1 to I&M3, which mean the same wherever they lie. */
    public static WholeRecord im(Submodule carrier, int number) {
      return new WholeRecord(carrier.record(RecordAddress.IM0 + number), "I&M" + number, false);
    }

    public static WholeRecord standard(RecordAddress at) {
      return new WholeRecord(at, null, false);
    }

    @Override
    public String location() {
      return name != null ? name : at.toString();
    }

    @Override
    public Target forWriting() {
      return new WholeRecord(at, name, true);
    }

    @Override
    public Target forReading() {
      return new WholeRecord(at, name, false);
    }
  }

  /**
   * The input data of a submodule, as long as its provider status is good.
   *
   * @param statusByte where a process value has its own status, or {@link #NO_STATUS}
   */
  record Inputs(Submodule submodule, int statusByte) implements ProfinetTarget {
    public static final int NO_STATUS = -1;

    /** The code of the device's status for data whose status byte is not good. */
    public static final int DOUBTED = 2;

    private static final int GOOD = 0x80;

    @Override
    public RecordAddress at() {
      return submodule.record(RecordAddress.INPUTS);
    }

    @Override
    public String location() {
      return locationOf(submodule) + "inputs";
    }

    public Reply replyIn(Bytes record) {
      ByteReader in = Block.firstOf(0x0015, record).reader();
      in.skip(in.u8());
      Bytes provider = in.bytes(in.u8());
      Bytes data = in.bytes(in.u16());
      if (provider.isEmpty() || provider.get(0) < GOOD) {
        return new Reply.Plain(
            new DeviceStatus(
                1,
                "PNIO_IOPS",
                "the device marks these inputs as invalid, as it may while no controller runs it",
                DeviceStatus.Cause.OTHER),
            Bytes.EMPTY);
      }
      int status =
          statusByte == NO_STATUS || statusByte >= data.size() ? GOOD : data.get(statusByte);
      return status >= GOOD
          ? Reply.success(data)
          : new Reply.Plain(
              new DeviceStatus(
                  DOUBTED,
                  "PA_%02X".formatted(status),
                  "%s, 0x%02X".formatted(status < 0x40 ? "bad" : "uncertain", status),
                  DeviceStatus.Cause.OTHER),
              data);
    }
  }

  /** A text of an interface or a port. Its reply has a little-endian count of 16 bits before it. */
  record Network(Submodule submodule, NetworkItem item) implements ProfinetTarget {
    @Override
    public RecordAddress at() {
      return submodule.record(item.index());
    }

    @Override
    public String location() {
      return "subslot "
          + submodule.subslot()
          + ", "
          + item.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    public Reply replyIn(Bytes record) {
      byte[] text = item.in(record).getBytes(ISO_8859_1);
      return Reply.success(new ByteWriter().u16(text.length).bytes(Bytes.copyOf(text)).toBytes());
    }
  }

  /** A drive's parameter, behind the submodule that is its access point. */
  record Drive(Submodule accessPoint, DriveParameter parameter, boolean writes)
      implements ProfinetTarget {
    @Override
    public RecordAddress at() {
      return accessPoint.record(RecordAddress.DRIVE_PARAMETERS);
    }

    @Override
    public String location() {
      return "module 0x%X, PNU %d, subindex %d"
          .formatted(accessPoint.moduleIdent(), parameter.number(), parameter.subindex());
    }

    @Override
    public Target forWriting() {
      return new Drive(accessPoint, parameter, true);
    }

    @Override
    public Target forReading() {
      return new Drive(accessPoint, parameter, false);
    }
  }
}
