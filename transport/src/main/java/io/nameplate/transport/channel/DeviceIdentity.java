package io.nameplate.transport.channel;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a device says that it is.
 *
 * @param protocol within which the numbers have their meaning
 * @param deviceType null if the protocol has none
 * @param nameplate further properties of DI's nameplate that it tells, by their browse names, and
 *     what else its driver needs to describe it
 */
public record DeviceIdentity(
    String protocol,
    int vendorId,
    @Nullable Integer deviceType,
    int productCode,
    int majorRevision,
    int minorRevision,
    String revisionText,
    String serialText,
    String productName,
    Map<String, String> nameplate) {

  /** EtherNet/IP, which an address without a scheme means. The name is stored. */
  public static final String DEFAULT_PROTOCOL = "enip";

  public DeviceIdentity {
    nameplate = Map.copyOf(nameplate);
  }

  public boolean isSameProduct(DeviceIdentity other) {
    return protocol.equals(other.protocol)
        && vendorId == other.vendorId
        && productCode == other.productCode
        && Objects.equals(deviceType, other.deviceType);
  }

  /** The same product, with the same serial number. */
  public boolean isSameDevice(DeviceIdentity other) {
    return isSameProduct(other) && serialText.equals(other.serialText);
  }

  /** The same product in another major revision. */
  public DeviceIdentity inRevision(int major) {
    return new DeviceIdentity(
        protocol,
        vendorId,
        deviceType,
        productCode,
        major,
        0,
        major + ".0",
        serialText,
        productName,
        nameplate);
  }
}
