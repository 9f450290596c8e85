package io.nameplate.host;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A device's settings at one time: as read, as stored offline, in a snapshot or in a file.
 *
 * @param serialNumber empty if they are from no particular unit
 * @param unread the settings that the device did not give, with the reason
 */
public record SettingValues(
    int vendorId,
    int productCode,
    int majorRevision,
    String serialNumber,
    Map<String, Value> values,
    Map<String, Status> unread) {
  /**
   * A setting that is not known to be equal on both sides. A side that lacks it is null, and {@code
   * note} says why.
   */
  public record Difference(String name, @Nullable Value left, @Nullable Value right, String note) {}

  public SettingValues {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    unread = Collections.unmodifiableMap(new LinkedHashMap<>(unread));
  }

  /** Throws {@link HostException} for another product, whose names would mean other things. */
  public List<Difference> compare(SettingValues right) {
    requireProduct(right.vendorId, right.productCode);
    return Stream.concat(right.values.keySet().stream(), values.keySet().stream())
        .distinct()
        .filter(name -> !Objects.equals(values.get(name), right.values.get(name)))
        .map(
            name ->
                new Difference(
                    name, values.get(name), right.values.get(name), lack(name) + right.lack(name)))
        .toList();
  }

  /** These values, as far as they have the given names. */
  public SettingValues only(Predicate<String> wanted) {
    Map<String, Value> kept = new LinkedHashMap<>(values);
    kept.keySet().removeIf(wanted.negate());
    return new SettingValues(vendorId, productCode, majorRevision, serialNumber, kept, unread);
  }

  /** These values, taken to suit another major revision of their product. */
  public SettingValues forRevision(int major) {
    return new SettingValues(vendorId, productCode, major, serialNumber, values, unread);
  }

  /** Throws {@link HostException} unless the values are of this product. */
  public void requireProduct(int otherVendor, int otherProduct) {
    if (vendorId != otherVendor || productCode != otherProduct) {
      throw new HostException(
          "the settings are of another product: vendor %d, product %d, not vendor %d, product %d"
              .formatted(vendorId, productCode, otherVendor, otherProduct));
    }
  }

  private String lack(String name) {
    Status why = unread.get(name);
    return values.containsKey(name) ? "" : why == null ? "absent on one side" : why.detail();
  }
}
