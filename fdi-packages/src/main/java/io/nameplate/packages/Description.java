package io.nameplate.packages;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.transport.cip.CipIdentity;
import java.util.List;
import java.util.Optional;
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
 * @param attachments with names that differ; the EDS is the first of the protocol support files
 */
public record Description(
    String id,
    Kind kind,
    String fileName,
    Product product,
    Set<Integer> majorRevisions,
    List<Integer> version,
    DeviceDescription model,
    List<Attachment> attachments,
    Signature signature) {
  /** Where a description came from, in the order of preference. */
  public enum Kind {
    PACKAGE,
    EDS,
    EDDL,
    /** A Profile package, which is for a CIP device type or for any device. */
    PROFILE,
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
    attachments = List.copyOf(attachments);
  }

  /** An unsigned description with no attachments. */
  public Description(
      String id,
      Kind kind,
      String fileName,
      Product product,
      Set<Integer> majorRevisions,
      List<Integer> version,
      DeviceDescription model) {
    this(id, kind, fileName, product, majorRevisions, version, model, List.of(), Signature.NONE);
  }

  /** The description's EDS with all its sections and connections, parsed anew at each call. */
  public Optional<Eds> eds() {
    return edsText().map(Eds::read);
  }

  Optional<SourceText> edsText() {
    return attachments.stream()
        .filter(each -> each.kind() == Attachment.Kind.PROTOCOL_SUPPORT)
        .findFirst()
        .filter(each -> product.deviceType() != null && kind != Kind.PROFILE)
        .map(each -> SourceText.decode(each.name(), each.content().toArray()));
  }

  /** Whether this is for the device's product, whatever the revision. */
  public boolean describes(CipIdentity identity) {
    Integer deviceType = product.deviceType();
    if (kind == Kind.PROFILE || kind == Kind.GENERIC) {
      return (deviceType == null || deviceType == identity.deviceType())
          && (product.vendorId() == 0 || product.vendorId() == identity.vendorId());
    }
    return product.vendorId() == identity.vendorId()
        && product.productCode() == identity.productCode()
        && (deviceType == null || deviceType == identity.deviceType());
  }
}
