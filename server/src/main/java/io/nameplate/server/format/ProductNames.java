package io.nameplate.server.format;

import io.nameplate.packages.Description;
import io.nameplate.transport.channel.DeviceIdentity;

/** What a device is called where its model is shown. */
public final class ProductNames {
  private ProductNames() {}

  /**
   * A device that has no name of a model to give, such as a module, has that of its description.
   */
  public static String of(DeviceIdentity identity, Description description) {
    String told = identity.nameplate().get("Model");
    if (told != null) {
      return told;
    }
    return description.source() != null
            && description.source().namesModel()
            && description.kind() != Description.Kind.GENERIC
            && description.describes(identity)
        ? description.product().productName()
        : identity.productName();
  }
}
