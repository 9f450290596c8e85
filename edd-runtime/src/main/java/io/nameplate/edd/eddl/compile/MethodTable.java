package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Variable;
import io.nameplate.transport.cip.CipService;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** All METHODs of a description, with what each may do through its calls. */
public final class MethodTable {
  private final SymbolTable symbols;
  private final Map<String, MethodCompiler> compiled = new LinkedHashMap<>();
  private final Map<String, Program> programs = new HashMap<>();
  private final List<Method> offered = new ArrayList<>();

  public MethodTable(SymbolTable symbols) {
    this.symbols = symbols;
    for (Item item : symbols.all(Item.Kind.METHOD)) {
      symbols
          .report()
          .attempt(item.at(), () -> compiled.put(item.name(), new MethodCompiler(symbols, item)));
    }
  }

  /** A method that serves as an action is not offered to users. */
  public void finish(List<Variable> variables, List<Command> commands) {
    Set<String> changing =
        commands.stream()
            .filter(command -> !CipService.isGet(Header.of(command).service()))
            .map(Command::name)
            .collect(Collectors.toSet());
    Set<String> asking = withCallers(SideEffects::asksUser);
    Set<String> writing =
        withCallers(effects -> !Collections.disjoint(changing, effects.commands()));
    Set<String> actions = new HashSet<>();
    Set<String> readActions = new HashSet<>();
    for (Variable variable : variables) {
      variable
          .rules()
          .actions()
          .forEach(
              (point, methods) -> {
                actions.addAll(methods.values());
                if (point.isForReading()) {
                  readActions.addAll(methods.values());
                }
              });
    }
    compiled.forEach(
        (name, compiler) -> {
          Token at = requireNonNull(symbols.find(name)).at();
          symbols
              .report()
              .attempt(
                  at,
                  () -> {
                    Program program =
                        compiler.program(asking.contains(name), writing.contains(name));
                    programs.put(name, program);
                    if (compiler.isOffered() && !actions.contains(name)) {
                      offered.add(program.method());
                    }
                  });
          if (actions.contains(name) && asking.contains(name)) {
            symbols
                .report()
                .warning(at, "an action has no user, so " + name + " fails if it asks a question");
          }
          if (readActions.contains(name) && writing.contains(name)) {
            symbols
                .report()
                .warning(at, "a read action cannot write, so " + name + " fails if it tries");
          }
        });
  }

  public Map<String, Program> programs() {
    return programs;
  }

  public List<Method> offered() {
    return offered;
  }

  /** The methods that do something, and all that lead to them. */
  private Set<String> withCallers(Predicate<SideEffects> does) {
    Map<String, List<String>> callers = new HashMap<>();
    Deque<String> open = new ArrayDeque<>();
    compiled.forEach(
        (name, compiler) -> {
          compiler
              .effects()
              .callees()
              .forEach(
                  callee -> callers.computeIfAbsent(callee, key -> new ArrayList<>()).add(name));
          if (does.test(compiler.effects())) {
            open.add(name);
          }
        });
    Set<String> found = new HashSet<>();
    while (!open.isEmpty()) {
      String next = open.pop();
      if (found.add(next)) {
        open.addAll(callers.getOrDefault(next, List.of()));
      }
    }
    return found;
  }
}
