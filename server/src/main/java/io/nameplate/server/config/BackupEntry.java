package io.nameplate.server.config;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.exec.Validation;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SavedValue;
import io.nameplate.host.SettingValues;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One device in a backup file.
 *
 * @param descriptionId empty in an entry of format 1
 * @param controllerOwned what a controller sends when it connects
 * @param locations by name, where each value lay in the device
 * @param unread the reason for each setting that is missing
 * @param notSaved a sentence for each kind of parameter that is no setting
 */
public record BackupEntry(
    String product,
    int vendorId,
    int productCode,
    int majorRevision,
    String serialNumber,
    String descriptionId,
    Map<String, Item> settings,
    Map<String, Item> controllerOwned,
    Map<String, String> locations,
    Map<String, String> unread,
    List<String> notSaved) {
  private static final Set<String> ODD_REALS = Set.of("NaN", "Infinity", "-Infinity", "-0.0");

  /**
   * A raw value as text, which only the device's description gives a type.
   *
   * @param texts one, or the elements of an array
   * @param literal whether it is written without quotes
   * @param place its file and line, for messages
   */
  public record Item(
      List<String> texts, boolean array, boolean literal, String comment, String place) {}

  public static BackupEntry of(Binding binding, SettingValues values) {
    Map<String, Item> settings = new LinkedHashMap<>();
    Map<String, Item> controllerOwned = new LinkedHashMap<>();
    Map<String, String> locations = new LinkedHashMap<>();
    Map<String, String> unread = new LinkedHashMap<>();
    values.unread().forEach((name, why) -> unread.put(name, why.detail()));
    values
        .saved()
        .forEach(
            (name, saved) -> {
              Status fit = saved.fits(binding, name);
              // The entry has one revision, under which an offline value of another must not pass.
              if (fit.isBad() && saved.majorRevision() != values.majorRevision()) {
                unread.put(name, fit.detail());
                return;
              }
              Variable variable =
                  saved.fitsLocation(binding, name).isGood()
                      ? binding.parameters().find(name)
                      : null;
              (values.controllerOwned().contains(name) ? controllerOwned : settings)
                  .put(
                      name,
                      variable != null && Validation.checkKind(variable, saved.value()).isGood()
                          ? itemOf(variable, saved.value())
                          : itemOf(saved.value()));
              if (!saved.location().isEmpty()) {
                locations.put(name, saved.location());
              }
            });
    DeviceIdentity identity = binding.identity();
    return new BackupEntry(
        identity == null ? binding.description().product().productName() : identity.productName(),
        values.vendorId(),
        values.productCode(),
        values.majorRevision(),
        values.serialNumber(),
        values.description(),
        settings,
        controllerOwned,
        locations,
        unread,
        values.notSaved());
  }

  /** The settings, and then the controller's configuration. */
  public Map<String, Item> items() {
    Map<String, Item> all = new LinkedHashMap<>(settings);
    all.putAll(controllerOwned);
    return all;
  }

  /** Says that it is empty or has gaps, and why; else empty. */
  public String warning() {
    return SettingValues.warning(items().size(), unread.size(), notSaved);
  }

  /**
   * Throws {@link HostException} if the device is another product, or a value is not of its
   * parameter's type.
   */
  public SettingValues valuesFor(Binding binding) {
    DeviceIdentity identity = binding.identity();
    if (identity == null) {
      throw new HostException(Status.Code.NOT_CONNECTED, binding.problem());
    }
    with(Map.of()).requireProduct(identity.vendorId(), identity.productCode());
    Map<String, SavedValue> values = new LinkedHashMap<>();
    items()
        .forEach(
            (name, item) -> {
              String location =
                  locations.getOrDefault(
                      name, descriptionId.isEmpty() ? otherLabel(binding, name, item) : "");
              // What belongs elsewhere is reported as that, and not as a value of the wrong type.
              SavedValue text =
                  new SavedValue(
                      new Value.Text(String.join(", ", item.texts())),
                      descriptionId,
                      majorRevision,
                      location);
              values.put(
                  name,
                  text.fitsLocation(binding, name).isBad()
                      ? text
                      : new SavedValue(
                          valueOf(requireNonNull(binding.parameters().find(name)), item),
                          descriptionId,
                          majorRevision,
                          location));
            });
    return with(values);
  }

  private SettingValues with(Map<String, SavedValue> values) {
    Map<String, Status> missing = new LinkedHashMap<>();
    unread.forEach(
        (name, why) ->
            missing.put(name, Status.of(Status.Code.NOT_READABLE, "not in the backup: " + why)));
    return new SettingValues(
        vendorId,
        productCode,
        majorRevision,
        serialNumber,
        descriptionId,
        values,
        controllerOwned.keySet(),
        missing,
        notSaved);
  }

  /**
   * Format 1 has no locations, but its comments show when a name has passed to another parameter.
   */
  private static String otherLabel(Binding binding, String name, Item item) {
    Variable own = binding.parameters().find(name);
    if (own == null || item.comment().isEmpty() || startsWithLabel(item.comment(), own)) {
      return "";
    }
    return binding.parameters().all().stream()
        .filter(each -> each.parent() == null && startsWithLabel(item.comment(), each))
        .map(each -> "the parameter labelled " + each.label().text())
        .findFirst()
        .orElse("");
  }

  private static boolean startsWithLabel(String comment, Variable variable) {
    String label = variable.label().text().strip();
    return comment.equals(label)
        || comment.startsWith(label + " [")
        || comment.startsWith(label + ": ");
  }

  private static Item itemOf(Variable variable, Value value) {
    String unit =
        variable.unit().isEmpty() || variable.scaling() != null ? "" : " [" + variable.unit() + "]";
    Enumeration listed = variable.enumeration();
    String meaning =
        variable.isArray() || (listed != null && listed.kind() == Enumeration.Kind.BITS)
            ? ""
            : ValueText.meanings(variable, value).stream().map(Label::text).collect(joining(", "));
    return itemOf(
        variable.type(),
        value,
        variable.label().text() + unit + (meaning.isEmpty() ? "" : ": " + meaning));
  }

  /** For a value whose parameter has left the description, or has become another. */
  private static Item itemOf(Value value) {
    return itemOf(DataType.DOUBLE, value, "");
  }

  private static Item itemOf(DataType type, Value value, String comment) {
    List<Value> elements = value instanceof Value.Array array ? array.elements() : List.of(value);
    return new Item(
        elements.stream()
            .map(each -> each.equals(new Value.Real(-0.0)) ? "-0.0" : ValueText.format(type, each))
            .toList(),
        value instanceof Value.Array,
        elements.stream()
            .allMatch(
                each ->
                    each instanceof Value.Int
                        || each instanceof Value.Real
                        || each instanceof Value.Bool),
        comment,
        "");
  }

  private static Value valueOf(Variable variable, Item item) {
    if (variable.isArray() != item.array()) {
      throw new HostException(
          item.place() + ": " + variable.name() + " is " + ValueText.type(variable));
    }
    Variable element = variable.toBuilder().elements(Variable.SCALAR).build();
    boolean real = element.type().isNumber() && !element.type().isInteger();
    try {
      List<Value> values =
          item.texts().stream()
              .map(
                  text ->
                      real && ODD_REALS.contains(text)
                          ? new Value.Real(Double.parseDouble(text))
                          : ValueText.parse(element, text))
              .toList();
      return item.array() ? new Value.Array(values) : values.get(0);
    } catch (IllegalArgumentException wrong) {
      throw new HostException(
          item.place() + ": " + variable.name() + ": " + wrong.getMessage(), wrong);
    }
  }
}
