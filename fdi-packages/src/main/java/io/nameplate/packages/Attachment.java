package io.nameplate.packages;

import io.nameplate.transport.Bytes;

/** A file that comes with a description. It is served as bytes, and never opened or run. */
public record Attachment(Kind kind, String name, String mediaType, Bytes content) {

  /** DI's DeviceTypeImage, Documentation and ProtocolSupport, and FDI's UIP. */
  public enum Kind {
    IMAGE,
    DOCUMENT,
    PROTOCOL_SUPPORT,
    UI_PLUGIN
  }

  /** Leaves the content out. */
  @Override
  public String toString() {
    return name + " (" + mediaType + ", " + content.size() + " bytes)";
  }
}
