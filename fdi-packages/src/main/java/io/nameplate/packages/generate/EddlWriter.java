package io.nameplate.packages.generate;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Selection;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.model.Variable.Trait;
import io.nameplate.edd.value.DataType;
import io.nameplate.packages.eds.Eds;
import io.nameplate.transport.cip.CipService;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Writes the description that an EDS gave as EDDL: variables, commands and menus. */
public final class EddlWriter {
  private static final int NAMES_SHOWN = 12;
  private static final String SELECTED = "the values whose location or type another value selects";

  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, Set<String>> omissions = new LinkedHashMap<>();
  private final Set<String> placed = new HashSet<>();
  private final Set<String> read = new HashSet<>();
  private final Set<String> written = new HashSet<>();
  private final Set<String> fillers = new TreeSet<>();
  private final StringBuilder commands = new StringBuilder();

  private EddlWriter() {}

  /** Each warning names a kind of thing that is left to the EDS, and the parameters concerned. */
  public static String write(
      Eds.Device device, DeviceDescription model, Consumer<String> warnings) {
    EddlWriter writer = new EddlWriter();
    String text = writer.source(device, model);
    writer.omissions.forEach(
        (what, names) ->
            warnings.accept(
                "the generated EDDL leaves to the attached EDS "
                    + what
                    + ": "
                    + names.stream().limit(NAMES_SHOWN).collect(joining(", "))
                    + (names.size() > NAMES_SHOWN
                        ? " and " + (names.size() - NAMES_SHOWN) + " more"
                        : "")));
    return text;
  }

  private String source(Eds.Device device, DeviceDescription model) {
    model.variables().forEach(variable -> variables.put(variable.name(), variable));
    Map<Header, List<Command>> reads = new LinkedHashMap<>();
    model.commands().stream()
        .filter(each -> each.operation() == Command.Operation.READ)
        .forEach(
            each -> reads.computeIfAbsent(Header.of(each), key -> new ArrayList<>()).add(each));
    reads.values().forEach(this::attribute);
    model.commands().stream()
        .filter(each -> each.operation() == Command.Operation.WRITE)
        .forEach(this::ownWrite);

    StringBuilder text =
        new StringBuilder(
            "MANUFACTURER 0x%04X, DEVICE_TYPE 0x%04X, DEVICE_REVISION %s, DD_REVISION 1\n"
                .formatted(device.vendorId(), device.productCode(), device.majorRevision()));
    for (Variable variable : variables.values()) {
      String name = variable.name();
      if (variable.parent() != null) {
        omit("the components of assemblies", name.substring(0, name.indexOf('/')));
      } else if (isDeclared(name)) {
        text.append(
            new VariableText(variable, what -> omit(what, name))
                .declaration(read.contains(name), written.contains(name)));
      } else if (!placed.contains(name)) {
        omit("the parameters with no location in the device", name);
      }
    }
    text.append(
        fillers.isEmpty()
            ? ""
            : "\n/* These fill the parts of a message that no variable above describes. */\n");
    fillers.forEach(text::append);
    text.append(commands);
    model.groups().forEach(group -> menu(group, text));
    if (commands.isEmpty()) { // a description must have an item
      text.append(
          "\nMENU root_menu { LABEL %s; ITEMS { } }\n"
              .formatted(VariableText.quote(device.productName())));
    }
    omissions.forEach(
        (what, names) ->
            text.append(
                "\n/* Left to the attached EDS are %s:\n   %s */\n"
                    .formatted(what, list(List.copyOf(names), "   "))));
    return text.toString();
  }

  /** One attribute with its rival layouts. A variable is taken from the first block that has it. */
  private void attribute(List<Command> layouts) {
    Command first = layouts.get(0);
    Command.Block block = requireNonNull(first.block());
    boolean decided =
        layouts.stream()
            .skip(1)
            .map(each -> requireNonNull(each.block()))
            .allMatch(
                each ->
                    each.connections().isEmpty()
                        && block.fits(each.minBytes())
                        && block.fits(each.maxBytes()));
    boolean fixed = block.minBytes() == block.maxBytes();
    boolean secrets =
        first.reply().fields().stream().anyMatch(field -> get(field.variable()).is(Trait.SECRET));
    List<Layout.Field> members = new ArrayList<>();
    for (int i = 0; i < layouts.size(); i++) {
      for (Map.Entry<String, List<Layout.Field>> each :
          layouts.get(i).reply().fieldsByVariable().entrySet()) {
        Variable variable = get(each.getKey());
        List<Layout.Field> fields = each.getValue();
        if (variable.parent() != null || !placed.add(variable.name())) {
          continue;
        }
        if (i > 0
            || !decided
            || block.access() == Command.Block.Access.GUESSED
            || block.fit() == Command.Block.Fit.EXACT) {
          omit(
              "the values whose location depends on the connection or is in doubt",
              variable.name());
        } else if (variable.rules().isConditional()) {
          omit(SELECTED, variable.name());
        } else if (variable.is(Trait.SECRET)) {
          omit("the write-only members of blocks", variable.name());
        } else if (fields.get(0).encoding() instanceof Encoding.Raw raw && raw.end() == null) {
          wholeBlock(variable, first, fixed && !secrets);
        } else if (variable.isArray() && !fixed) {
          omit("the arrays of varying length", variable.name());
        } else {
          variables.put(
              variable.name(),
              variable.isArray() ? variable.toBuilder().elements(fields.size()).build() : variable);
          members.addAll(fields);
        }
      }
    }
    layouts.stream()
        .flatMap(each -> requireNonNull(each.block()).selection().members().stream())
        .map(Selection.Member::variable)
        .filter(name -> get(name).parent() == null && placed.add(name))
        .forEach(name -> omit(SELECTED, name));
    members(first, members, fixed && !secrets && block.access() == Command.Block.Access.READ_WRITE);
  }

  private void wholeBlock(Variable variable, Command command, boolean expressible) {
    if (expressible) {
      read.add(variable.name());
      command(
          "read_" + variable.name(),
          Header.of(command),
          false,
          List.of(new MessageText.Item(variable.name(), null)));
    } else {
      omit("the blocks of varying length or with a write-only member", variable.name());
    }
  }

  private void members(Command command, List<Layout.Field> members, boolean settable) {
    List<Variable> wanted = members.stream().map(field -> get(field.variable())).toList();
    boolean writes =
        settable
            && wanted.stream().anyMatch(this::mayWrite)
            && wanted.stream().noneMatch(each -> each.is(Trait.OUTPUT));
    List<String> gaps = new ArrayList<>();
    MessageText message = new MessageText(command.reply(), members, this::get, gaps::add, writes);
    message
        .omitted()
        .forEach(name -> omit("the values that no EDDL item or mask can lay out", name));
    if (message.carried().isEmpty()) {
      return;
    }
    fillers.addAll(gaps);
    read.addAll(message.carried());
    String name = command.name().substring("read_".length());
    name += message.carried().contains(name) ? "" : "_members";
    command("read_" + name, Header.of(command), false, message.items());
    if (writes) {
      message.carried().stream().filter(each -> mayWrite(get(each))).forEach(written::add);
      command(
          "write_" + name,
          Header.of(command).withService(CipService.SET_ATTRIBUTE_SINGLE),
          true,
          message.items());
    }
  }

  private void ownWrite(Command command) {
    Layout.Field field = command.request().fields().get(0);
    Variable variable = get(field.variable());
    placed.add(variable.name());
    if (mayWrite(variable)
        && (read.contains(variable.name())
            || (variable.is(Trait.SECRET) && variable.type().kind() != DataType.Kind.OCTET))) {
      written.add(variable.name());
      command(
          command.name(),
          Header.of(command),
          true,
          new MessageText(command.request(), List.of(field), this::get, fillers::add, false)
              .items());
    } else if (!read.contains(variable.name())) {
      omit(VariableText.WRITING, variable.name());
    }
  }

  /** EDDL has no way to say that a controller owns a value, so outputs are declared read-only. */
  private boolean mayWrite(Variable variable) {
    return variable.is(Trait.WRITABLE)
        && !variable.is(Trait.OUTPUT)
        && !variable.rules().isConditional()
        && new VariableText(variable, what -> {}).keepsLimits();
  }

  private void command(String name, Header header, boolean writes, List<MessageText.Item> items) {
    String mappings =
        IntStream.range(0, items.size())
            .filter(i -> items.get(i).mapping() != null)
            .mapToObj(i -> i + ":" + items.get(i).mapping() + ";")
            .collect(joining());
    String text =
        "SERVICE_CODE=\"%02X\" CLASS=\"%X\" INSTANCE=\"%X\" ATTRIBUTE=\"%X\""
                .formatted(
                    header.service(), header.classId(), header.instance(), header.attribute())
            + (mappings.isEmpty()
                ? ""
                : " DataTypeMapping" + (writes ? "Request" : "Reply") + "=\"" + mappings + "\"");
    String data = list(items.stream().map(MessageText.Item::text).toList(), "        ");
    commands.append(
        """

        COMMAND %s
        {
            OPERATION %s;
            HEADER %s;
            TRANSACTION
            {
                REQUEST %s
                REPLY %s
            }
        }
        """
            .formatted(
                name,
                writes ? "WRITE" : "READ",
                VariableText.quote(text),
                writes ? data : "{ }",
                writes ? "{ }" : data));
  }

  private void menu(Group group, StringBuilder text) {
    List<String> items = group.variables().stream().filter(this::isDeclared).toList();
    if (!items.isEmpty()) {
      // Menus and variables share one set of names.
      String name = group.name() + (variables.containsKey(group.name()) ? "_menu" : "");
      text.append(
          "\nMENU %s\n{\n    LABEL %s;\n    ITEMS %s\n}\n"
              .formatted(name, VariableText.quote(group.label().text()), list(items, "    ")));
    }
  }

  /** Items in braces, on lines of a readable length. */
  private static String list(List<String> items, String indent) {
    StringBuilder lines = new StringBuilder();
    int lineStart = 0;
    for (String item : items) {
      lines.append(lines.isEmpty() ? "" : ",");
      if (lines.length() - lineStart + item.length() > 80) {
        lineStart = lines.length();
        lines.append('\n').append(indent).append("   ");
      }
      lines.append(' ').append(item);
    }
    return lineStart == 0
        ? "{" + lines + " }"
        : "{\n" + indent + "   " + lines + "\n" + indent + "}";
  }

  private boolean isDeclared(String name) {
    return read.contains(name) || written.contains(name);
  }

  private Variable get(String name) {
    return requireNonNull(variables.get(name));
  }

  private void omit(String what, String name) {
    omissions.computeIfAbsent(what, key -> new LinkedHashSet<>()).add(name);
  }
}
