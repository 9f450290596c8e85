package io.nameplate.packages.gsdml;

import io.nameplate.edd.model.Label;
import io.nameplate.packages.Description;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** A GSDML file: the catalogue of all that a station can have plugged. */
public final class Gsdml implements Description.Source {
  /** For a station that no file describes. */
  static final Gsdml EMPTY =
      new Gsdml(0, 0, "", Label.NONE, List.of(), List.of(), Set.of(), DiagnosisTexts.STANDARD);

  /** More than a plant has. Only a device whose modules keep changing could fill it. */
  private static final int MAX_DESCRIPTIONS = 10_000;

  private final int vendorId;
  private final int deviceId;
  private final String vendorName;
  private final Label infoText;
  private final List<GsdmlModule> modules;
  private final List<GsdmlSubmodule> submodules;
  private final Set<Long> fixedSafety;
  private final DiagnosisTexts diagnosisTexts;
  private final Map<List<Object>, Description> described = new ConcurrentHashMap<>();

  /**
   * What the file says of one slot.
   *
   * @param modules the items that it can be; none if the file does not know it
   * @param submodules for each that is known, what all the items that it can be agree on
   */
  public record Matched(
      List<GsdmlModule> modules, Map<Submodule, GsdmlSubmodule> submodules, boolean safety) {}

  Gsdml(
      int vendorId,
      int deviceId,
      String vendorName,
      Label infoText,
      List<GsdmlModule> modules,
      List<GsdmlSubmodule> submodules,
      Set<Long> fixedSafety,
      DiagnosisTexts diagnosisTexts) {
    this.vendorId = vendorId;
    this.deviceId = deviceId;
    this.vendorName = vendorName;
    this.infoText = infoText;
    this.modules = modules;
    this.submodules = submodules;
    this.fixedSafety = Set.copyOf(fixedSafety);
    this.diagnosisTexts = diagnosisTexts;
  }

  /** The file that a description is, or was made from. */
  public static Optional<Gsdml> of(Description description) {
    return description.source() instanceof Gsdml file ? Optional.of(file) : Optional.empty();
  }

  public int vendorId() {
    return vendorId;
  }

  public int deviceId() {
    return deviceId;
  }

  public String vendorName() {
    return vendorName;
  }

  public Label infoText() {
    return infoText;
  }

  /** The device access points, and then the modules. */
  public List<GsdmlModule> modules() {
    return modules;
  }

  public List<GsdmlSubmodule> submodules() {
    return submodules;
  }

  public DiagnosisTexts diagnosisTexts() {
    return diagnosisTexts;
  }

  /** The description of one station or module. All that have the same content share it. */
  public Description describe(
      Description file, SlotContent content, int majorRevision, List<ListedParameter> drive) {
    if (described.size() > MAX_DESCRIPTIONS) {
      described.clear();
    }
    return described.computeIfAbsent(
        List.of(content, majorRevision, drive),
        key -> new SlotDescription(file, this, content, drive).build(majorRevision));
  }

  /** Finds the items for the submodules that one slot reports. */
  public Matched match(List<Submodule> reported) {
    if (reported.isEmpty()) {
      return new Matched(List.of(), Map.of(), false);
    }
    Submodule first = reported.get(0);
    List<GsdmlModule> twins =
        modules.stream().filter(each -> each.ident() == first.moduleIdent()).toList();
    List<GsdmlModule> fitting =
        narrowed(
            narrowed(twins, each -> mayBeIn(each, first.slot())),
            each -> reported.stream().noneMatch(submodule -> each.itemsFor(submodule).isEmpty()));
    Map<Submodule, GsdmlSubmodule> items = new LinkedHashMap<>();
    for (Submodule submodule : reported) {
      fitting.stream()
          .flatMap(each -> each.itemsFor(submodule).stream())
          .reduce(GsdmlSubmodule::agreedWith)
          .ifPresent(item -> items.put(submodule, item));
    }
    return new Matched(
        fitting,
        items,
        fixedSafety.contains(first.moduleIdent())
            || reported.stream().anyMatch(each -> mayBeSafety(twins, each)));
  }

  /** One that the file does not know counts as the worst that its subslot can take. */
  private static boolean mayBeSafety(List<GsdmlModule> twins, Submodule reported) {
    List<GsdmlModule.Place<GsdmlSubmodule>> places =
        twins.stream()
            .flatMap(each -> each.submodules().stream())
            .filter(place -> place.allowed().contains(reported.subslot()))
            .toList();
    return narrowed(places, place -> place.item().ident() == reported.ident()).stream()
        .anyMatch(place -> place.item().safety());
  }

  @SuppressWarnings("ReferenceEquality") // two items may well be equal
  private boolean mayBeIn(GsdmlModule module, int slot) {
    GsdmlModule.AccessPoint own = module.accessPoint();
    return own != null
        ? own.slot() == slot
        : modules.stream()
            .map(GsdmlModule::accessPoint)
            .filter(Objects::nonNull)
            .flatMap(head -> head.modules().stream())
            .anyMatch(place -> place.item() == module && place.allowed().contains(slot));
  }

  /** Those that pass a test, or all if none does. */
  private static <T> List<T> narrowed(List<T> all, Predicate<T> test) {
    List<T> passed = all.stream().filter(test).toList();
    return passed.isEmpty() ? all : passed;
  }
}
