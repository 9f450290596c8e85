package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Variable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Warns of what compiles but cannot work as its author is likely to expect. */
public final class EddlWarnings {
  private EddlWarnings() {}

  public static void report(SymbolTable symbols, List<Variable> variables, List<Command> commands) {
    Map<String, Variable> byName =
        variables.stream().collect(Collectors.toMap(Variable::name, each -> each));
    Set<String> read =
        commands.stream()
            .flatMap(
                command ->
                    command.gives().stream()
                        .filter(Predicate.not(command.request().fieldsByVariable()::containsKey)))
            .collect(Collectors.toSet());
    BiConsumer<String, String> warn =
        (name, message) ->
            symbols
                .report()
                .warning(requireNonNull(symbols.find(name.split("/", 2)[0])).at(), message);
    for (Variable variable : variables) {
      for (String input : variable.rules().inputs(true)) {
        Variable source = byName.get(input);
        if (source != null && source.is(Variable.Trait.SECRET)) {
          warn.accept(
              variable.name(), variable.name() + " depends on " + input + ", which is never read");
        }
      }
    }
    for (Command command : commands) {
      for (String name : command.request().fieldsByVariable().keySet()) {
        Variable selector = requireNonNull(byName.get(name));
        if (command.operation() == Command.Operation.READ
            && !read.contains(name)
            && selector.defaultValue() == null
            && !selector.is(Variable.Trait.LOCAL)) {
          warn.accept(
              command.name(),
              name
                  + " has no default and no command reads it, so only methods can send "
                  + command.name());
        }
      }
    }
  }
}
