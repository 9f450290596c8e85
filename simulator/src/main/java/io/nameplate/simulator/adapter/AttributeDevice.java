package io.nameplate.simulator.adapter;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.GeneralStatus;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A device that is a table of attributes, beginning with its Identity, TCP/IP Interface and
 * Ethernet Link objects. Safe for any thread.
 */
public final class AttributeDevice implements CipDevice {
  /** Configured, with no I/O connection. */
  static final int IDLE_STATUS = 0x0034;

  private record Attribute(Bytes value, boolean settable) {}

  private final CipIdentity identity;
  private final Map<CipPath, Attribute> attributes = new ConcurrentHashMap<>();

  public AttributeDevice(CipIdentity identity) {
    this(identity, Map.of());
  }

  /** A device with these settable attributes. */
  public AttributeDevice(CipIdentity identity, Map<CipPath, Bytes> settable) {
    this.identity = identity;
    StandardObjects.of(identity).forEach(this::putReadOnly);
    settable.forEach(this::put);
  }

  /** Adds or replaces an attribute, which a client may set to any value of the same size. */
  public AttributeDevice put(CipPath path, Bytes value) {
    attributes.put(path, new Attribute(value, true));
    return this;
  }

  public AttributeDevice putReadOnly(CipPath path, Bytes value) {
    attributes.put(path, new Attribute(value, false));
    return this;
  }

  public Optional<Bytes> get(CipPath path) {
    return Optional.ofNullable(attributes.get(path)).map(Attribute::value);
  }

  /** Sets the Identity object's status word, in which a device reports its faults. */
  public AttributeDevice status(int word) {
    return putReadOnly(StandardObjects.STATUS, new ByteWriter().u16(word).toBytes());
  }

  @Override
  public CipIdentity identity() {
    return identity;
  }

  @Override
  public CipReply execute(CipRequest request) {
    CipPath path = request.path();
    Attribute attribute = attributes.get(path);
    if (attribute == null) {
      try {
        path = path.smallest();
      } catch (MalformedException e) {
        return request.refuse(GeneralStatus.PATH_SEGMENT_ERROR);
      }
      attribute = attributes.get(path);
    }
    if (attribute == null) {
      return withoutAttribute(request, path);
    }
    return switch (request.service()) {
      case CipService.GET_ATTRIBUTE_SINGLE -> request.reply(attribute.value);
      case CipService.SET_ATTRIBUTE_SINGLE -> set(request, path, attribute);
      default -> request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED);
    };
  }

  private CipReply set(CipRequest request, CipPath path, Attribute attribute) {
    if (!attribute.settable) {
      return request.refuse(GeneralStatus.ATTRIBUTE_NOT_SETTABLE);
    }
    int excess = request.data().size() - attribute.value.size();
    if (excess != 0) {
      return request.refuse(
          excess > 0 ? GeneralStatus.TOO_MUCH_DATA : GeneralStatus.NOT_ENOUGH_DATA);
    }
    put(path, request.data());
    return request.reply(Bytes.EMPTY);
  }

  private CipReply withoutAttribute(CipRequest request, CipPath path) {
    if (request.service() == CipService.GET_ATTRIBUTES_ALL && path.equals(CipIdentity.PATH)) {
      return request.reply(
          identity.encode(get(StandardObjects.STATUS).orElseThrow().reader().u16()));
    }
    CipPath instance = instanceOf(path);
    if (attributes.keySet().stream().noneMatch(known -> known.startsWith(instance))) {
      return request.refuse(GeneralStatus.PATH_DESTINATION_UNKNOWN);
    }
    boolean single =
        request.service() == CipService.GET_ATTRIBUTE_SINGLE
            || request.service() == CipService.SET_ATTRIBUTE_SINGLE;
    return request.refuse(
        single ? GeneralStatus.ATTRIBUTE_NOT_SUPPORTED : GeneralStatus.SERVICE_NOT_SUPPORTED);
  }

  private static CipPath instanceOf(CipPath path) {
    return CipPath.of(path.segments().stream().limit(2).toList());
  }
}
