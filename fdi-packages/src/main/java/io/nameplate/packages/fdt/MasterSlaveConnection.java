package io.nameplate.packages.fdt;

/**
 * One of DeviceNet's predefined connections, with its default input and output. Sizes are in bytes.
 */
public record MasterSlaveConnection(
    Kind kind,
    boolean byDefault,
    long producedSize,
    long consumedSize,
    String producedPath,
    String consumedPath) {
  /** In the order of their bits in {@code [IO_Info]}'s Default. */
  public enum Kind {
    POLLED("PollInfo"),
    BIT_STROBE("StrobeInfo"),
    CHANGE_OF_STATE("COSInfo"),
    CYCLIC("CyclicInfo"),
    MULTICAST_POLLING("MulticastPollInfo");

    final String keyword;

    Kind(String keyword) {
      this.keyword = keyword;
    }
  }
}
