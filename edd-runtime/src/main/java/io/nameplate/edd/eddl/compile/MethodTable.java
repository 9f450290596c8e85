package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Rules;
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
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** All METHODs of a description, with what each may do through its calls. */
public final class MethodTable {
  private final SymbolTable symbols;
  private final Map<String, MethodCompiler> compiled = new LinkedHashMap<>();
  private final Map<String, Program> programs = new HashMap<>();
  private final List<Method> offered = new ArrayList<>();

  private final Set<String> offerable = new HashSet<>();

  /** The items that each method refers to. */
  private final Map<String, Set<String>> uses = new LinkedHashMap<>();

  /** Why each method is left out that is. */
  private final Map<String, String> leftOut = new HashMap<>();

  public MethodTable(SymbolTable symbols) {
    this.symbols = symbols;
    ItemArguments arguments = new ItemArguments(symbols);
    for (Item item : symbols.all(Item.Kind.METHOD)) {
      Set<String> used = new HashSet<>();
      uses.put(item.name(), used);
      Runnable compile =
          () -> {
            MethodCompiler compiler = new MethodCompiler(symbols, item, arguments);
            used.addAll(compiler.effects().callees());
            used.addAll(compiler.effects().commands());
            if (compiler.isOffered()) {
              offerable.add(item.name());
            }
            compiled.put(item.name(), compiler);
          };
      if (!symbols
          .report()
          .supports(item.at(), "is left out", () -> symbols.noting(used, compile))) {
        leftOut.put(item.name(), "EDDL that is not supported");
      }
    }
  }

  /**
   * Leaves out every method that needs what is not supported, however indirectly, so that none
   * stops halfway; and takes from the variables what such an action would have guarded.
   */
  public void leaveOut(VariableTable variables, List<Command> commands, Set<String> lostCommands) {
    Map<String, List<String>> users = new HashMap<>();
    BiConsumer<String, String> needs =
        (user, used) -> users.computeIfAbsent(used, key -> new ArrayList<>()).add(user);
    uses.forEach((method, used) -> used.forEach(each -> needs.accept(method, each)));
    Deque<String> open = new ArrayDeque<>(new TreeSet<>(leftOut.keySet()));
    open.addAll(lostCommands);
    for (Variable variable : variables.all()) {
      variable
          .rules()
          .actions()
          .forEach(
              (point, methods) -> {
                if (point.isForReading()) {
                  methods.values().forEach(each -> needs.accept(variable.name(), each));
                }
              });
      if (variable.is(Variable.Trait.UNSUPPORTED)) {
        open.add(variable.name());
      }
    }
    for (Command command : commands) {
      for (String name : command.sets()) {
        variables
            .get(name, at(command.name()))
            .rules()
            .actions(Rules.Action.PRE_WRITE)
            .values()
            .forEach(each -> needs.accept(command.name(), each));
      }
    }
    Set<String> lost = new HashSet<>(open);
    while (!open.isEmpty()) {
      String cause = open.pop();
      for (String user : users.getOrDefault(cause, List.of())) {
        if (!lost.add(user)) {
          continue;
        }
        open.add(user);
        if (uses.containsKey(user)) {
          leftOut.put(user, cause + ", which is not supported");
          symbols.report().warning(at(user), user + " needs " + cause + ", so it is left out");
        }
      }
    }
    for (Variable variable : variables.all()) {
      variable
          .rules()
          .actions()
          .forEach(
              (point, methods) ->
                  methods.values().stream()
                      .filter(leftOut::containsKey)
                      .forEach(
                          method -> {
                            symbols
                                .report()
                                .warning(
                                    at(variable.name()),
                                    variable.name()
                                        + " needs "
                                        + method
                                        + ", so it is "
                                        + (point.isForReading()
                                            ? "neither read nor written"
                                            : "read-only"));
                            variables.restrict(variable.name(), !point.isForReading());
                          }));
    }
  }

  private Token at(String name) {
    return requireNonNull(symbols.find(name.split("/", 2)[0])).at();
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
    for (Item command : symbols.all(Item.Kind.COMMAND)) {
      // Its only actions are for a program that simulates the device.
      symbols.listed(command.body()).forEach(each -> actions.add(each.name()));
    }
    leftOut.forEach((name, cause) -> programs.put(name, refusal(name, cause)));
    compiled.keySet().removeAll(leftOut.keySet());
    compiled.forEach(
        (name, compiler) -> {
          Token at = at(name);
          symbols
              .report()
              .attempt(
                  at,
                  () -> {
                    Program program =
                        compiler.program(asking.contains(name), writing.contains(name));
                    programs.put(name, program);
                    if (offerable.contains(name) && !actions.contains(name)) {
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

  /** It keeps its name, so that what runs it by that name fails rather than goes on without it. */
  private Program refusal(String name, String cause) {
    Token at = at(name);
    return new Program(
        new Method(name, Label.of(name), Label.NONE, List.of(), null, false, false),
        List.of(),
        List.of(
            new Program.Step(
                new Program.Refuse(name + " needs " + cause), at.source().place(at.offset()))));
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
