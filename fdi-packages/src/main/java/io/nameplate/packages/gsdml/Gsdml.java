package io.nameplate.packages.gsdml;

import io.nameplate.edd.model.Label;
import io.nameplate.packages.Description;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** A GSDML file: the catalogue of all that a station can have plugged. */
public final class Gsdml implements Description.Source {
  /** For a station that no file describes. */
  static final Gsdml EMPTY =
      new Gsdml(
          0,
          0,
          "",
          Label.NONE,
          List.of(),
          List.of(),
          Set.of(),
          Set.of(),
          List.of(),
          DiagnosisTexts.STANDARD);

  /** More than a plant has. Only a device whose modules keep changing could fill it. */
  private static final int MAX_DESCRIPTIONS = 10_000;

  private final int vendorId;
  private final int deviceId;
  private final String vendorName;
  private final Label infoText;
  private final List<GsdmlModule> modules;
  private final List<GsdmlSubmodule> submodules;
  private final Set<Long> fixedSafety;
  private final Set<Long> unclear;
  private final List<PhysicalLayer> physicalLayers;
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
      Set<Long> unclear,
      List<PhysicalLayer> physicalLayers,
      DiagnosisTexts diagnosisTexts) {
    this.vendorId = vendorId;
    this.deviceId = deviceId;
    this.vendorName = vendorName;
    this.infoText = infoText;
    this.modules = modules;
    this.submodules = submodules;
    this.fixedSafety = fixedSafety;
    this.unclear = unclear;
    this.physicalLayers = physicalLayers;
    this.diagnosisTexts = diagnosisTexts;
  }

  /** The file that a description is, or was made from. */
  public static Optional<Gsdml> of(Description description) {
    return description.source() instanceof Gsdml file
        ? Optional.of(file)
        : DescribedSlot.of(description).map(DescribedSlot::file);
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

  /** Those that any of its ports can have. */
  public List<PhysicalLayer> physicalLayers() {
    return physicalLayers;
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
    Set<GsdmlModule> allowed = allowedIn(first.slot());
    List<GsdmlModule> fitting =
        unclear.contains(first.moduleIdent())
            ? List.of()
            : narrowed(
                narrowed(twins, allowed::contains),
                each ->
                    reported.stream().noneMatch(submodule -> each.itemsFor(submodule).isEmpty()));
    Map<Submodule, GsdmlSubmodule> items = new LinkedHashMap<>();
    for (Submodule submodule : reported) {
      Set<GsdmlSubmodule> seen = Collections.newSetFromMap(new IdentityHashMap<>());
      fitting.stream()
          .flatMap(each -> each.itemsFor(submodule).stream())
          .filter(seen::add)
          .reduce(GsdmlSubmodule::agreedWith)
          .ifPresent(item -> items.put(submodule, item));
    }
    return new Matched(
        fitting,
        items,
        fixedSafety.contains(first.moduleIdent())
            || reported.stream().anyMatch(each -> mayBeSafety(twins, each)));
  }

  /**
   * One that the file does not know there counts as the worst that its subslot or its ident can be.
   */
  private static boolean mayBeSafety(List<GsdmlModule> twins, Submodule reported) {
    Predicate<GsdmlModule.Place<GsdmlSubmodule>> isHere =
        place -> place.allowed().contains(reported.subslot());
    Predicate<GsdmlModule.Place<GsdmlSubmodule>> hasIdent =
        place -> place.item().ident() == reported.ident();
    List<GsdmlModule.Place<GsdmlSubmodule>> places =
        twins.stream()
            .flatMap(each -> each.submodules().stream())
            .filter(isHere.or(hasIdent))
            .toList();
    return narrowed(places, isHere.and(hasIdent)).stream().anyMatch(place -> place.item().safety());
  }

  /** By identity, since two items may well be equal. */
  private Set<GsdmlModule> allowedIn(int slot) {
    Set<GsdmlModule> allowed = Collections.newSetFromMap(new IdentityHashMap<>());
    for (GsdmlModule module : modules) {
      GsdmlModule.AccessPoint head = module.accessPoint();
      if (head != null) {
        if (head.slot() == slot) {
          allowed.add(module);
        }
        head.modules().stream()
            .filter(place -> place.allowed().contains(slot))
            .forEach(place -> allowed.add(place.item()));
      }
    }
    return allowed;
  }

  /** Those that pass a test, or all if none does. */
  private static <T> List<T> narrowed(List<T> all, Predicate<T> test) {
    List<T> passed = all.stream().filter(test).toList();
    return passed.isEmpty() ? all : passed;
  }
}
