package io.nameplate.edd.eddl.syntax;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.source.SourceText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** C's macros: their definitions and their expansion, within the budget of work. */
final class Macros {
  private static final String REST = "__VA_ARGS__";

  /** {@code parameters} is null for a macro that takes no parentheses. */
  private record Macro(@Nullable List<String> parameters, List<Token> body) {}

  /** The macros from whose expansion a token came, innermost first. */
  private record Origin(String macro, @Nullable Origin outer, int depth) {}

  /** A {@code spent} token named a macro within that macro's expansion, and so stays as it is. */
  private record Pending(Token token, @Nullable Origin origin, boolean spent) {}

  private final Map<String, Macro> macros = new HashMap<>();
  private final DiagnosticLog report;

  Macros(DiagnosticLog report) {
    this.report = report;
  }

  boolean isDefined(String name) {
    return macros.containsKey(name);
  }

  void undefine(String name) {
    macros.remove(name);
  }

  void predefine(String name, Token value) {
    macros.put(name, new Macro(null, List.of(value)));
  }

  void define(TokenCursor line) {
    Token name = line.name();
    List<String> parameters = null;
    if (line.at("(") && !line.peek().spaced()) {
      line.next();
      parameters = new ArrayList<>();
      while (!line.accept(")")) {
        if (!parameters.isEmpty()) {
          line.expect(",");
        }
        parameters.add(line.accept("...") ? REST : line.name().text());
        report.spend(name, parameters.size());
      }
    }
    Macro macro = new Macro(parameters, line.rest());
    Macro old = macros.put(name.text(), macro);
    if (old != null && !spelling(old.body()).equals(spelling(macro.body()))) {
      report.warning(name, "the macro " + name.text() + " is defined again");
    }
  }

  List<Token> expand(List<Token> tokens) {
    return expand(tokens.stream().map(token -> new Pending(token, null, false)).toList(), 0)
        .stream()
        .map(Pending::token)
        .toList();
  }

  static String spelling(List<Token> tokens) {
    return tokens.stream()
        .map(token -> (token.spaced() ? " " : "") + token.text())
        .collect(Collectors.joining())
        .strip();
  }

  private List<Pending> expand(List<Pending> tokens, int depth) {
    Deque<Pending> input = new ArrayDeque<>(tokens);
    List<Pending> output = new ArrayList<>();
    while (!input.isEmpty()) {
      Pending next = input.pop();
      Token token = next.token();
      Macro macro = token.isName() && !next.spent() ? macros.get(token.text()) : null;
      if (macro == null
          || (macro.parameters() != null
              && (input.isEmpty() || !input.element().token().is("(")))) {
        output.add(next);
      } else if (isWithin(next.origin(), token.text())) {
        output.add(new Pending(token, null, true));
      } else {
        Origin origin =
            new Origin(
                token.text(), next.origin(), next.origin() == null ? 1 : next.origin().depth() + 1);
        if (origin.depth() + depth > TokenCursor.MAX_NESTING) {
          throw report.stop(token, "macros nest more than " + TokenCursor.MAX_NESTING + " deep");
        }
        report.attempt(
            token,
            () -> {
              List<Pending> replaced =
                  substitute(macro, arguments(macro, token, input), token, depth);
              for (int i = replaced.size() - 1; i >= 0; i--) {
                input.push(new Pending(replaced.get(i).token(), origin, replaced.get(i).spent()));
              }
            });
      }
    }
    return output;
  }

  private static boolean isWithin(@Nullable Origin origin, String macro) {
    return origin != null && (origin.macro().equals(macro) || isWithin(origin.outer(), macro));
  }

  private Map<String, List<Pending>> arguments(Macro macro, Token use, Deque<Pending> input) {
    List<String> names = macro.parameters();
    if (names == null) {
      return Map.of();
    }
    List<List<Pending>> given = new ArrayList<>(List.of(new ArrayList<>()));
    input.pop();
    for (int level = 1; level > 0; ) {
      Pending next = input.poll();
      if (next == null) {
        throw new SourceException(use, "the arguments of " + use.text() + " are not closed");
      }
      report.spend(use, 1);
      level += next.token().is("(") ? 1 : next.token().is(")") ? -1 : 0;
      if (level == 1
          && next.token().is(",")
          && !(given.size() == names.size() && names.get(names.size() - 1).equals(REST))) {
        given.add(new ArrayList<>());
      } else if (level > 0) {
        given.get(given.size() - 1).add(next);
      }
    }
    if (given.size() != names.size() && !(names.isEmpty() && given.equals(List.of(List.of())))) {
      throw new SourceException(use, use.text() + " takes " + names.size() + " argument(s)");
    }
    Map<String, List<Pending>> arguments = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      arguments.put(names.get(i), given.get(i));
    }
    return arguments;
  }

  /** The body's own tokens take the place of the use, which is where a reader would look. */
  private List<Pending> substitute(
      Macro macro, Map<String, List<Pending>> arguments, Token use, int depth) {
    List<Token> body = macro.body();
    List<Pending> out = new ArrayList<>();
    boolean hasLeft = false;
    int at = 0;
    while (at < body.size()) {
      boolean joins = body.get(at).is("##") && at + 1 < body.size();
      at += joins ? 1 : 0;
      Token token = body.get(at++);
      List<Pending> argument = arguments.get(token.text());
      List<Pending> part;
      if (token.is("#") && at < body.size() && arguments.containsKey(body.get(at).text())) {
        String text =
            spelling(
                requireNonNull(arguments.get(body.get(at++).text())).stream()
                    .map(Pending::token)
                    .toList());
        part =
            single(
                use.as(
                    Token.Kind.STRING,
                    '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"'));
      } else if (argument == null) {
        part =
            single(
                new Token(
                    token.kind(), token.text(), use.source(), use.offset(), false, token.spaced()));
      } else {
        part =
            joins || (at < body.size() && body.get(at).is("##"))
                ? argument
                : expand(argument, depth + 1);
      }
      report.spend(
          use, 1 + part.stream().mapToLong(each -> 1 + each.token().text().length() / 16).sum());
      if (joins && hasLeft && !part.isEmpty()) {
        out.addAll(single(paste(out.remove(out.size() - 1).token(), part.get(0).token(), use)));
        out.addAll(part.subList(1, part.size()));
      } else {
        out.addAll(part);
      }
      hasLeft = !part.isEmpty() || (joins && hasLeft);
    }
    return out;
  }

  private Token paste(Token left, Token right, Token use) {
    List<Token> joined =
        Lexer.tokens(new SourceText(use.source().name(), left.text() + right.text()), report);
    if (joined.size() != 1) {
      throw new SourceException(use, "## cannot join " + left + " and " + right);
    }
    return use.as(joined.get(0).kind(), joined.get(0).text());
  }

  private static List<Pending> single(Token token) {
    return List.of(new Pending(token, null, false));
  }
}
