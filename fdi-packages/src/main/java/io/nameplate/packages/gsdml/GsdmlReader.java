package io.nameplate.packages.gsdml;

import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a GSDML file. A fault in an item costs only that item. */
final class GsdmlReader {
  private final XmlFile file;
  private final XmlElement process;
  private final GsdmlTexts texts;
  private final SubmoduleReader submodules;
  private final Map<String, GsdmlSubmodule> pluggable = new HashMap<>();
  private final Map<String, GsdmlModule> modules = new LinkedHashMap<>();
  private final Set<Long> fixedSafety = new HashSet<>();

  /**
   * Whether each pluggable submodule is a safety one, also where it has a fault and is left out.
   */
  private final Map<String, Boolean> safetyById = new HashMap<>();

  /** How many items have each module ident. */
  private final Map<Long, Integer> twins = new HashMap<>();

  /** The idents of modules of which a part is left out, and that so may be taken for a twin. */
  private final Set<Long> damaged = new HashSet<>();

  private GsdmlReader(XmlFile file, List<XmlElement> languages) {
    this.file = file;
    process = file.root().first("ProfileBody", "ApplicationProcess");
    texts = new GsdmlTexts(file, process.first("ExternalTextList"), languages);
    submodules =
        new SubmoduleReader(file, texts, new RecordReader(file, texts, process.first("ValueList")));
  }

  /** Throws {@link RefusedException} for a file that describes no device. */
  static Gsdml read(XmlFile file, List<XmlElement> languages) {
    return new GsdmlReader(file, languages).read();
  }

  private Gsdml read() {
    XmlElement identity = file.root().first("ProfileBody", "DeviceIdentity");
    if (!identity.isPresent()) {
      throw file.refuse(file.root(), "it has no DeviceIdentity, and so is no GSDML file");
    }
    int vendorId;
    int deviceId;
    try {
      vendorId = (int) XmlTexts.number(identity, "VendorID", 0xFFFF);
      deviceId = (int) XmlTexts.number(identity, "DeviceID", 0xFFFF);
    } catch (IllegalArgumentException fault) {
      throw file.refuse(identity, String.valueOf(fault.getMessage()));
    }
    process
        .first("SubmoduleList")
        .children()
        .forEach(
            each ->
                safetyById.merge(
                    each.text("ID"), SubmoduleReader.isSafety(each), Boolean::logicalOr));
    texts
        .each(process.first("SubmoduleList").children(), submodules::read)
        .forEach(each -> pluggable.putIfAbsent(String.valueOf(each.id()), each));
    List<GsdmlModule> listed =
        texts.each(process.all("ModuleList", "ModuleItem"), item -> module(item, false));
    listed.forEach(each -> modules.putIfAbsent(each.id(), each));
    List<GsdmlModule> heads =
        texts.each(
            process.all("DeviceAccessPointList", "DeviceAccessPointItem"),
            item -> module(item, true));
    if (heads.isEmpty()) {
      throw file.refuse(
          process.isPresent() ? process : file.root(), "it has no usable DeviceAccessPointItem");
    }
    damaged.removeIf(ident -> twins.getOrDefault(ident, 0) == 1);
    damaged.forEach(
        ident ->
            file.warn(
                XmlElement.NONE,
                "several items have the module ident 0x%X and one has a fault, so such a module has no fields"
                    .formatted(ident)));
    return new Gsdml(
        vendorId,
        deviceId,
        XmlTexts.shortened(identity.first("VendorName").text("Value").strip(), 255),
        texts.of(identity.first("InfoText")),
        Stream.concat(heads.stream(), listed.stream()).toList(),
        submodules.all(),
        fixedSafety,
        damaged,
        PhysicalLayer.of(
            Stream.concat(
                    process.all("SubmoduleList", "PortSubmoduleItem").stream(),
                    process
                        .all(
                            "DeviceAccessPointList",
                            "DeviceAccessPointItem",
                            "SystemDefinedSubmoduleList",
                            "PortSubmoduleItem")
                        .stream())
                .toList()),
        new DiagnosisTexts(texts, process));
  }

  private GsdmlModule.AccessPoint accessPoint(XmlElement item) {
    return new GsdmlModule.AccessPoint(
        GsdmlTexts.list(item, "FixedInSlots").places().findFirst().orElse(0),
        XmlTexts.number(item, "ObjectUUID_LocalIndex", 0xFFFF, 1),
        item.text("DNS_CompatibleName"),
        item.flag("DeviceAccessSupported", false),
        item.flag("ExtendedAddressAssignmentSupported", false)
            || item.text("AddressAssignment").contains("DHCP"),
        texts.each(
            item.all("UseableModules", "ModuleItemRef"),
            ref -> place(ref, "ModuleItemTarget", modules, "Slots")));
  }

  private GsdmlModule module(XmlElement item, boolean isHead) {
    long ident = SubmoduleReader.ident(item, "ModuleIdentNumber");
    twins.merge(ident, 1, Integer::sum);
    List<XmlElement> virtual = item.all("VirtualSubmoduleList", "VirtualSubmoduleItem");
    List<XmlElement> refs = item.all("UseableSubmodules", "SubmoduleItemRef");
    // Even if the item itself has a fault and is left out.
    if (virtual.stream().anyMatch(SubmoduleReader::isSafety)) {
      fixedSafety.add(ident);
    }
    List<GsdmlModule.Place<GsdmlSubmodule>> places =
        new ArrayList<>(texts.each(virtual, each -> fixed(each, "FixedInSubslots")));
    places.addAll(
        texts.each(
            item.first("SystemDefinedSubmoduleList").children(),
            each -> fixed(each, "SubslotNumber")));
    if (places.size()
        < virtual.size() + item.first("SystemDefinedSubmoduleList").children().size()) {
      damaged.add(ident);
    }
    for (XmlElement ref : refs) {
      Boolean isSafety = safetyById.get(ref.text("SubmoduleItemTarget"));
      boolean isPlaced =
          places.addAll(
              texts.each(
                  List.of(ref), each -> place(each, "SubmoduleItemTarget", pluggable, "Subslots")));
      if (!isPlaced && isSafety != null) {
        damaged.add(ident);
        if (isSafety) {
          fixedSafety.add(ident);
        }
      }
    }
    GsdmlModule.AccessPoint accessPoint;
    try {
      accessPoint = isHead ? accessPoint(item) : null;
    } catch (IllegalArgumentException fault) {
      damaged.add(ident);
      throw fault;
    }
    XmlElement info = item.first("ModuleInfo");
    return new GsdmlModule(
        XmlTexts.shortened(item.text("ID"), 255),
        ident,
        texts.of(info.first("Name")),
        XmlTexts.shortened(info.first("OrderNumber").text("Value").strip(), 255),
        List.copyOf(places),
        accessPoint);
  }

  private GsdmlModule.Place<GsdmlSubmodule> fixed(XmlElement item, String key) {
    NumberList given = GsdmlTexts.list(item, key);
    NumberList subslots =
        !given.isEmpty()
            ? given
            : NumberList.parse(item.name().equals("InterfaceSubmoduleItem") ? "32768" : "1");
    return new GsdmlModule.Place<>(submodules.read(item), subslots, subslots);
  }

  private static <T> GsdmlModule.Place<T> place(
      XmlElement ref, String key, Map<String, T> items, String places) {
    T item = items.get(ref.text(key));
    if (item == null) {
      throw new IllegalArgumentException("there is no item " + ref.text(key));
    }
    NumberList usual =
        GsdmlTexts.list(ref, "FixedIn" + places).plus(GsdmlTexts.list(ref, "UsedIn" + places));
    return new GsdmlModule.Place<>(
        item, GsdmlTexts.list(ref, "AllowedIn" + places).plus(usual), usual);
  }
}
