package io.nameplate.edd.eddl;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Applies the changes of a LIKE or of REDEFINITIONS to the body of an item. */
final class Redefiner {
  private final Report report;

  Redefiner(Report report) {
    this.report = report;
  }

  static String key(Expr expr) {
    return expr instanceof Expr.Literal literal ? literal.value().toString() : expr.at().text();
  }

  List<Node> apply(List<Node> base, List<Node> changes) {
    List<Node> body = base;
    for (Node change : changes) {
      body =
          change instanceof Node.Change given
              ? change(body, given.at().text(), given.node())
              : change(body, "", change);
    }
    return body;
  }

  private List<Node> change(List<Node> body, String verb, Node node) {
    String key = key(node);
    List<Node> rest = key.isEmpty() ? new ArrayList<>(body) : without(body, key);
    report.spend(node.at(), body.size());
    boolean exists = !rest.equals(body);
    if (verb.equals("ADD") ? exists : (!exists && node instanceof Node.Entry && !verb.isEmpty())) {
      throw new Fault(
          node.at(),
          "what is to be changed by " + verb + (exists ? " exists already" : " does not exist"));
    }
    if (key.isEmpty() && keys(List.of(node)).anyMatch(each -> !without(body, each).equals(body))) {
      throw new Fault(node.at(), "a conditional cannot replace what exists; DELETE that first");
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
  private Node merged(Node old, Node node) {
    if (!(old instanceof Node.Attribute base) || !(node instanceof Node.Attribute changes)) {
      return node;
    }
    boolean sameType =
        node.at().is("TYPE") && key(base.head().get(0)).equals(key(changes.head().get(0)));
    if (!sameType
        && !node.at().is("TRANSACTION")
        && changes.body().stream().noneMatch(Node.Change.class::isInstance)) {
      return node;
    }
    return new Node.Attribute(
        node.at(),
        sameType && changes.head().size() == 1 ? base.head() : changes.head(),
        apply(base.body(), changes.body()));
  }

  /** Looks into conditionals and into TYPE too, or the old value would live on there. */
  private List<Node> without(List<Node> body, String key) {
    List<Node> rest = new ArrayList<>();
    for (Node node : body) {
      report.spend(node.at(), 1);
      if (node instanceof Node.If branch) {
        rest.add(
            new Node.If(
                node.at(),
                branch.condition(),
                without(branch.then(), key),
                without(branch.otherwise(), key)));
      } else if (node instanceof Node.Select select) {
        List<Node> otherwise = select.otherwise();
        rest.add(
            new Node.Select(
                node.at(),
                select.selector(),
                select.cases().stream()
                    .map(each -> new Node.Case(each.labels(), without(each.body(), key)))
                    .toList(),
                otherwise == null ? null : without(otherwise, key)));
      } else if (!key(node).equals(key)) {
        rest.add(
            node instanceof Node.Attribute type && type.at().is("TYPE")
                ? new Node.Attribute(type.at(), type.head(), without(type.body(), key))
                : node);
      }
    }
    return rest;
  }

  private static Stream<String> keys(List<Node> body) {
    return body.stream()
        .flatMap(
            node -> {
              if (node instanceof Node.If branch) {
                return Stream.concat(keys(branch.then()), keys(branch.otherwise()));
              }
              return node instanceof Node.Select select
                  ? Stream.concat(
                      select.cases().stream().flatMap(each -> keys(each.body())),
                      keys(requireNonNullElse(select.otherwise(), List.of())))
                  : Stream.of(key(node));
            });
  }

  /** Empty for a conditional. */
  private static String key(Node node) {
    if (node instanceof Node.Entry entry) {
      return key(entry.value(0));
    }
    if (node instanceof Node.Attribute transaction && node.at().is("TRANSACTION")) {
      return "TRANSACTION "
          + (transaction.head().isEmpty()
              ? Value.of(0).toString()
              : key(transaction.head().get(0)));
    }
    return node instanceof Node.If || node instanceof Node.Select ? "" : node.at().text();
  }
}
