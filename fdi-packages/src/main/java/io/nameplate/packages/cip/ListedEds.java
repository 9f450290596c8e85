package io.nameplate.packages.cip;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.EdsCompiler;
import io.nameplate.packages.eds.EdsFile;
import io.nameplate.packages.eds.Keyword;
import io.nameplate.packages.eds.Param;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that a device has listed, kept in EDS syntax so that types, limits and scaling
 * follow the same rules as in a file. A Param's link path only says what it stands for. Its entry
 * in the section {@link #VALUES} gives the class, instance and attribute of its value, the number
 * of its elements, and 1 for a command.
 */
public final class ListedEds {
  public static final String VALUES = "Values";

  /**
   * The Params from this number up are {@code HostParam0} and so on, and the groups {@code Port0}.
   */
  public static final int SECOND_RANGE = 0x10000;

  private static final int LINK_PATH = 3;

  /**
   * One parameter, with the commands that read and write it under its keyword.
   *
   * @param link null if it stands for no other attribute, or for one that is not understood
   */
  record Item(
      String keyword,
      Variable variable,
      Header value,
      @Nullable Header link,
      List<Command> commands) {}

  private final Eds eds;
  private final List<Item> items = new ArrayList<>();
  private final List<Group> groups;

  /** Throws {@link RefusedException} for a damaged text. */
  public ListedEds(Bytes content) {
    eds = Eds.read(SourceText.decode("the stored parameters", content.toArray()));
    Map<String, EdsFile.Entry> entries = new HashMap<>();
    eds.file().entries(VALUES).forEach(entry -> entries.put(entry.keyword(), entry));
    Map<Keyword, Header> values = new LinkedHashMap<>();
    for (Keyword keyword : eds.params().keySet()) {
      EdsFile.Entry entry = entries.get(keyword.toString());
      values.put(keyword, Header.get(number(entry, 1), number(entry, 2), number(entry, 3)));
    }
    DeviceDescription model =
        EdsCompiler.compile(
                new Eds(
                    eds.source(),
                    eds.file(),
                    eds.device(),
                    eds.params(),
                    values,
                    Map.of(),
                    Map.of(),
                    List.of(),
                    List.of()))
            .description();
    Map<Header, List<Command>> commands =
        model.commands().stream().collect(groupingBy(each -> Header.of(each).withService(0)));
    Map<String, Variable> variables =
        model.variables().stream().collect(toMap(Variable::name, each -> each));
    // Another card in the same port has other parameters under the same numbers.
    for (Group group : model.groups()) {
      if (numberOf(group) > SECOND_RANGE) {
        for (String member : group.variables()) {
          variables.computeIfPresent(
              member, (key, old) -> old.toBuilder().part(group.label().text()).build());
        }
      }
    }
    Set<Header> served = new HashSet<>();
    values.forEach(
        (keyword, value) -> {
          if (served.add(value)) {
            items.add(
                itemOf(
                    requireNonNull(eds.params().get(keyword)),
                    requireNonNull(variables.get(keyword.toString())),
                    value,
                    entries.get(keyword.toString()),
                    commands.getOrDefault(value.withService(0), List.of())));
          }
        });
    groups = model.groups();
  }

  public static String nameOf(int number) {
    return number < SECOND_RANGE ? Keyword.PARAM + number : "HostParam" + (number - SECOND_RANGE);
  }

  /** The name under which a group is served, unless that is taken. */
  static String nameOf(Group group) {
    int number = numberOf(group);
    return number < SECOND_RANGE ? group.name() : "Port" + (number - SECOND_RANGE);
  }

  private static int numberOf(Group group) {
    String name = group.name();
    return name.startsWith("Group") ? Integer.parseInt(name.substring("Group".length())) : 0;
  }

  Eds.Device device() {
    return eds.device();
  }

  String text() {
    return eds.source().text();
  }

  List<Item> items() {
    return items;
  }

  /** They name their members by keyword. */
  List<Group> groups() {
    return groups;
  }

  private Item itemOf(
      Param param,
      Variable compiled,
      Header value,
      EdsFile.@Nullable Entry entry,
      List<Command> commands) {
    String keyword = compiled.name();
    Header link = eds.links().get(param.keyword());
    Variable.Builder variable =
        compiled.toBuilder()
            .name(nameOf(param.keyword().number()))
            .label(param.entry().field(7).text().isBlank() ? Label.NONE : compiled.label())
            .trait(Variable.Trait.COMMAND, number(entry, 5) != 0)
            // As for a request: where a path does not tell, it reaches outputs.
            .trait(
                Variable.Trait.OUTPUT,
                link == null && !param.entry().field(LINK_PATH).text().isBlank());
    int elements = number(entry, 4);
    WireType type = param.type();
    if (elements < 2 || elements > 0xFF || type == null || type.bytes() == 0) {
      return new Item(keyword, variable.build(), value, link, commands);
    }
    Layout.Builder array = new Layout.Builder();
    for (int i = 0; i < elements; i++) {
      array.append(keyword, i, Encoding.Scalar.of(type));
    }
    Layout layout = array.build();
    int bytes = elements * type.bytes();
    Command.Block block =
        new Command.Block(bytes, bytes, Command.Block.Access.READ, List.of())
            .with(Command.Block.Fit.EXACT);
    return new Item(
        keyword,
        variable.elements(elements).defaultValue(null).build(),
        value,
        link,
        commands.stream()
            .map(
                each ->
                    each.operation() == Command.Operation.READ
                        ? Command.read(each.name(), value, layout, block)
                        : Command.write(each.name(), value, layout))
            .toList());
  }

  private static int number(EdsFile.@Nullable Entry entry, int position) {
    String text = entry == null ? "" : entry.field(position).text();
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 0xFFFF) {
      throw new RefusedException("the section [" + VALUES + "] is damaged");
    }
    return Integer.parseInt(text);
  }
}
