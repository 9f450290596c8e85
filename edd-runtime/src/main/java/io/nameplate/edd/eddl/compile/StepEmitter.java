package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Statement;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.value.DataType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The steps of one method as they are written down, and the local names in force. */
final class StepEmitter implements Scope {
  private final List<Program.Step> steps = new ArrayList<>();
  private final Deque<Map<String, String>> scopes = new ArrayDeque<>();
  private final Map<String, Statement.Declaration> declarations = new HashMap<>();
  private final String method;
  private final ItemArguments arguments;
  private final DiagnosticLog report;
  private int locals;

  StepEmitter(DiagnosticLog report, String method, ItemArguments arguments) {
    this.method = method;
    this.arguments = arguments;
    this.report = report;
  }

  @Override
  public @Nullable Expression find(String name) {
    String local = Program.isLocal(name) ? name : local(name);
    return local == null || Program.holdsItem(local) ? null : new Expression.Reference(local);
  }

  @Override
  public boolean isChars(String name) {
    Statement.Declaration declaration = declarations.get(local(name));
    return declaration != null && declaration.chars() != null;
  }

  @Override
  public @Nullable DataType typeOf(String name) {
    Statement.Declaration declaration = declarations.get(local(name));
    return declaration == null ? null : declaration.type();
  }

  @Override
  public @Nullable Conditional<Scope> bindings(String name) {
    String local = local(name);
    return local == null || !Program.holdsItem(local)
        ? null
        : arguments
            .of(method, name, new Expression.Reference(local))
            .map(ref -> new Bound(name, ref));
  }

  /** These names, with one DD_ITEM standing for one item. */
  private final class Bound implements Scope {
    private final String bound;
    private final ItemReference ref;

    Bound(String bound, ItemReference ref) {
      this.bound = bound;
      this.ref = ref;
    }

    @Override
    public @Nullable Expression find(String name) {
      return StepEmitter.this.find(name);
    }

    @Override
    public @Nullable Conditional<Scope> bindings(String name) {
      return name.equals(bound) ? null : StepEmitter.this.bindings(name);
    }

    @Override
    public @Nullable ItemReference item(String name) {
      return name.equals(bound) ? ref : null;
    }

    @Override
    public boolean isChars(String name) {
      return StepEmitter.this.isChars(name);
    }
  }

  @Nullable String local(String name) {
    return scopes.stream()
        .map(scope -> scope.get(name))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Whether a name is a DD_ITEM that is no parameter, and so can be pointed at another item. */
  boolean isItemVariable(String name) {
    String local = local(name);
    return local != null && Program.holdsItem(local) && !local.equals(scopes.getLast().get(name));
  }

  Map<String, String> visible(Token at) {
    Map<String, String> names = new HashMap<>();
    scopes.forEach(scope -> scope.forEach(names::putIfAbsent));
    report.spend(at, names.size());
    return names;
  }

  void scoped(Runnable body) {
    scopes.push(new HashMap<>());
    try {
      body.run();
    } finally {
      scopes.pop();
    }
  }

  String declare(Statement.Declaration declaration) {
    Token name = declaration.at();
    String local = name.text() + "#" + locals++ + (declaration.isItem() ? Program.ITEM_SUFFIX : "");
    if (scopes.element().putIfAbsent(name.text(), local) != null) {
      throw new SourceException(name, name.text() + " is declared twice");
    }
    declarations.put(local, declaration);
    return local;
  }

  /** A new local, which takes any value as it is. */
  Expr temporary(Token at) {
    return new Expr.Name(at.as(Token.Kind.NAME, "#" + locals++));
  }

  int here() {
    return steps.size();
  }

  int emit(Token at, Program.Instruction instruction) {
    report.spend(at, 1);
    steps.add(new Program.Step(instruction, at.source().place(at.offset())));
    return steps.size() - 1;
  }

  /** A jump whose end {@link #land} will give. */
  int jumpUnless(Token at, Expression condition) {
    return emit(at, new Program.JumpUnless(condition, -1));
  }

  int jump(Token at) {
    return jumpUnless(at, Expression.of(0));
  }

  void land(int jump) {
    land(jump, here());
  }

  void land(int jump, int to) {
    Program.Step step = steps.get(jump);
    steps.set(
        jump,
        new Program.Step(
            new Program.JumpUnless(((Program.JumpUnless) step.instruction()).condition(), to),
            step.place()));
  }

  List<Program.Step> steps() {
    return steps;
  }
}
