package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Statement;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the statements of one METHOD to steps. Each statement's fault is reported on its own.
 */
final class MethodCompiler {
  /** The jumps out of a loop or a switch, until their ends are known. */
  private record Exits(boolean isLoop, List<Integer> breaks, List<Integer> continues) {}

  private final SymbolTable symbols;
  private final Item item;
  private final StepEmitter out;
  private final SideEffects effects;
  private final List<Program.Local> parameters = new ArrayList<>();
  private final Deque<Exits> exits = new ArrayDeque<>();
  private final @Nullable DataType result;

  MethodCompiler(SymbolTable symbols, Item item, ItemArguments arguments) {
    this.symbols = symbols;
    this.item = item;
    this.out = new StepEmitter(symbols.report(), item.name(), arguments);
    this.effects = new SideEffects(symbols, out, item.name(), arguments);
    this.result =
        code("TYPE").orElse(null) instanceof Statement.Declaration type ? type.type() : null;
    ItemBody body = symbols.body(item);
    body.allow(
        Set.of("LABEL", "HELP", "CLASS", "ACCESS", "VALIDITY", "PRIVATE", "TYPE", "DEFINITION")
            ::contains);
    Statement definition =
        code("DEFINITION")
            .orElseThrow(
                () ->
                    new SourceException(
                        item.at(), item.name() + " needs an unconditional DEFINITION"));
    if (body.words("ACCESS").contains("OFFLINE")) {
      symbols
          .report()
          .warning(item.at(), "methods run online only, so " + item.name() + " is not offered");
    }
    out.scoped(
        () -> {
          item.parameters().forEach(each -> parameters.add(local(each)));
          Conditional<Expression> validity = body.value("VALIDITY");
          if (!validity.isEmpty()) {
            out.emit(item.at(), new Program.Require(validity));
          }
          statement(definition);
        });
    out.emit(item.at(), new Program.Return(null));
  }

  SideEffects effects() {
    return effects;
  }

  /** Whether users can run it: they cannot pass an array or an item. */
  boolean isOffered() {
    ItemBody body = symbols.body(item);
    return !item.isInline()
        && !body.flag("PRIVATE")
        && !body.words("ACCESS").contains("OFFLINE")
        && item.parameters().stream().noneMatch(each -> each.isItem() || each.length() != null);
  }

  Program program(boolean asksUser, boolean writes) {
    ItemBody body = symbols.body(item);
    Label label = body.label("LABEL");
    List<Method.Parameter> shown =
        item.parameters().stream()
            .map(each -> new Method.Parameter(each.at().text(), each.type()))
            .toList();
    return new Program(
        new Method(
            item.name(),
            label.isEmpty() ? Label.of(item.name()) : label,
            body.label("HELP"),
            shown,
            result,
            asksUser,
            writes),
        parameters,
        out.steps());
  }

  private Optional<Statement> code(String keyword) {
    List<EddlNode> found =
        item.body().stream()
            .filter(node -> node instanceof EddlNode.Code && node.at().is(keyword))
            .toList();
    if (symbols.body(item).keywords().filter(keyword::equals).count() > Math.min(1, found.size())) {
      throw SourceException.unsupported(item.at(), keyword + " is conditional, or given twice");
    }
    return found.stream().findFirst().map(node -> ((EddlNode.Code) node).statement());
  }

  private void statement(Statement statement) {
    symbols.report().attempt(statement.at(), () -> compile(statement));
  }

  private void compile(Statement statement) {
    if (statement instanceof Statement.Block block) {
      Runnable body = () -> block.statements().forEach(this::statement);
      if (block.scoped()) {
        out.scoped(body);
      } else {
        body.run();
      }
    } else if (statement instanceof Statement.Declaration declaration) {
      declaration(declaration);
    } else if (statement instanceof Statement.Evaluate evaluate) {
      effects.value(evaluate.expression());
    } else if (statement instanceof Statement.If branch) {
      int skip = out.jumpUnless(branch.at(), condition(branch.condition()));
      statement(branch.then());
      int end = out.jump(branch.at());
      out.land(skip);
      statement(branch.otherwise());
      out.land(end);
    } else if (statement instanceof Statement.Loop loop) {
      out.scoped(() -> loop(loop));
    } else if (statement instanceof Statement.Switch choice) {
      out.scoped(() -> switchStatement(choice));
    } else if (statement instanceof Statement.Unsupported fault) {
      throw SourceException.unsupported(fault.at(), fault.reason());
    } else if (statement instanceof Statement.Leave leave) {
      leave(leave.at());
    } else if (statement instanceof Statement.Return end) {
      Expr value = end.value();
      if (result != null && value == null) {
        throw new SourceException(end.at(), item.name() + " has a TYPE, so it returns a value");
      }
      out.emit(end.at(), new Program.Return(value == null ? null : effects.value(value)));
    } else {
      throw SourceException.unsupported(
          statement.at(), statement.at().text() + " stands directly in a switch");
    }
  }

  /** A fault in a condition does not hide those of the statements under it. */
  private Expression condition(Expr expr) {
    try {
      return effects.value(expr);
    } catch (SourceException fault) {
      symbols.report().add(fault);
      return Expression.of(0);
    }
  }

  private Program.Local local(Statement.Declaration declaration) {
    String name = out.declare(declaration);
    Expr length = declaration.length();
    int elements =
        length == null
            ? Variable.SCALAR
            : (int) symbols.expressions().integer(length, 0, Variable.MAX_ELEMENTS);
    return new Program.Local(
        name,
        declaration.type(),
        elements == 0 ? declaration.initial().size() : elements,
        declaration.chars() == null
            ? Variable.SCALAR
            : (int) symbols.expressions().integer(declaration.chars(), 0, Variable.MAX_ELEMENTS));
  }

  private void declaration(Statement.Declaration declaration) {
    Token at = declaration.at();
    Program.Local local = local(declaration);
    out.emit(at, new Program.Declare(local));
    if (declaration.initial().size() > Math.max(1, local.elements())) {
      throw new SourceException(at, at.text() + " has too many initial values");
    }
    for (int i = 0; i < declaration.initial().size(); i++) {
      Expr target =
          local.elements() == Variable.SCALAR
              ? new Expr.Name(at)
              : new Expr.Index(at, new Expr.Name(at), new Expr.Literal(at, Value.of(i)));
      effects.pure(
          new Expr.Assign(
              at.as(Token.Kind.SYMBOL, "="), target, declaration.initial().get(i), false));
    }
  }

  private void loop(Statement.Loop loop) {
    Exits own = new Exits(true, new ArrayList<>(), new ArrayList<>());
    statement(loop.start());
    int entry = loop.at().is("do") ? out.jump(loop.at()) : -1;
    int test = out.here();
    own.breaks().add(out.jumpUnless(loop.at(), condition(loop.condition())));
    if (entry >= 0) {
      out.land(entry);
    }
    exits.push(own);
    statement(loop.body());
    exits.pop();
    own.continues().forEach(out::land);
    statement(loop.step());
    out.land(out.jump(loop.at()), test);
    own.breaks().forEach(out::land);
  }

  private void switchStatement(Statement.Switch choice) {
    Expression selector = effects.value(effects.keep(effects.pure(choice.selector())));
    Deque<Integer> entries = new ArrayDeque<>();
    Set<Optional<Value>> labels = new HashSet<>();
    for (Statement each : choice.body()) {
      if (each instanceof Statement.Case label) {
        Optional<Value> value =
            Optional.ofNullable(label.value()).map(symbols.expressions()::constant);
        if (!labels.add(value)) {
          throw new SourceException(label.at(), "the case is given twice");
        }
        value.ifPresent(
            constant ->
                entries.add(
                    out.jumpUnless(
                        label.at(),
                        new Expression.Binary("!=", selector, new Expression.Constant(constant)))));
      }
    }
    Exits own = new Exits(false, new ArrayList<>(), List.of());
    int otherwise = out.jump(choice.at());
    if (!labels.contains(Optional.<Value>empty())) {
      own.breaks().add(otherwise);
    }
    exits.push(own);
    for (Statement each : choice.body()) {
      if (each instanceof Statement.Case label) {
        out.land(label.value() == null ? otherwise : entries.pop());
      } else {
        statement(each);
      }
    }
    exits.pop();
    own.breaks().forEach(out::land);
  }

  private void leave(Token word) {
    Exits nearest =
        exits.stream()
            .filter(each -> each.isLoop() || word.is("break"))
            .findFirst()
            .orElseThrow(() -> new SourceException(word, word.text() + " is outside a loop"));
    (word.is("break") ? nearest.breaks() : nearest.continues()).add(out.jump(word));
  }
}
