package io.nameplate.server.profinet.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.packages.gsdml.GsdmlField;
import io.nameplate.packages.gsdml.GsdmlModule;
import io.nameplate.packages.gsdml.GsdmlSubmodule;
import io.nameplate.packages.gsdml.SlotDescription;
import io.nameplate.server.cli.support.Table;
import java.io.PrintWriter;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code inspect} shows of a GSDML file. */
public final class GsdmlReport {
  private GsdmlReport() {}

  /** False, and nothing is printed, for a description of another kind. */
  public static boolean print(String file, Description description, PrintWriter out) {
    Gsdml gsdml = Gsdml.of(description).orElse(null);
    if (gsdml == null) {
      return false;
    }
    out.println(
        SourceText.printable(
            "%s: %s, %s, vendor 0x%04X, device 0x%04X, %d modules"
                .formatted(
                    file,
                    description.product().productName(),
                    gsdml.vendorName(),
                    gsdml.vendorId(),
                    gsdml.deviceId(),
                    gsdml.modules().size())));
    // Many modules may take the same submodule.
    Set<GsdmlSubmodule> shown = Collections.newSetFromMap(new IdentityHashMap<>());
    for (GsdmlModule module : gsdml.modules()) {
      out.println();
      out.println(
          SourceText.printable(
              "%s 0x%X (%s): %s %s"
                  .formatted(
                      module.accessPoint() == null ? "Module" : "Head",
                      module.ident(),
                      module.id(),
                      module.name(),
                      module.orderNumber())
                  .strip()));
      Table table = new Table("NAME", "LABEL", "TYPE", "DEFAULT", "ACCESS", "SUBMODULE");
      if (module.submodules().stream()
              .mapToInt(place -> addRows(table, place, shown.add(place.item())))
              .sum()
          > 0) {
        table.print(out);
      }
    }
    return true;
  }

  public static void addTo(ObjectNode report, Description description) {
    Gsdml.of(description)
        .ifPresent(
            gsdml -> {
              ArrayNode submodules =
                  report
                      .put("deviceId", gsdml.deviceId())
                      .put("vendorName", gsdml.vendorName())
                      .putArray("submodules");
              for (GsdmlSubmodule each : gsdml.submodules()) {
                ObjectNode item =
                    submodules.addObject().put("id", each.id()).put("profisafe", each.safety());
                ArrayNode fields = item.putArray("fields");
                each.records()
                    .forEach(
                        record ->
                            record
                                .fields()
                                .forEach(
                                    field ->
                                        putDefault(
                                            place(
                                                fields.addObject().put("index", record.index()),
                                                field),
                                            field.defaultValue())));
                ArrayNode inputs = item.putArray("inputs");
                each.inputs().fields().forEach(field -> place(inputs.addObject(), field));
              }
            });
  }

  /** Names them as in the first subslot that the item may have. */
  private static int addRows(Table table, GsdmlModule.Place<GsdmlSubmodule> place, boolean isNew) {
    GsdmlSubmodule item = place.item();
    if (!isNew) {
      table.row("(as above)", "", "", "", "", item.name());
      return 1;
    }
    int subslot = place.allowed().places().findFirst().orElse(1);
    int rows = item.inputs().fields().size();
    item.inputs()
        .fields()
        .forEach(
            field ->
                table.row(
                    SlotDescription.inputName(subslot, field),
                    field.label(),
                    field.type().word(),
                    "",
                    "read",
                    item.name()));
    for (GsdmlSubmodule.ParameterRecord record : item.records()) {
      for (GsdmlField field : record.fields()) {
        Value usual = field.defaultValue();
        table.row(
            SlotDescription.recordName(subslot, record.index(), field),
            field.label(),
            field.type().word(),
            usual == null ? "" : ValueText.format(new DataType(field.type().kind(), 0), usual),
            field.changeable() && !item.safety() ? "output" : "read",
            item.name());
        rows++;
      }
    }
    return rows;
  }

  private static ObjectNode place(ObjectNode node, GsdmlField field) {
    return node.put("byteOffset", field.byteOffset())
        .put("bitOffset", field.bitOffset())
        .put("bitLength", field.bitLength())
        .put("type", field.type().word())
        .put("label", field.label().text());
  }

  private static void putDefault(ObjectNode node, @Nullable Value value) {
    if (value instanceof Value.Int number) {
      node.put("default", number.value());
    } else if (value instanceof Value.Bool flag) {
      node.put("default", flag.value() ? 1 : 0);
    } else if (value instanceof Value.Real real && (float) real.value() == real.value()) {
      node.put("default", (float) real.value());
    } else if (value instanceof Value.Real real) {
      node.put("default", real.value());
    } else {
      node.put(
          "default",
          value instanceof Value.Text text
              ? text.value()
              : value instanceof Value.Octets octets ? octets.value().toString() : null);
    }
  }
}
