package io.nameplate.packages;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.transport.channel.DeviceIdentity;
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
 * @param majorRevisions the device revisions that it lists; none if it is for all
 * @param version of the package or the file, most significant number first
 * @param attachments with names that differ; the EDS is the first of the protocol support files
 * @param source null if the model has all that a driver needs of the file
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
    Signature signature,
    @Nullable Source source) {

  /** A file as its format has read it, from which a driver describes each single device. */
  public interface Source {
    /** Whether the file names the model better than the device does. */
    default boolean namesModel() {
      return true;
    }

    /**
     * The id of the file's own description, if this is the source of one that was made from that.
     */
    default Optional<String> madeFrom() {
      return Optional.empty();
    }
  }

  /** Where a description came from, in the order of preference. */
  public enum Kind {
    PACKAGE,
    EDS,
    EDDL,
    /** Any other format. */
    OTHER,
    /** A Profile package, which is for a CIP device type or for any device. */
    PROFILE,
    GENERIC
  }

  /**
   * The product as the file names it.
   *
   * @param deviceType null if the file does not give one
   * @param safety whether it is a safety device, which is never written
   */
  public record Product(
      String protocol,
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

  public Description(
      String id,
      Kind kind,
      String fileName,
      Product product,
      Set<Integer> majorRevisions,
      List<Integer> version,
      DeviceDescription model,
      List<Attachment> attachments,
      Signature signature) {
    this(id, kind, fileName, product, majorRevisions, version, model, attachments, signature, null);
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

  /** The id of the description that the library lists for this one. */
  public String listedId() {
    return source == null ? id : source.madeFrom().orElse(id);
  }

  public boolean isForRevision(int major) {
    return majorRevisions.isEmpty() ? kind == Kind.OTHER : majorRevisions.contains(major);
  }

  /** Whether this is for the device's product, whatever the revision. */
  public boolean describes(DeviceIdentity identity) {
    Integer deviceType = product.deviceType();
    if (!product.protocol().equals(identity.protocol())) {
      return false;
    }
    if (kind == Kind.PROFILE || kind == Kind.GENERIC) {
      return (deviceType == null || deviceType.equals(identity.deviceType()))
          && (product.vendorId() == 0 || product.vendorId() == identity.vendorId());
    }
    return product.vendorId() == identity.vendorId()
        && product.productCode() == identity.productCode()
        && (deviceType == null || deviceType.equals(identity.deviceType()));
  }
}
