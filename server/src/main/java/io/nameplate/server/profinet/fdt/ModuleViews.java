package io.nameplate.server.profinet.fdt;

import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.host.HostException;
import io.nameplate.packages.gsdml.DescribedSlot;
import io.nameplate.packages.gsdml.GsdmlField;
import io.nameplate.packages.gsdml.GsdmlModule;
import io.nameplate.packages.gsdml.GsdmlSubmodule;
import io.nameplate.packages.gsdml.SlotDescription;
import io.nameplate.server.profinet.fdt.StationView.Item;
import io.nameplate.server.profinet.fdt.StationView.Limits;
import io.nameplate.server.profinet.fdt.StationView.Presence;
import io.nameplate.server.profinet.fdt.StationView.ProcessChannel;
import io.nameplate.server.profinet.fdt.StationView.Slot;
import io.nameplate.server.profinet.fdt.StationView.Subslot;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.Submodule;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the modules and channels of a view. */
public final class ModuleViews {
  private static final int OUTPUTS = 0x8029;

  /** A file can plug one large item into thousands of places. */
  private static final int MAX_ENTRIES = 300_000;

  private final List<Slot> modules = new ArrayList<>();
  private final List<ProcessChannel> channels = new ArrayList<>();
  private int entries;

  public List<Slot> modules() {
    return List.copyOf(modules);
  }

  public List<ProcessChannel> channels() {
    return List.copyOf(channels);
  }

  /** What a device has reported of one slot. */
  public ModuleViews add(
      DescribedSlot slot, String name, Presence presence, @Nullable String device) {
    List<Submodule> reported = slot.submodules();
    if (reported.isEmpty()) {
      return this;
    }
    Map<Submodule, GsdmlSubmodule> items = slot.file().match(reported).submodules();
    List<Subslot> submodules = new ArrayList<>();
    for (Submodule at : reported) {
      GsdmlSubmodule item = items.get(at);
      submodules.add(
          item == null
              ? new Subslot(at.api(), at.subslot(), at.ident(), "", presence, null, List.of())
              : submodule(at, item, name, presence, ""));
    }
    modules.add(
        new Slot(
            slot.content().slot(),
            reported.get(0).moduleIdent(),
            name,
            presence,
            device,
            submodules));
    return this;
  }

  /** A head of a file, and all the modules that it can take. */
  ModuleViews add(GsdmlModule head, GsdmlModule.AccessPoint point) {
    module(head, point.slot(), Presence.DEFAULT);
    point
        .modules()
        .forEach(
            place ->
                placesOf(place).forEach(slot -> module(place.item(), slot, presenceOf(place))));
    return this;
  }

  private void module(GsdmlModule module, int slot, Presence presence) {
    count(1 + module.submodules().size());
    List<Subslot> submodules = new ArrayList<>();
    for (GsdmlModule.Place<GsdmlSubmodule> place : module.submodules()) {
      GsdmlSubmodule item = place.item();
      // Several items may be possible in one place.
      String suffix = "_" + module.id() + "_" + Long.toHexString(item.ident());
      placesOf(place)
          .forEach(
              subslot ->
                  submodules.add(
                      submodule(
                          new Submodule(item.api(), slot, module.ident(), subslot, item.ident()),
                          item,
                          module.name().text(),
                          presenceOf(place),
                          suffix)));
    }
    modules.add(new Slot(slot, module.ident(), module.name().text(), presence, null, submodules));
  }

  private static IntStream placesOf(GsdmlModule.Place<?> place) {
    return place.usual().isEmpty() ? place.allowed().places().limit(1) : place.usual().places();
  }

  private static Presence presenceOf(GsdmlModule.Place<?> place) {
    return place.usual().isEmpty() ? Presence.POSSIBLE : Presence.DEFAULT;
  }

  private Subslot submodule(
      Submodule at, GsdmlSubmodule item, String module, Presence presence, String suffix) {
    count(1);
    String name = item.name().isEmpty() ? module : item.name().text();
    boolean in = channel(at, item.inputs(), true, name, suffix);
    boolean out = channel(at, item.outputs(), false, name, suffix);
    boolean isOfFile = presence == Presence.DEFAULT || presence == Presence.POSSIBLE;
    List<StationView.ParameterRecord> records = new ArrayList<>();
    for (GsdmlSubmodule.ParameterRecord record : item.records()) {
      count(1 + record.length() / 64);
      records.add(
          new StationView.ParameterRecord(
              record.index(),
              record.name().text(),
              record.length(),
              isOfFile
                  ? HexFormat.of().withUpperCase().formatHex(record.defaults().toArray())
                  : null,
              record.fields().stream()
                  .map(
                      field ->
                          item(
                              SlotDescription.recordName(at.subslot(), record.index(), field),
                              at.record(record.index()),
                              field))
                  .toList()));
    }
    return new Subslot(
        at.api(),
        at.subslot(),
        at.ident(),
        item.name().text(),
        presence,
        in && out ? "InputAndOutput" : in ? "Input" : out ? "Output" : null,
        records);
  }

  /** False if there is no such data. */
  private boolean channel(
      Submodule at, GsdmlSubmodule.IoData data, boolean isInput, String name, String suffix) {
    if (data.bytes() == 0 && data.isWhole()) {
      return false;
    }
    RecordAddress record = at.record(isInput ? RecordAddress.INPUTS : OUTPUTS);
    channels.add(
        new ProcessChannel(
            (isInput ? "Input" : "Output") + at.slot() + "_" + at.subslot() + suffix,
            name,
            isInput ? "INPUT" : "OUTPUT",
            at.slot(),
            at.subslot(),
            data.bytes(),
            data.isWhole(),
            data.isConsistent() ? "allItemsConsistency" : "itemConsistency",
            data.fields().stream()
                .map(
                    field ->
                        item(
                            isInput ? SlotDescription.inputName(at.subslot(), field) : "",
                            record,
                            field))
                .toList()));
    return true;
  }

  private Item item(String name, RecordAddress at, GsdmlField field) {
    count(1 + field.allowed().size() + field.label().text().length() / 200);
    return new Item(
        name,
        field.label().text(),
        8 * field.byteOffset() + field.bitOffset(),
        field.bitLength(),
        field.type().word(),
        rangesOf(field),
        field.hasStatus(),
        field.semanticIdIn(at));
  }

  private static List<Limits> rangesOf(GsdmlField field) {
    DataType type = field.type().dataType(field.bitLength());
    if (type.kind() == DataType.Kind.ASCII) {
      return List.of();
    }
    if (!field.allowed().isEmpty()) {
      Function<@Nullable Value, String> text =
          value -> value == null ? "" : ValueText.format(type, value);
      return field.allowed().stream()
          .map(range -> new Limits(text.apply(range.min()), text.apply(range.max())))
          .toList();
    }
    if (!type.isInteger() && type.kind() != DataType.Kind.BOOLEAN) {
      return List.of();
    }
    boolean isSigned = type.kind() == DataType.Kind.INTEGER;
    BigInteger above = BigInteger.ONE.shiftLeft(field.bitLength() - (isSigned ? 1 : 0));
    return List.of(
        new Limits(
            isSigned ? above.negate().toString() : "0", above.subtract(BigInteger.ONE).toString()));
  }

  private void count(int more) {
    entries += more;
    if (entries > MAX_ENTRIES) {
      throw new HostException(
          "the modules have more than the limit of " + MAX_ENTRIES + " entries");
    }
  }
}
