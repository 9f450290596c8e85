package io.nameplate.packages.gsdml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.transport.channel.Target;
import io.nameplate.transport.profinet.Block;
import io.nameplate.transport.profinet.DriveParameter;
import io.nameplate.transport.profinet.NetworkItem;
import io.nameplate.transport.profinet.ProfinetTarget;
import io.nameplate.transport.profinet.Submodule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The variables that need no file: I&M1 to 3, the network's data and a drive's parameters. */
final class StandardVariables {
  private static final DriveParameter FAULT =
      new DriveParameter(947, 0, DriveParameter.Format.UNSIGNED16);
  private static final long ACCESS_POINT = 0xFFFF;

  private static final List<List<Tag>> IM_RECORDS =
      List.of(
          List.of(
              new Tag("TagFunction", "Function tag", 32),
              new Tag("TagLocation", "Location tag", 22)),
          List.of(new Tag("InstallationDate", "Installation date", 16)),
          List.of(new Tag("Descriptor", "Descriptor", 54)));

  private final SlotModel model;

  private record Tag(String name, String label, int bytes) {}

  StandardVariables(SlotModel model) {
    this.model = model;
  }

  void addTags(Submodule carrier, int supported, boolean writable) {
    List<String> names = new ArrayList<>();
    for (int number = 1; number <= IM_RECORDS.size(); number++) {
      if ((supported >> number & 1) == 0) {
        continue;
      }
      ProfinetTarget target = ProfinetTarget.WholeRecord.im(carrier, number);
      Layout.Builder layout =
          SlotModel.layout().constant(16, 0x20 + number).moveTo(8 * Block.HEADER_BYTES);
      for (Tag tag : IM_RECORDS.get(number - 1)) {
        model.add(
            Variable.builder(tag.name(), new DataType(DataType.Kind.ASCII, tag.bytes()))
                .label(Label.of(tag.label()))
                .trait(Variable.Trait.WRITABLE, writable)
                .semanticId(
                    SlotModel.semanticId(
                        target.at(), layout.here().bit() / 8, 0, 8 * tag.bytes())));
        layout.append(
            tag.name(),
            Layout.Field.WHOLE,
            new Encoding.FixedText(tag.bytes(), false, ISO_8859_1, true));
        names.add(tag.name());
      }
      int length = layout.here().bit() / 8;
      Command read = model.block(target, layout, length, length, true);
      model.add(
          read.with(
              Map.of(),
              new Command.Variant(
                  Expression.always(), Map.of(), read.reply().constants(), Set.of(), null)));
    }
    model.group("Tags", Label.of("Identification and maintenance"), names, List.of());
  }

  void addNetwork(List<Submodule> submodules, boolean isStation) {
    List<String> names = new ArrayList<>();
    submodules.stream()
        .filter(each -> isStation && each.isInterface())
        .limit(1)
        .forEach(
            face -> {
              names.add(text("StationName", "Station name", face, NetworkItem.STATION_NAME));
              names.add(text("IpAddress", "IP address", face, NetworkItem.IP_ADDRESS));
              names.add(text("SubnetMask", "Subnet mask", face, NetworkItem.SUBNET_MASK));
              names.add(text("Gateway", "Gateway", face, NetworkItem.GATEWAY));
              names.add(text("MacAddress", "MAC address", face, NetworkItem.MAC_ADDRESS));
            });
    submodules.stream()
        .filter(Submodule::isPort)
        .forEach(
            port -> {
              int number = port.subslot() - Submodule.INTERFACE;
              names.add(
                  text(
                      "Neighbour" + number,
                      "Neighbour at port " + number,
                      port,
                      NetworkItem.NEIGHBOUR));
              names.add(
                  text(
                      "LinkState" + number,
                      "Link at port " + number,
                      port,
                      NetworkItem.LINK_STATE));
            });
    model.group("Network", Label.of("Network"), names, List.of());
  }

  /**
   * Some drives have parameters and do not report the profile's API, so a user's list is enough.
   */
  void addDrive(List<Submodule> submodules, List<ListedParameter> listed, boolean writable) {
    Optional<Submodule> declared =
        submodules.stream()
            .filter(each -> each.api() == Submodule.PROFIDRIVE_API)
            .min(Comparator.comparing(each -> each.ident() != ACCESS_POINT));
    if (submodules.isEmpty() || (declared.isEmpty() && listed.isEmpty())) {
      return;
    }
    List<String> names = new ArrayList<>();
    Submodule accessPoint = declared.orElse(submodules.get(0));
    for (ListedParameter each :
        Stream.concat(
                listed.stream(), declared.stream().map(drive -> new ListedParameter(FAULT, false)))
            .toList()) {
      DriveParameter parameter = each.parameter();
      String name = "Pnu" + parameter.number() + "_" + parameter.subindex();
      GsdmlType type = GsdmlType.of(parameter.format());
      Label label =
          Label.of(
              parameter.equals(FAULT)
                  ? "Fault number"
                  : "Parameter "
                      + parameter.number()
                      + (parameter.subindex() == 0 ? "" : "[" + parameter.subindex() + "]"));
      GsdmlField field = GsdmlField.plain(type, 0, 0, type.bits(), label);
      if (model.add(
          field
              .variable(name)
              .trait(Variable.Trait.WRITABLE, writable && each.writable())
              .trait(Variable.Trait.DYNAMIC, !each.writable())
              .semanticId("DO" + accessPoint.slot() + ".PNU" + parameter.number()))) {
        Target target = new ProfinetTarget.Drive(accessPoint, parameter, false);
        Command read =
            model.block(
                target,
                field.addTo(SlotModel.layout(), name),
                field.endByte(),
                field.endByte(),
                false);
        model.add(read);
        if (writable && each.writable()) {
          model.add(Command.write("write" + name, target, read.reply()));
        }
        names.add(name);
      }
    }
    model.group("Drive", Label.of("Drive parameters"), names, List.of());
  }

  private String text(String name, String label, Submodule submodule, NetworkItem item) {
    model.add(
        Variable.builder(name, DataType.of(DataType.Kind.ASCII))
            .label(Label.of(label))
            .trait(Variable.Trait.DYNAMIC, submodule.isPort()));
    Layout reply =
        new Layout.Builder()
            .append(name, Layout.Field.WHOLE, new Encoding.Counted(WireType.STRING, 0))
            .build();
    model.add(
        new Command(
            "read" + name,
            0,
            Command.Operation.READ,
            new ProfinetTarget.Network(submodule, item),
            Layout.EMPTY,
            reply,
            Map.of(),
            null));
    return name;
  }
}
