package io.nameplate.packages.cip;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.Description;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.EdsCompiler;
import io.nameplate.packages.eds.Keyword;
import io.nameplate.transport.channel.DeviceIdentity;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The built-in description: the Identity, TCP/IP Interface and Ethernet Link objects, read-only.
 */
final class GenericDescription {
  private static final String FILE = "generic.eds";

  static final Description DESCRIPTION = load();

  private GenericDescription() {}

  private static Description load() {
    try (InputStream in = requireNonNull(GenericDescription.class.getResourceAsStream(FILE))) {
      Eds eds = Eds.read(SourceText.decode(FILE, in.readAllBytes()));
      Description.Product product =
          new Description.Product(
              DeviceIdentity.DEFAULT_PROTOCOL,
              0,
              null,
              0,
              0,
              0,
              "",
              eds.device().productName(),
              false);
      return new Description(
          "Generic",
          Description.Kind.GENERIC,
          "generic",
          product,
          Set.of(),
          List.of(1),
          named(EdsCompiler.compile(eds).description()));
    } catch (IOException missing) {
      throw new UncheckedIOException(missing);
    }
  }

  /** Keeps the Params and the file's groups, under identifiers made from their labels. */
  private static DeviceDescription named(DeviceDescription model) {
    Map<String, String> names = new HashMap<>();
    List<Variable> variables = new ArrayList<>();
    for (Variable variable : model.parameters()) {
      if (variable.name().startsWith(Keyword.PARAM)) {
        names.put(variable.name(), identifier(variable.label()));
        variables.add(variable.toBuilder().name(identifier(variable.label())).build());
      }
    }
    List<Command> commands =
        model.commands().stream()
            .map(command -> EdsMerge.renamed(command, command.name(), names::get))
            .toList();
    List<Group> groups =
        model.groups().stream()
            .filter(group -> group.name().startsWith("Group"))
            .map(
                group ->
                    new Group(
                        identifier(group.label()),
                        group.label(),
                        group.help(),
                        group.variables().stream().map(names::get).toList(),
                        List.of()))
            .toList();
    return new DeviceDescription(variables, commands, groups, Map.of());
  }

  private static String identifier(Label label) {
    return Arrays.stream(label.text().split("[^A-Za-z0-9]+", -1))
        .map(
            word ->
                Character.toUpperCase(word.charAt(0)) + word.substring(1).toLowerCase(Locale.ROOT))
        .collect(joining());
  }
}
