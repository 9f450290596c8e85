package io.nameplate.edd.eddl;

import io.nameplate.edd.eddl.compile.CommandCompiler;
import io.nameplate.edd.eddl.compile.EddlWarnings;
import io.nameplate.edd.eddl.compile.MenuCompiler;
import io.nameplate.edd.eddl.compile.MethodTable;
import io.nameplate.edd.eddl.compile.RelationCompiler;
import io.nameplate.edd.eddl.compile.SymbolTable;
import io.nameplate.edd.eddl.compile.VariableTable;
import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.Lexer;
import io.nameplate.edd.eddl.syntax.Linker;
import io.nameplate.edd.eddl.syntax.ParsedFile;
import io.nameplate.edd.eddl.syntax.TextDictionary;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceFiles;
import io.nameplate.edd.source.SourceText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Compiles EDDL source. A fault never throws: each is a diagnostic of the result. */
public final class Eddl {

  private Eddl() {}

  public static Edd compile(SourceText source) {
    return compile(source, SourceFiles.NONE);
  }

  public static Edd compile(SourceText source, SourceFiles sources) {
    DiagnosticLog report = new DiagnosticLog();
    try {
      Linker linker =
          new Linker(
              sources, expr -> SymbolTable.none(report).expressions().constant(expr), report);
      ParsedFile parsed = linker.parse(source, "");
      SymbolTable symbols =
          new SymbolTable(linker.link(parsed), new TextDictionary(sources, report), report);
      if (parsed.identity() == null
          && parsed.items().isEmpty()
          && parsed.imports().isEmpty()
          && !report.hasErrors()) {
        report.error(Lexer.end(source), "the description has no items");
      }
      DeviceDescription description = describe(symbols);
      return new Edd(identification(parsed.identity(), symbols), description, report.diagnostics());
    } catch (DiagnosticLog.Stop limit) {
      return new Edd(null, Edd.UNREAD, report.diagnostics());
    }
  }

  private static DeviceDescription describe(SymbolTable symbols) {
    DiagnosticLog report = symbols.report();
    List<Item> skipped = symbols.all(Item.Kind.SKIPPED);
    if (!skipped.isEmpty()) {
      report.warning(
          skipped.get(0).at(),
          skipped.size()
              + " item(s) such as charts, graphs and images are passed over, starting with this one");
    }
    VariableTable variables = new VariableTable(symbols);
    RelationCompiler.apply(symbols, variables);
    Set<String> lost = new TreeSet<>();
    List<Command> commands = CommandCompiler.all(symbols, variables, lost);
    MethodTable methods = new MethodTable(symbols);
    if (!report.hasErrors()) {
      methods.leaveOut(variables, commands, lost);
    }
    MenuCompiler menus = new MenuCompiler(symbols, variables);
    DeviceDescription bare =
        new DeviceDescription(variables.finish(commands), commands, List.of(), Map.of());
    methods.finish(bare.variables(), commands);
    if (!report.hasErrors()) {
      EddlWarnings.report(symbols, bare.variables(), commands);
    }
    List<Group> groups =
        menus.groups(
            bare.parameters().stream().map(Variable::name).collect(Collectors.toSet()),
            methods.offered().stream().map(Method::name).collect(Collectors.toSet()));
    return new DeviceDescription(
        bare.variables(),
        commands,
        groups,
        Map.of(),
        methods.offered(),
        methods.programs(),
        menus.transferList(MenuCompiler.DOWNLOAD),
        menus.transferList(MenuCompiler.UPLOAD));
  }

  private static Edd.@Nullable Identification identification(
      ParsedFile.@Nullable Identity identity, SymbolTable symbols) {
    List<Integer> numbers = new ArrayList<>();
    for (Expr each : identity == null ? List.<Expr>of() : identity.values()) {
      if (each instanceof Expr.Name) {
        symbols
            .report()
            .warning(
                each.at(),
                "no macro gives "
                    + each.at().text()
                    + " a number, so the description names no device");
      } else {
        symbols
            .report()
            .attempt(
                each.at(), () -> numbers.add((int) symbols.expressions().integer(each, 0, 0xFFFF)));
      }
    }
    return numbers.size() < 4
        ? null
        : new Edd.Identification(numbers.get(0), numbers.get(1), numbers.get(2), numbers.get(3));
  }
}
