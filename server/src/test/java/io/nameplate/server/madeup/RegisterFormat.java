package io.nameplate.server.madeup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFormat;
import io.nameplate.packages.Folder;
import io.nameplate.packages.LoadResult;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Files named {@code .regs}: a line {@code vendor product revision name}, and then {@code register
 * name type} for each value. Values of one register follow each other.
 */
public final class RegisterFormat implements DescriptionFormat {
  @Override
  public List<String> extensions() {
    return List.of("regs");
  }

  @Override
  public LoadResult read(Input file) {
    String text = new String(file.content().toArray(), UTF_8);
    List<String[]> lines = text.lines().map(line -> line.split(" ", 4)).toList();
    List<Variable> variables = new ArrayList<>();
    Map<Integer, Layout.Builder> layouts = new TreeMap<>();
    for (String[] line : lines.subList(1, lines.size())) {
      boolean isText = line[2].equals("TEXT");
      variables.add(
          Variable.builder(
                  line[1],
                  isText ? new DataType(DataType.Kind.ASCII, 8) : typeOf(WireType.valueOf(line[2])))
              .trait(Variable.Trait.WRITABLE, true)
              .build());
      layouts
          .computeIfAbsent(
              Integer.valueOf(line[0]), key -> new Layout.Builder(ByteOrder.BIG_ENDIAN))
          .append(
              line[1],
              Layout.Field.WHOLE,
              isText
                  ? new Encoding.FixedText(8, false, UTF_8)
                  : Encoding.Scalar.of(WireType.valueOf(line[2])));
    }
    String[] head = lines.get(0);
    int major = Integer.parseInt(head[2]);
    Description description =
        new Description(
            new ContentId().add(text).named(head[3]),
            Description.Kind.OTHER,
            Folder.fileName(file.path()),
            new Description.Product(
                RegisterDriver.PROTOCOL,
                Integer.parseInt(head[0]),
                null,
                Integer.parseInt(head[1]),
                major,
                0,
                "Maker",
                head[3],
                false),
            Set.of(major),
            List.of(1),
            new DeviceDescription(variables, commandsOf(layouts), List.of(), Map.of()));
    return new LoadResult(file.path(), List.of(description), List.of());
  }

  private static DataType typeOf(WireType type) {
    return type == WireType.REAL ? DataType.FLOAT : DataType.integer(type.bytes());
  }

  private static List<Command> commandsOf(Map<Integer, Layout.Builder> layouts) {
    List<Command> commands = new ArrayList<>();
    layouts.forEach(
        (number, builder) -> {
          Layout layout = builder.build();
          int bytes = layout.end().bit() / 8;
          commands.add(
              Command.read(
                  "get" + number,
                  new Register(0, number, false),
                  layout,
                  new Command.Block(bytes, bytes, Command.Block.Access.READ_WRITE, List.of())));
        });
    return commands;
  }
}
