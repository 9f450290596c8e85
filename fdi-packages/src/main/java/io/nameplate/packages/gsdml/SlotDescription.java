package io.nameplate.packages.gsdml;

import static java.util.stream.Collectors.joining;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.Attachment;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Description;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.ProfinetTarget;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Makes the description of one station or module, from the file and from what is plugged. */
public final class SlotDescription {
  private static final Map<Integer, Conditional<Command.ResponseCode>> DOUBTED =
      Map.of(
          ProfinetTarget.Inputs.DOUBTED,
          Conditional.of(
              new Command.ResponseCode(
                  "MISC_WARNING", Label.of("the value's own status is not good"))));

  private final Description file;
  private final Gsdml gsdml;
  private final SlotContent content;
  private final List<ListedParameter> drive;
  private final SlotModel model = new SlotModel();

  SlotDescription(Description file, Gsdml gsdml, SlotContent content, List<ListedParameter> drive) {
    this.file = file;
    this.gsdml = gsdml;
    this.content = content;
    this.drive = drive;
  }

  public static String inputName(int subslot, GsdmlField field) {
    return "Input"
        + subslot
        + "_"
        + field.byteOffset()
        + (field.type().equals(GsdmlType.BIT) ? "_" + field.bitOffset() : "");
  }

  public static String recordName(int subslot, int index, GsdmlField field) {
    return "Record" + subslot + "_" + index + "_" + field.byteOffset() + "_" + field.bitOffset();
  }

  Description build(int majorRevision) {
    DescribedSlot source = new DescribedSlot(gsdml, file.id(), content);
    List<Submodule> own = source.submodules();
    // A station with an empty slot 0 is named for the module that has its interface.
    Gsdml.Matched matched = gsdml.match(own.isEmpty() ? content.submodules() : own);
    // What the file does not know might be a safety module.
    boolean writable = !matched.modules().isEmpty() && !matched.safety();
    StandardVariables standard = new StandardVariables(model);
    Submodule carrier = content.imCarrier();
    if (carrier != null) {
      standard.addTags(carrier, content.imSupported(), writable);
    }
    Map<Submodule, GsdmlSubmodule> items = own.isEmpty() ? Map.of() : matched.submodules();
    boolean isOne =
        items.values().stream()
                .filter(item -> !item.records().isEmpty() || !item.inputs().fields().isEmpty())
                .count()
            == 1;
    items.forEach(
        (submodule, item) -> {
          String place = isOne ? "" : " (subslot " + submodule.subslot() + ")";
          addInputs(submodule, item.inputs(), Label.of("Inputs" + place));
          item.records().forEach(record -> addRecord(submodule, record, place));
        });
    standard.addDrive(own, drive, writable);
    standard.addNetwork(content.submodules(), content.slot() == 0);

    Description.Product product = file.product();
    String name = nameOf(matched.modules());
    return new Description(
        new ContentId()
            .add(file.id())
            .add(content.text())
            .add(majorRevision + " " + drive)
            .named(name),
        file.kind(),
        file.fileName(),
        new Description.Product(
            product.protocol(),
            product.vendorId(),
            null,
            product.productCode(),
            majorRevision,
            0,
            product.vendorName(),
            name,
            matched.safety()),
        Set.of(majorRevision),
        file.version(),
        model.build(),
        file.attachments().stream()
            .filter(each -> content.slot() == 0 || each.kind() != Attachment.Kind.IMAGE)
            .toList(),
        file.signature(),
        source);
  }

  private String nameOf(List<GsdmlModule> modules) {
    List<String> names =
        modules.stream()
            .map(each -> each.name().text())
            .filter(each -> !each.isEmpty())
            .distinct()
            .toList();
    if (!names.isEmpty()) {
      return names.stream().limit(3).collect(joining(" or "))
          + (names.size() > 3 ? " or another" : "");
    }
    return content.slot() == 0
        ? file.product().productName()
        : "Module 0x%X".formatted(content.submodules().get(0).moduleIdent());
  }

  private void addInputs(Submodule submodule, GsdmlSubmodule.IoData inputs, Label label) {
    Map<ProfinetTarget, Layout.Builder> layouts = new LinkedHashMap<>();
    List<String> names = new ArrayList<>();
    for (GsdmlField field : inputs.fields()) {
      String name = inputName(submodule.subslot(), field);
      ProfinetTarget target =
          new ProfinetTarget.Inputs(
              submodule, field.hasStatus() ? field.endByte() : ProfinetTarget.Inputs.NO_STATUS);
      if (model.add(variable(name, field, target).trait(Variable.Trait.DYNAMIC, true))) {
        field.addTo(layouts.computeIfAbsent(target, key -> SlotModel.layout()), name);
        names.add(name);
      }
    }
    layouts.forEach(
        (target, layout) ->
            model.add(
                model
                    .block(
                        target,
                        layout,
                        inputs.bytes(),
                        inputs.isWhole() ? inputs.bytes() : IoCall.MAX_READ,
                        false)
                    .with(DOUBTED, Command.Variant.PLAIN)));
    model.group("Inputs" + submodule.subslot(), label, names, List.of());
  }

  private void addRecord(Submodule submodule, GsdmlSubmodule.ParameterRecord record, String place) {
    ProfinetTarget target = ProfinetTarget.WholeRecord.parameters(submodule, record.index());
    Layout.Builder layout = SlotModel.layout();
    Map<String, String> namesById = new HashMap<>();
    Set<String> loose = new LinkedHashSet<>();
    for (GsdmlField field : record.fields()) {
      String name = recordName(submodule.subslot(), record.index(), field);
      if (model.add(
          variable(name, field, target)
              .trait(Variable.Trait.WRITABLE, field.changeable())
              .trait(Variable.Trait.OUTPUT, true)
              .trait(Variable.Trait.CONFIGURATION, true))) {
        field.addTo(layout, name);
        namesById.putIfAbsent(field.id(), name);
        loose.add(name);
      }
    }
    if (loose.isEmpty()) {
      return;
    }
    model.add(model.block(target, layout, record.length(), record.length(), true));
    List<Group> menus = menus(record.menus(), namesById, loose);
    Map<String, String> translations = new HashMap<>(record.name().translations());
    translations.replaceAll((language, text) -> text + place);
    model.group(
        "Record" + submodule.subslot() + "_" + record.index(),
        new Label(
            (record.name().isEmpty() ? "Record " + record.index() : record.name().text()) + place,
            translations),
        List.copyOf(loose),
        menus);
  }

  /** Takes the names that the menus hold out of {@code loose}. */
  private static List<Group> menus(
      List<Group> menus, Map<String, String> namesById, Set<String> loose) {
    List<Group> shown = new ArrayList<>();
    for (Group menu : menus) {
      List<String> names =
          menu.variables().stream()
              .map(namesById::get)
              .filter(Objects::nonNull)
              .distinct()
              .toList();
      List<Group> inner = menus(menu.groups(), namesById, loose);
      names.forEach(loose::remove);
      if (!names.isEmpty() || !inner.isEmpty()) {
        shown.add(new Group(menu.name(), menu.label(), menu.help(), names, inner));
      }
    }
    return shown;
  }

  private static Variable.Builder variable(String name, GsdmlField field, ProfinetTarget target) {
    return field.variable(name).semanticId(field.semanticIdIn(target.at()));
  }
}
