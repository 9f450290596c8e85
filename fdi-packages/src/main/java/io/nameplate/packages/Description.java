package io.nameplate.packages;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.transport.cip.Identity;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A description that was read from a file, and the product that it is for.
 *
 * @param id letters, digits and {@code _.-} only; the same whenever the same content is read, and
 *     different for different content
 * @param fileName the file's name without its folder
 * @param majorRevisions the device revisions that it lists
 * @param version of the package or the file, most significant number first
 */
public record Description(
    String id,
    Kind kind,
    String fileName,
    Product product,
    Set<Integer> majorRevisions,
    List<Integer> version,
    DeviceDescription model) {
  /** Where a description came from, in the order of preference. */
  public enum Kind {
    PACKAGE,
    EDS,
    EDDL,
    GENERIC
  }

  /**
   * The product as the file names it.
   *
   * @param deviceType the CIP device type, which only an EDS gives
   * @param safety whether it is a CIP Safety device, which is never written
   */
  public record Product(
      int vendorId,
      @Nullable Integer deviceType,
      int productCode,
      int majorRevision,
      int minorRevision,
      String vendorName,
      String productName,
      boolean safety) {}

  public Description {
    majorRevisions = Set.copyOf(majorRevisions);
    version = List.copyOf(version);
  }

  /** Whether this is for the device's product, whatever the revision. */
  public boolean describes(Identity identity) {
    Integer deviceType = product.deviceType();
    return product.vendorId() == identity.vendorId()
        && product.productCode() == identity.productCode()
        && (deviceType == null || deviceType == identity.deviceType());
  }
}
