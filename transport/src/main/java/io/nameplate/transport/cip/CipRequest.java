package io.nameplate.transport.cip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.Request;

/** A Message Router request. */
public record CipRequest(int service, CipPath path, Bytes data) implements Request {
  /** A channel of this protocol is given no other kind of request. */
  public static CipRequest of(Request request) {
    return (CipRequest) request;
  }

  public static CipRequest get(CipPath attribute) {
    return new CipRequest(CipService.GET_ATTRIBUTE_SINGLE, attribute, Bytes.EMPTY);
  }

  public static CipRequest set(CipPath attribute, Bytes value) {
    return new CipRequest(CipService.SET_ATTRIBUTE_SINGLE, attribute, value);
  }

  public static CipRequest decode(Bytes bytes) {
    ByteReader in = bytes.reader();
    return new CipRequest(in.u8(), new CipPath(in.bytes(2 * in.u8())), in.rest());
  }

  public Bytes encode() {
    return writeTo(new ByteWriter()).toBytes();
  }

  ByteWriter writeTo(ByteWriter out) {
    return out.u8(service).u8(path.bytes().size() / 2).bytes(path.bytes()).bytes(data);
  }

  /** The bytes that it takes on the wire. */
  public int size() {
    return 2 + path.bytes().size() + data.size();
  }

  /** A successful reply to this request. */
  public CipReply reply(Bytes data) {
    return new CipReply(service, CipStatus.SUCCESS, data);
  }

  public CipReply refuse(GeneralStatus status) {
    return new CipReply(service, status.status(), Bytes.EMPTY);
  }

  @Override
  public String operation() {
    return CipNames.ofService(service, path);
  }

  @Override
  public String subject() {
    return CipNames.ofPath(path);
  }

  @Override
  public String text() {
    return "service %02X, path %s".formatted(service, path);
  }

  @Override
  public CipRequest withoutData() {
    return new CipRequest(service, path, Bytes.EMPTY);
  }
}
