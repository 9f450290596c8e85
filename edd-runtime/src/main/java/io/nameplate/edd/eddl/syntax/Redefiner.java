package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.List;

/** Applies the changes of a LIKE or of REDEFINITIONS to the body of an item. */
final class Redefiner {
  private final DiagnosticLog report;

  Redefiner(DiagnosticLog report) {
    this.report = report;
  }

  static String key(Expr expr) {
    return expr instanceof Expr.Literal literal ? literal.value().toString() : expr.at().text();
  }

  List<EddlNode> apply(List<EddlNode> base, List<EddlNode> changes) {
    List<EddlNode> body = base;
    for (EddlNode change : changes) {
      body =
          change instanceof EddlNode.Change given
              ? change(body, given.at().text(), given.node())
              : change(body, "", change);
    }
    return body;
  }

  private List<EddlNode> change(List<EddlNode> body, String verb, EddlNode node) {
    String key = key(node);
    List<EddlNode> rest = key.isEmpty() ? new ArrayList<>(body) : without(body, key);
    report.spend(node.at(), body.size());
    boolean exists = !rest.equals(body);
    if (verb.equals("ADD")
        ? exists
        : (!exists && node instanceof EddlNode.Entry && !verb.isEmpty())) {
      throw new SourceException(
          node.at(),
          "what is to be changed by " + verb + (exists ? " exists already" : " does not exist"));
    }
    if (key.isEmpty()
        && EddlNode.leaves(List.of(node))
            .map(Redefiner::key)
            .anyMatch(each -> !without(body, each).equals(body))) {
      throw new SourceException(
          node.at(), "a conditional cannot replace what exists; DELETE that first");
    }
    if (!verb.equals("DELETE")) {
      int at = key.isEmpty() ? -1 : body.stream().map(Redefiner::key).toList().indexOf(key);
      rest.add(
          at < 0 ? rest.size() : Math.min(at, rest.size()),
          at >= 0 && verb.isEmpty() ? merged(body.get(at), node) : node);
    }
    return rest;
  }

  /**
   * Without a verb, a TYPE, a TRANSACTION or a list with changes in it keeps what it does not name.
   */
  private EddlNode merged(EddlNode old, EddlNode node) {
    if (!(old instanceof EddlNode.Attribute base)
        || !(node instanceof EddlNode.Attribute changes)) {
      return node;
    }
    boolean sameType =
        node.at().is("TYPE") && key(base.head().get(0)).equals(key(changes.head().get(0)));
    if (!sameType
        && !node.at().is("TRANSACTION")
        && changes.body().stream().noneMatch(EddlNode.Change.class::isInstance)) {
      return node;
    }
    return new EddlNode.Attribute(
        node.at(),
        sameType && changes.head().size() == 1 ? base.head() : changes.head(),
        apply(base.body(), changes.body()));
  }

  /** Looks into conditionals and into TYPE too, or the old value would live on there. */
  private List<EddlNode> without(List<EddlNode> body, String key) {
    List<EddlNode> rest = new ArrayList<>();
    for (EddlNode node : body) {
      report.spend(node.at(), 1);
      if (node instanceof EddlNode.If branch) {
        rest.add(
            new EddlNode.If(
                node.at(),
                branch.condition(),
                without(branch.then(), key),
                without(branch.otherwise(), key)));
      } else if (node instanceof EddlNode.Select select) {
        List<EddlNode> otherwise = select.otherwise();
        rest.add(
            new EddlNode.Select(
                node.at(),
                select.selector(),
                select.cases().stream()
                    .map(each -> new EddlNode.Case(each.labels(), without(each.body(), key)))
                    .toList(),
                otherwise == null ? null : without(otherwise, key)));
      } else if (!key(node).equals(key)) {
        rest.add(
            node instanceof EddlNode.Attribute type && type.at().is("TYPE")
                ? new EddlNode.Attribute(type.at(), type.head(), without(type.body(), key))
                : node);
      }
    }
    return rest;
  }

  /** Empty for a conditional. */
  private static String key(EddlNode node) {
    if (node instanceof EddlNode.Entry entry) {
      return key(entry.value(0));
    }
    if (node instanceof EddlNode.Attribute transaction && node.at().is("TRANSACTION")) {
      return "TRANSACTION "
          + (transaction.head().isEmpty()
              ? Value.of(0).toString()
              : key(transaction.head().get(0)));
    }
    return node instanceof EddlNode.If || node instanceof EddlNode.Select ? "" : node.at().text();
  }
}
