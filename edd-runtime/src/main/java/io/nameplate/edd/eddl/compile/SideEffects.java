package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Statement;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.method.Builtin;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes the calls and assignments out of a method's expressions, and makes steps of them. */
final class SideEffects {
  private final SymbolTable symbols;
  private final StepEmitter out;
  private final Set<String> callees = new HashSet<>();
  private final Set<String> commands = new HashSet<>();
  private final String method;
  private final ItemArguments itemArguments;
  private boolean asksUser;

  SideEffects(SymbolTable symbols, StepEmitter out, String method, ItemArguments itemArguments) {
    this.method = method;
    this.itemArguments = itemArguments;
    this.symbols = symbols;
    this.out = out;
  }

  /** The methods that may be called, directly or on an abort. */
  Set<String> callees() {
    return callees;
  }

  Set<String> commands() {
    return commands;
  }

  boolean asksUser() {
    return asksUser;
  }

  /** Emits the effects of an expression, and gives what is left of it. */
  Expression value(Expr expr) {
    return lower(pure(expr));
  }

  void store(Expr target, Expr pureValue) {
    out.emit(target.at(), new Program.Store(target(target), lower(pureValue)));
  }

  Expr keep(Expr pureValue) {
    Expr temporary = out.temporary(pureValue.at());
    store(temporary, pureValue);
    return temporary;
  }

  /** An equal expression with no effects, to be evaluated after those that were emitted. */
  Expr pure(Expr expr) {
    if (expr instanceof Expr.Assign assign) {
      return assignment(assign);
    }
    if (expr instanceof Expr.Call call) {
      return call(call);
    }
    if (expr instanceof Expr.Ternary choice) {
      return branches(choice.condition(), choice.then(), choice.otherwise());
    }
    if (expr instanceof Expr.Binary both) {
      Token at = both.at();
      if (at.is("&&") || at.is("||")) {
        Token not = at.as(Token.Kind.SYMBOL, "!");
        Expr right = new Expr.Unary(not, new Expr.Unary(not, both.right()));
        Expr settled = new Expr.Literal(at, Operators.truth(at.is("||")));
        return at.is("&&")
            ? branches(both.left(), right, settled)
            : branches(both.left(), settled, right);
      }
      return new Expr.Binary(at, pure(both.left()), pure(both.right()));
    }
    if (expr instanceof Expr.Unary unary) {
      return new Expr.Unary(unary.at(), pure(unary.operand()));
    }
    if (expr instanceof Expr.Cast cast) {
      return new Expr.Cast(cast.at(), cast.type(), pure(cast.operand()));
    }
    if (expr instanceof Expr.Index index) {
      return new Expr.Index(index.at(), pure(index.base()), pure(index.index()));
    }
    return expr instanceof Expr.Member member
        ? new Expr.Member(member.at(), pure(member.base()))
        : expr;
  }

  private Expression lower(Expr pure) {
    return symbols.expressions().lower(pure, out);
  }

  private Expr branches(Expr condition, Expr then, Expr otherwise) {
    Expr result = out.temporary(condition.at());
    int skip = out.jumpUnless(condition.at(), value(condition));
    store(result, pure(then));
    int end = out.jump(then.at());
    out.land(skip);
    store(result, pure(otherwise));
    out.land(end);
    return result;
  }

  private Expr assignment(Expr.Assign assign) {
    Expr target = pure(assign.target());
    if (assign.at().is("=")
        && target instanceof Expr.Name
        && out.isItemVariable(target.at().text())
        && isReference(assign.value())) {
      String name = target.at().text();
      out.emit(
          target.at(),
          new Program.Store(
              new Program.Target(Expression.of(requireNonNull(out.local(name))), null),
              pass(pure(assign.value()), method, name)));
      return new Expr.Literal(assign.at(), Value.of(0));
    }
    Expr old = assign.yieldsOld() ? keep(target) : target;
    String operator = assign.at().text().substring(0, assign.at().text().length() - 1);
    Expr value = pure(assign.value());
    store(
        target,
        operator.isEmpty()
            ? value
            : new Expr.Binary(assign.at().as(Token.Kind.SYMBOL, operator), target, value));
    return old;
  }

  private boolean isReference(Expr expr) {
    return expr.root() instanceof Expr.Name && !isLocal(expr.root());
  }

  /** What a DD_ITEM of a method holds when it is given a reference. */
  private Expression pass(Expr pure, String receiver, String local) {
    if (!isReference(pure)) {
      throw SourceException.unsupported(
          pure.at(), "a DD_ITEM can only stand for an item of the description");
    }
    return ExpressionCompiler.choice(
        symbols
            .resolve(pure, out)
            .map(
                ref -> {
                  if (ref.item().kind() == Item.Kind.SKIPPED) {
                    throw SourceException.unsupported(pure.at(), ref.name() + " is passed over");
                  }
                  return itemArguments.give(receiver, local, ref);
                }));
  }

  private Program.Target local(Expr name) {
    return new Program.Target(
        Expression.of(((Expression.Reference) requireNonNull(out.find(name.at().text()))).name()),
        null);
  }

  private boolean isLocal(Expr expr) {
    return expr instanceof Expr.Name && out.find(expr.at().text()) != null;
  }

  private Program.Target target(Expr pure) {
    if (isLocal(pure)) {
      return local(pure);
    }
    if (pure instanceof Expr.Index index && (isLocal(index.base()) || isSequence(index.base()))) {
      Program.Target whole = target(index.base());
      if (whole.index() == null) {
        return new Program.Target(whole.name(), lower(index.index()));
      }
    }
    Conditional<ItemReference> refs = symbols.resolve(pure, out);
    long indexed = refs.values().stream().filter(ref -> ref.index() != null).count();
    if (!refs.values().stream().allMatch(ref -> ref.item().holdsData())) {
      throw SourceException.unsupported(pure.at(), "this cannot be assigned to");
    }
    return new Program.Target(
        ExpressionCompiler.choice(refs.map(ref -> Expression.of(ref.name()))),
        indexed == 0
            ? null
            : ExpressionCompiler.choice(
                refs.map(
                    ref ->
                        requireNonNullElse(
                            ref.index(), new Expression.Constant(Program.Target.WHOLE)))));
  }

  /** Whether a reference is to text or octets, whose index picks a character or a byte. */
  private boolean isSequence(Expr reference) {
    return symbols.resolve(reference, out).values().stream()
        .allMatch(
            ref ->
                ref.item().kind() == Item.Kind.VARIABLE
                    && EnumSet.of(DataType.Kind.ASCII, DataType.Kind.OCTET)
                        .contains(
                            VariableType.of(ref.item(), symbols.expressions()).dataType().kind()));
  }

  private Expr call(Expr.Call call) {
    Token name = call.at();
    Item item = symbols.find(name.text());
    Builtin builtin =
        item != null && item.kind() == Item.Kind.METHOD ? null : Builtin.find(name.text());
    if (item == null && name.is("dictionary_string") && call.arguments().size() == 1) {
      return new Expr.Phrase(call.arguments().get(0).at());
    }
    if (item == null && builtin == null) {
      throw SourceException.unsupported(
          name, name.text() + " is neither a method nor a builtin that Nameplate has");
    }
    List<Expr> given = call.arguments().stream().map(this::pure).toList();
    if (builtin == null && symbols.get(name).kind() != Item.Kind.METHOD) {
      return new Expr.Call(name, given);
    }
    String kinds = builtin != null ? builtin.parameters() : kinds(symbols.get(name));
    int least = kinds.replace("*", "").length();
    if (given.size() < least || (given.size() > least && !kinds.endsWith("*"))) {
      String fault = name.text() + " takes " + least + " argument(s)";
      throw builtin == null
          ? new SourceException(name, fault)
          : SourceException.unsupported(name, fault);
    }
    List<Expression> arguments = new ArrayList<>();
    Map<Integer, Program.Target> targets = new HashMap<>();
    for (int i = 0; i < given.size(); i++) {
      char kind = i < least ? kinds.charAt(i) : 'i';
      Expr each = given.get(i);
      if (kind == 't' || (kind == 'r' && isAssignable(each))) {
        targets.put(i, target(each));
      }
      Statement.Declaration parameter =
          builtin == null ? symbols.get(name).parameters().get(i) : null;
      if (parameter != null && parameter.isItem()) {
        arguments.add(pass(each, name.text(), parameter.at().text()));
      } else if (parameter != null && parameter.chars() != null && isLocal(each)) {
        arguments.add(requireNonNull(out.find(each.at().text()))); // with what follows a NUL
      } else {
        arguments.add(
            kind == 't'
                ? Expression.of(0)
                : "cmi".indexOf(kind) >= 0 ? item(each, kind) : lower(each));
      }
    }
    asksUser |= builtin != null && builtin.asksUser();
    if (builtin == null) {
      callees.add(name.text());
    }
    Expr result = out.temporary(name);
    out.emit(
        name,
        new Program.Call(
            name.text(),
            builtin != null,
            arguments,
            targets,
            result.at().text(),
            builtin != null && kinds.contains("s") ? out.visible(name) : Map.of()));
    return result;
  }

  /** As a builtin's letters; {@code r} is a parameter that is passed by reference. */
  private static String kinds(Item method) {
    return method.parameters().stream()
        .map(each -> each.isItem() ? "i" : each.shared() ? "r" : "v")
        .collect(Collectors.joining());
  }

  private boolean isAssignable(Expr pure) {
    Expression value = lower(pure);
    return (pure instanceof Expr.Name || pure instanceof Expr.Index || pure instanceof Expr.Member)
        && !pure.at().text().startsWith("#")
        && (isLocal(pure.root())
            || value instanceof Expression.Reference
            || value instanceof Expression.Element
            || value instanceof Expression.Choice);
  }

  /**
   * The name of an item, as text. Commands and methods are known here, so that what a method can do
   * is.
   */
  private Expression item(Expr pure, char kind) {
    if (kind == 'i' && isLocal(pure)) {
      return local(pure).name();
    }
    if (!isReference(pure)) {
      throw SourceException.unsupported(pure.at(), "an item can only be given by its name");
    }
    return ExpressionCompiler.choice(
        symbols
            .resolve(pure, out)
            .map(
                ref -> {
                  Item item = ref.item();
                  boolean fits =
                      switch (kind) {
                        case 'c' -> item.kind() == Item.Kind.COMMAND;
                        case 'm' -> item.kind() == Item.Kind.METHOD && item.parameters().isEmpty();
                        default -> item.holdsData() && ref.index() == null;
                      };
                  if (!fits && kind == 'i') {
                    throw SourceException.unsupported(
                        pure.at(), "only a whole VARIABLE, ARRAY or LIST is supported here");
                  }
                  if (!fits) {
                    throw new SourceException(
                        pure.at(),
                        "expected " + (kind == 'c' ? "a COMMAND" : "a METHOD with no parameters"));
                  }
                  if (kind != 'i') {
                    (kind == 'c' ? commands : callees).add(ref.name());
                  }
                  return Expression.of(ref.name());
                }));
  }
}
