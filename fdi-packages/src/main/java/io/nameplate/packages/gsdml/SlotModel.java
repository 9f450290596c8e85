package io.nameplate.packages.gsdml;

import static java.util.stream.Collectors.joining;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.transport.channel.Target;
import io.nameplate.transport.profinet.RecordAddress;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Gathers the variables, commands and groups of a station or a module. */
final class SlotModel {
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final List<Command> commands = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();

  /** False, and nothing is added, if the name is taken. */
  boolean add(Variable.Builder variable) {
    Variable built = variable.build();
    return variables.putIfAbsent(built.name(), built) == null;
  }

  void add(Command command) {
    commands.add(command);
  }

  /** Data that is read whole, and is no value unless it has one of these lengths. */
  Command block(
      Target target, Layout.Builder layout, int minBytes, int maxBytes, boolean writable) {
    Command.Block block =
        new Command.Block(
            minBytes,
            maxBytes,
            writable ? Command.Block.Access.READ_WRITE : Command.Block.Access.READ,
            List.of());
    return Command.read(
        "read" + commands.size(),
        target,
        layout.moveTo(8 * minBytes).build(),
        block.with(Command.Block.Fit.EXACT));
  }

  void group(String name, Label label, List<String> members, List<Group> inner) {
    if (!members.isEmpty() || !inner.isEmpty()) {
      groups.add(new Group(name, label, Label.NONE, members, inner));
    }
  }

  DeviceDescription build() {
    return new DeviceDescription(List.copyOf(variables.values()), commands, groups, Map.of());
  }

  static Layout.Builder layout() {
    return new Layout.Builder(ByteOrder.BIG_ENDIAN);
  }

  /** That of IEC 62453-303-2, in the domain {@code FDT_PROFINET_IO}. */
  static String semanticId(RecordAddress at, int byteOffset, int bitOffset, int bitLength) {
    return LongStream.of(
            at.api(), at.slot(), at.subslot(), at.index(), byteOffset, bitOffset, bitLength)
        .mapToObj(String::valueOf)
        .collect(joining("."));
  }
}
