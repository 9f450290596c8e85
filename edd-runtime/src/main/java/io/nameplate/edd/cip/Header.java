package io.nameplate.edd.cip;

import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipService;
import org.jspecify.annotations.Nullable;

/** The CIP service and path that a command's HEADER names (IEC 62769-102-2, 5.2). */
public record Header(
    int service, @Nullable Integer classId, @Nullable Long instance, @Nullable Integer attribute) {
  public static Header get(int classId, long instance, int attribute) {
    return new Header(CipService.GET_ATTRIBUTE_SINGLE, classId, instance, attribute);
  }

  /** Services from 0x32 are a vendor's or an object's own; those below mean the same everywhere. */
  public boolean isVendorService() {
    return service >= 0x32;
  }

  /** Whether a READ may use it. No trust makes a Set or a Reset a read. */
  public boolean mayRead(boolean trustVendorReads) {
    return CipService.isGet(service) || (trustVendorReads && isVendorService());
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
