package io.nameplate.packages.iodd;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.transport.iolink.Isdu;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The requests that read and write parameters. */
final class IsduCommands {
  private final Map<Integer, Conditional<Command.ResponseCode>> errors;
  private final List<Command> commands = new ArrayList<>();

  private IsduCommands(Map<Integer, Conditional<Command.ResponseCode>> errors) {
    this.errors = errors;
  }

  /** {@code errors} are the maker's texts, by the code and the additional code as 16 bits. */
  static List<Command> of(
      List<IoddField> fields, Map<Integer, Conditional<Command.ResponseCode>> errors) {
    // The layouts of the process data are views of one reply.
    Map<Isdu, List<IoddField>> byIndex = new LinkedHashMap<>();
    fields.forEach(
        field -> byIndex.computeIfAbsent(wholeIndex(field), key -> new ArrayList<>()).add(field));
    IsduCommands all = new IsduCommands(errors);
    byIndex.forEach(all::add);
    return all.commands;
  }

  private static Isdu wholeIndex(IoddField field) {
    IoddVariable variable = field.variable();
    Isdu.Form form =
        field.isAlone()
            ? formOf(field.element())
            : variable.index() == 37 ? Isdu.Form.SHORTER : Isdu.Form.EXACT;
    // Devices pad a text beyond its stated length, or have a longer one than their file says.
    int bytes =
        field.isAlone() && form == Isdu.Form.SHORTER ? IoddType.MAX_BYTES : variable.bytes();
    return new Isdu(variable.index(), 0, false, form, bytes);
  }

  private static Isdu.Form formOf(IoddType.Simple type) {
    return switch (type.kind()) {
      case ASCII -> Isdu.Form.SHORTER;
      case BOOLEAN -> Isdu.Form.BOOLEAN;
      default -> Isdu.Form.EXACT;
    };
  }

  private void add(Isdu whole, List<IoddField> fields) {
    Layout layout = layoutOf(fields, whole.bytes());
    List<IoddField> writable = fields.stream().filter(IoddField::isWritable).toList();
    boolean isRead = !fields.stream().allMatch(IoddField::isSecret);
    boolean isPatched = !writable.isEmpty() && !fields.get(0).variable().writesItems();
    if (isRead) {
      Command.Block block =
          new Command.Block(
              whole.bytes(),
              whole.bytes(),
              isPatched ? Command.Block.Access.READ_WRITE : Command.Block.Access.READ,
              List.of());
      add(
          Command.read(
              "read" + commands.size(), whole, layout, block.with(Command.Block.Fit.EXACT)));
    }
    if (!isPatched) {
      writable.forEach(field -> addWrite(field, whole));
    } else if (!isRead) {
      add(Command.write("write" + commands.size(), whole, layout));
    }
  }

  private void addWrite(IoddField field, Isdu whole) {
    String name = "write" + commands.size();
    if (field.item().type() instanceof IoddType.Simple type) {
      Layout.Builder layout = new Layout.Builder();
      type.addTo(layout, field.name(), Layout.Field.WHOLE, type.bytes(), 0, 8 * type.bytes());
      Isdu item =
          new Isdu(whole.index(), field.item().subindex(), true, formOf(type), type.bytes());
      add(Command.write(name, item, layout.moveTo(8 * type.bytes()).build()));
    } else {
      add(Command.write(name, whole, layoutOf(List.of(field), whole.bytes())));
    }
  }

  private static Layout layoutOf(List<IoddField> fields, int bytes) {
    Layout.Builder layout = new Layout.Builder();
    for (IoddField field : fields) {
      IoddType.Simple type = field.element();
      if (field.item().type() instanceof IoddType.ArrayOf array) {
        for (int at = 0; at < array.count(); at++) {
          type.addTo(
              layout, field.name(), at, bytes, (array.count() - 1 - at) * type.bits(), type.bits());
        }
      } else {
        type.addTo(
            layout,
            field.name(),
            Layout.Field.WHOLE,
            bytes,
            field.item().bitOffset(),
            field.isAlone() ? 8 * bytes : type.bits());
      }
    }
    return layout.moveTo(8 * bytes).build();
  }

  private void add(Command command) {
    commands.add(command.with(errors, Command.Variant.PLAIN));
  }
}
