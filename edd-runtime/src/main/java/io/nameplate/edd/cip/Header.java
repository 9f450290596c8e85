package io.nameplate.edd.cip;

import static java.util.stream.Collectors.joining;

import io.nameplate.edd.model.Command;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.Target;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The CIP service and path that a command's HEADER names (IEC 62769-102-2, 5.2). */
public record Header(
    int service, @Nullable Integer classId, @Nullable Long instance, @Nullable Integer attribute)
    implements Target {
  /** The header of a command that comes from an EDS or an EDD. */
  public static Header of(Command command) {
    return (Header) command.target();
  }

  public static Header get(int classId, long instance, int attribute) {
    return new Header(CipService.GET_ATTRIBUTE_SINGLE, classId, instance, attribute);
  }

  /** Services from 0x32 are a vendor's or an object's own; those below mean the same everywhere. */
  public boolean isVendorService() {
    return service >= 0x32;
  }

  @Override
  public Access access() {
    return CipService.isGet(service)
        ? Access.READ
        : isVendorService() ? Access.VENDOR : Access.CHANGE;
  }

  @Override
  public String location() {
    boolean plain = CipService.isGet(service) || forReading() != null;
    return Stream.of(classId, instance, attribute)
            .filter(Objects::nonNull)
            .map(String::valueOf)
            .collect(joining("/"))
        + (plain ? "" : " service " + service);
  }

  @Override
  public String operation() {
    return "service 0x%02X".formatted(service);
  }

  @Override
  public Header forWriting() {
    return withService(CipService.SET_ATTRIBUTE_SINGLE);
  }

  @Override
  public @Nullable Header forReading() {
    return switch (service) {
      case CipService.SET_ATTRIBUTE_SINGLE -> withService(CipService.GET_ATTRIBUTE_SINGLE);
      case CipService.SET_ATTRIBUTES_ALL -> withService(CipService.GET_ATTRIBUTES_ALL);
      default -> null;
    };
  }

  @Override
  public CipRequest request(Bytes data) {
    return new CipRequest(service, path(), padded(data));
  }

  /**
   * The TCP/IP Interface object's domain name and host name end its attributes 5 and 6, on a whole
   * word.
   */
  private Bytes padded(Bytes data) {
    if (service != CipService.SET_ATTRIBUTE_SINGLE
        || !Objects.equals(classId, CipClass.TCP_IP_INTERFACE)
        || attribute == null
        || (attribute != 5 && attribute != 6)) {
      return data;
    }
    int start = attribute == 5 ? 20 : 0;
    if (data.size() < start + 2) {
      return data;
    }
    int end = start + 2 + (int) data.bits(8 * start, 16);
    boolean endsWithName = end == data.size() || (end == data.size() - 1 && data.get(end) == 0);
    return endsWithName
        ? new ByteWriter().bytes(data.slice(0, end)).growTo(end + end % 2).toBytes()
        : data;
  }

  /** Of an assembly, a description may well name only the start. */
  @Override
  public boolean givesOneValue() {
    return service == CipService.GET_ATTRIBUTE_SINGLE
        && !Objects.equals(classId, CipClass.ASSEMBLY);
  }

  public Header withService(int other) {
    return new Header(other, classId, instance, attribute);
  }

  public CipPath path() {
    CipPath path = CipPath.EMPTY;
    if (classId != null) {
      path = path.then(CipPath.Logical.CLASS, classId);
    }
    if (instance != null) {
      path = path.then(CipPath.Logical.INSTANCE, instance);
    }
    return attribute == null ? path : path.then(CipPath.Logical.ATTRIBUTE, attribute);
  }

  /** The {@code FDT_CIP} semantic id of IEC 62453-302, or null without a class and instance. */
  public @Nullable String semanticId() {
    if (classId == null || instance == null) {
      return null;
    }
    return "CLASS"
        + classId
        + ".INSTANCE"
        + instance
        + (attribute == null ? "" : ".ATTRIBUTE" + attribute);
  }
}
