package io.nameplate.server.web.routes;

import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.server.web.http.Json;
import io.nameplate.server.web.http.Problem;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Ties a write to its preview, so that a user confirms exactly what then happens. */
final class PreviewDigest {
  private PreviewDigest() {}

  /** A digest of what was shown, and of the device and description for which it was. */
  static String of(Device device, List<?> shown) {
    Binding binding = device.binding();
    Optional<DeviceIdentity> identity = Optional.ofNullable(binding.identity());
    List<?> all =
        Arrays.asList(
            device.name(),
            device.settings().location(),
            identity
                .map(each -> List.of(each.vendorId(), each.productCode(), each.serialText()))
                .orElse(null),
            binding.description().id(),
            shown);
    return UUID.nameUUIDFromBytes(Json.bytes(all)).toString();
  }

  static void require(Object confirmed, Object present) {
    if (!confirmed.equals(present)) {
      throw new Problem(
          409,
          "nothing was written, because the device or its settings have changed since the preview");
    }
  }
}
