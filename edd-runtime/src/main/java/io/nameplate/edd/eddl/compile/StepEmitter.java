package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Statement;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Program;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The steps of one method as they are written down, and the local names in force. */
final class StepEmitter implements Scope {
  private final List<Program.Step> steps = new ArrayList<>();
  private final Deque<Map<String, String>> scopes = new ArrayDeque<>();
  private final Set<String> items = new HashSet<>();
  private final DiagnosticLog report;
  private int locals;

  StepEmitter(DiagnosticLog report) {
    this.report = report;
  }

  @Override
  public @Nullable Expression find(String name) {
    String local = Program.isLocal(name) ? name : local(name);
    return local == null ? null : new Expression.Reference(local);
  }

  @Nullable String local(String name) {
    return scopes.stream()
        .map(scope -> scope.get(name))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Whether a local is a DD_ITEM, which holds the name of an item. */
  boolean holdsItem(String name) {
    return items.contains(local(name));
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
    String local = name.text() + "#" + locals++;
    if (scopes.element().putIfAbsent(name.text(), local) != null) {
      throw new SourceException(name, name.text() + " is declared twice");
    }
    if (declaration.isItem()) {
      items.add(local);
    }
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
