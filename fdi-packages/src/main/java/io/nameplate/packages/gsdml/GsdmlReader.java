package io.nameplate.packages.gsdml;

import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a GSDML file. A fault in an item costs only that item. */
final class GsdmlReader {
  private final XmlFile file;
  private final XmlElement process;
  private final GsdmlTexts texts;
  private final SubmoduleReader submodules;
  private final Map<String, GsdmlSubmodule> pluggable = new HashMap<>();
  private final Map<String, GsdmlModule> modules = new LinkedHashMap<>();
  private final Set<Long> fixedSafety = new HashSet<>();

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
      vendorId = (int) GsdmlTexts.number(identity, "VendorID", 0xFFFF);
      deviceId = (int) GsdmlTexts.number(identity, "DeviceID", 0xFFFF);
    } catch (IllegalArgumentException fault) {
      throw file.refuse(identity, String.valueOf(fault.getMessage()));
    }
    texts
        .each(process.first("SubmoduleList").children(), submodules::read)
        .forEach(each -> pluggable.putIfAbsent(String.valueOf(each.id()), each));
    List<GsdmlModule> listed =
        texts.each(process.all("ModuleList", "ModuleItem"), item -> module(item, null));
    listed.forEach(each -> modules.putIfAbsent(each.id(), each));
    List<GsdmlModule> heads =
        texts.each(
            process.all("DeviceAccessPointList", "DeviceAccessPointItem"),
            item -> module(item, accessPoint(item)));
    if (heads.isEmpty()) {
      throw file.refuse(
          process.isPresent() ? process : file.root(), "it has no usable DeviceAccessPointItem");
    }
    return new Gsdml(
        vendorId,
        deviceId,
        identity.first("VendorName").text("Value").strip(),
        texts.of(identity.first("InfoText")),
        Stream.concat(heads.stream(), listed.stream()).toList(),
        submodules.all(),
        fixedSafety,
        new DiagnosisTexts(texts, process));
  }

  private GsdmlModule.AccessPoint accessPoint(XmlElement item) {
    return new GsdmlModule.AccessPoint(
        GsdmlTexts.list(item, "FixedInSlots").places().findFirst().orElse(0),
        GsdmlTexts.number(item, "ObjectUUID_LocalIndex", 0xFFFF, 1),
        item.text("DNS_CompatibleName"),
        item.flag("DeviceAccessSupported", false),
        item.flag("ExtendedAddressAssignmentSupported", false)
            || item.text("AddressAssignment").contains("DHCP"),
        texts.each(
            item.all("UseableModules", "ModuleItemRef"),
            ref -> place(ref, "ModuleItemTarget", modules, "Slots")));
  }

  private GsdmlModule module(XmlElement item, GsdmlModule.@Nullable AccessPoint accessPoint) {
    long ident = SubmoduleReader.ident(item, "ModuleIdentNumber");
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
    places.addAll(
        texts.each(refs, ref -> place(ref, "SubmoduleItemTarget", pluggable, "Subslots")));
    XmlElement info = item.first("ModuleInfo");
    return new GsdmlModule(
        item.text("ID"),
        ident,
        texts.of(info.first("Name")),
        info.first("OrderNumber").text("Value").strip(),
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
