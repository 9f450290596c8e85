package io.nameplate.edd.eddl;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Compiles EDDL source. A fault never throws: each is a diagnostic of the result. */
public final class Eddl {
  /** The files beside a description, in its own folder or package and nowhere else. */
  public interface Sources {
    Sources NONE = of(List.of());

    /** {@code relativeName} has forward slashes, and neither {@code ..} nor a root. */
    Optional<SourceText> find(String relativeName);

    /** The relative names of all files, among which dictionaries and imports are looked for. */
    List<String> names();

    /** Files in memory, each under its own name. */
    static Sources of(List<SourceText> files) {
      return new Sources() {
        @Override
        public Optional<SourceText> find(String relativeName) {
          return files.stream().filter(file -> file.name().equals(relativeName)).findFirst();
        }

        @Override
        public List<String> names() {
          return files.stream().map(SourceText::name).toList();
        }
      };
    }
  }

  private static final DeviceDescription EMPTY =
      new DeviceDescription(List.of(), List.of(), List.of(), Map.of());

  private Eddl() {}

  public static Edd compile(SourceText source) {
    return compile(source, Sources.NONE);
  }

  public static Edd compile(SourceText source, Sources sources) {
    Report report = new Report();
    try {
      Unit unit =
          new Parser(new Tokens(Lexer.tokens(source, report), Lexer.end(source)), report).unit();
      Map<String, Item> items = new LinkedHashMap<>();
      for (Item item : unit.items()) {
        if (items.putIfAbsent(item.name(), item) != null && item.kind() != Item.Kind.BROKEN) {
          report.error(item.at(), item.name() + " is defined twice");
        }
        if (item.like() != null || item.kind() == Item.Kind.METHOD) {
          report.error(item.at(), "LIKE and METHOD are not supported");
        }
      }
      unit.imports().forEach(each -> report.error(each.identity().at(), "IMPORT is not supported"));
      Symbols symbols = new Symbols(items, Map.of(), report);
      DeviceDescription description = describe(symbols);
      if (description.variables().stream()
              .anyMatch(
                  each ->
                      each.rules().isConditional()
                          || each.is(Variable.Trait.INVALID)
                          || !each.rules().actions().isEmpty()
                          || !each.rules().asOne().isEmpty())
          || description.commands().stream()
              .anyMatch(each -> !each.variant().equals(Command.Variant.PLAIN))) {
        report.error(Lexer.end(source), "conditions and actions are not supported");
      }
      Unit.Identity identity = unit.identity();
      List<Integer> numbers = new ArrayList<>();
      if (identity != null) {
        identity
            .values()
            .forEach(
                each ->
                    report.attempt(
                        each.at(),
                        () -> numbers.add((int) symbols.expressions().integer(each, 0, 0xFFFF))));
      }
      return new Edd(
          numbers.size() < 4
              ? null
              : new Edd.Identification(
                  numbers.get(0), numbers.get(1), numbers.get(2), numbers.get(3)),
          description,
          report.diagnostics());
    } catch (Report.Stop limit) {
      return new Edd(null, EMPTY, report.diagnostics());
    }
  }

  private static DeviceDescription describe(Symbols symbols) {
    Report report = symbols.report();
    List<Item> skipped = symbols.all(Item.Kind.SKIPPED);
    if (!skipped.isEmpty()) {
      report.warning(
          skipped.get(0).at(),
          skipped.size()
              + " item(s) such as charts, graphs and images are passed over, starting with this one");
    }
    Variables variables = new Variables(symbols);
    Relations.apply(symbols, variables);
    List<Command> commands = new ArrayList<>();
    for (Item item : symbols.all(Item.Kind.COMMAND)) {
      report.attempt(
          item.at(),
          () -> commands.addAll(new CommandCompiler(symbols, variables, item).compile()));
    }
    Menus menus = new Menus(symbols, variables);
    DeviceDescription bare =
        new DeviceDescription(variables.finish(commands), commands, List.of(), Map.of());
    List<Group> groups =
        menus.groups(
            bare.parameters().stream().map(Variable::name).collect(Collectors.toSet()), Set.of());
    return new DeviceDescription(
        bare.variables(),
        commands,
        groups,
        Map.of(),
        List.of(),
        Map.of(),
        menus.transferList(Menus.DOWNLOAD),
        menus.transferList(Menus.UPLOAD));
  }
}
