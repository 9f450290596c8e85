package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A device's settings at one time: as read, as stored offline, in a snapshot or in a file.
 *
 * @param serialNumber empty if they are from no particular device
 * @param description the id of the description under which they were saved; empty in older data
 * @param controllerOwned the names of those that a controller sends when it connects
 * @param unread the settings that the device did not give, with the reason
 * @param notSaved a sentence for each kind of parameter that is no setting
 */
public record SettingValues(
    int vendorId,
    int productCode,
    int majorRevision,
    String serialNumber,
    String description,
    Map<String, SavedValue> saved,
    Set<String> controllerOwned,
    Map<String, Status> unread,
    List<String> notSaved) {
  /**
   * A setting that is not known to be equal on both sides. A side that lacks it is null, and {@code
   * note} says why.
   */
  public record Difference(String name, @Nullable Value left, @Nullable Value right, String note) {}

  public SettingValues {
    saved = Collections.unmodifiableMap(new LinkedHashMap<>(saved));
    controllerOwned = Set.copyOf(controllerOwned);
    unread = Collections.unmodifiableMap(new LinkedHashMap<>(unread));
    notSaved = List.copyOf(notSaved);
  }

  public Map<String, Value> values() {
    Map<String, Value> values = new LinkedHashMap<>();
    saved.forEach((name, each) -> values.put(name, each.value()));
    return values;
  }

  /**
   * What a user must know before relying on these: that they are empty, or have gaps. Else empty.
   */
  public String warning() {
    return warning(saved.size(), unread.size(), notSaved);
  }

  public static String warning(int saved, int unread, List<String> notSaved) {
    String gaps =
        unread == 0 ? "" : unread + (unread == 1 ? " setting" : " settings") + " could not be read";
    if (saved > 0) {
      return gaps;
    }
    String why =
        Stream.concat(Stream.of(gaps), notSaved.stream())
            .filter(each -> !each.isEmpty())
            .collect(joining("; "));
    return "no settings were saved" + (why.isEmpty() ? "" : ": " + why);
  }

  /** The settings that the device should have given, and did not. */
  public Set<String> failed() {
    return unread.entrySet().stream()
        .filter(each -> each.getValue().code() != Status.Code.NOT_READABLE)
        .map(Map.Entry::getKey)
        .collect(toSet());
  }

  /** Many devices take a configuration from their controller and do not give it back: no fault. */
  public boolean gaveNothing() {
    return saved.isEmpty() && !controllerOwned.containsAll(failed());
  }

  /**
   * Those of an earlier backup's settings that this reading should have and has not, which makes it
   * a partial one.
   *
   * @param listedAll false if the device failed to list all its parameters
   */
  public List<String> lacking(Collection<String> earlier, boolean listedAll) {
    return earlier.stream()
        .filter(name -> !saved.containsKey(name))
        .filter(
            name -> {
              Status why = unread.get(name);
              return why == null
                  ? !listedAll || saved.isEmpty()
                  : why.code() != Status.Code.NOT_READABLE;
            })
        .toList();
  }

  /**
   * A value that belongs elsewhere than its name does under the binding is never taken for equal.
   * Throws {@link HostException} for another product, whose names would mean other things.
   */
  public List<Difference> compare(SettingValues right, Binding binding) {
    requireProduct(right.vendorId, right.productCode);
    return Stream.concat(right.saved.keySet().stream(), saved.keySet().stream())
        .distinct()
        .filter(name -> !predates(right, name) && !right.predates(this, name))
        .map(
            name ->
                new Difference(
                    name,
                    valueOf(name, binding),
                    right.valueOf(name, binding),
                    Stream.of(lack(name, binding), right.lack(name, binding))
                        .filter(each -> !each.isEmpty())
                        .distinct()
                        .collect(joining("; "))))
        .filter(each -> each.left() == null || !each.left().equals(each.right()))
        .toList();
  }

  /** These values, as far as they have the given names. */
  public SettingValues only(Predicate<String> wanted) {
    Map<String, SavedValue> kept = new LinkedHashMap<>(saved);
    kept.keySet().removeIf(wanted.negate());
    return with(majorRevision, kept);
  }

  /**
   * These values, taken to suit another major revision wherever their location is the same in it.
   *
   * @param then gives the location that a name had, for older data that lacks it; empty if unknown
   */
  public SettingValues forRevision(int major, UnaryOperator<String> then) {
    Map<String, SavedValue> taken = new LinkedHashMap<>(saved);
    taken.replaceAll(
        (name, each) -> {
          String location = each.location().isEmpty() ? then.apply(name) : each.location();
          return location.isEmpty()
              ? each
              : new SavedValue(each.value(), each.description(), major, location);
        });
    return with(major, taken);
  }

  /** Throws {@link HostException} unless the values are of this product. */
  public void requireProduct(int otherVendor, int otherProduct) {
    if (vendorId != otherVendor || productCode != otherProduct) {
      throw new HostException(
          "the settings are of another product: vendor %d, product %d, not vendor %d, product %d"
              .formatted(vendorId, productCode, otherVendor, otherProduct));
    }
  }

  /** In this order, and any others after them. */
  public SettingValues orderedAs(List<String> names) {
    Map<String, SavedValue> ordered = new LinkedHashMap<>();
    names.stream()
        .filter(saved::containsKey)
        .forEach(name -> ordered.put(name, requireNonNull(saved.get(name))));
    ordered.putAll(saved);
    return with(majorRevision, ordered);
  }

  /** Other values of the same device. */
  public SettingValues with(Map<String, SavedValue> others) {
    return with(majorRevision, others);
  }

  private SettingValues with(int major, Map<String, SavedValue> others) {
    return new SettingValues(
        vendorId,
        productCode,
        major,
        serialNumber,
        description,
        others,
        controllerOwned,
        unread,
        notSaved);
  }

  /** Older data holds no configuration, which does not make it differ. */
  private boolean predates(SettingValues other, String name) {
    return description.isEmpty()
        && other.controllerOwned.contains(name)
        && !saved.containsKey(name);
  }

  private @Nullable Value valueOf(String name, Binding binding) {
    SavedValue own = saved.get(name);
    return own == null || own.fitsLocation(binding, name).code() == Status.Code.TYPE_MISMATCH
        ? null
        : own.value();
  }

  private String lack(String name, Binding binding) {
    SavedValue own = saved.get(name);
    if (own != null) {
      return valueOf(name, binding) == null ? own.fitsLocation(binding, name).detail() : "";
    }
    Status why = unread.get(name);
    return why == null ? "absent on one side" : why.detail();
  }
}
