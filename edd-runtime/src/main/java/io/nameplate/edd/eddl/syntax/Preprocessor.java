package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.source.SourceFiles;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** C's preprocessor. It works on tokens, so that each keeps its file, line and column. */
final class Preprocessor {
  static final int MAX_INCLUDE_DEPTH = 32;

  /** The first version of the tokenizer for FDI, by which sources choose their items. */
  private static final String TOKENIZER_VERSION = "1000";

  /** What an include costs of the budget beside its tokens, since it opens a file. */
  private static final int INCLUDE_WORK = 200;

  /** An open {@code #if}; {@code done} once a branch has been taken, or if none may be. */
  private record Section(Token at, boolean active, boolean done, boolean inElse) {}

  private final SourceFiles sources;
  private final Function<Expr, Value> constants;
  private final DiagnosticLog report;
  private final Macros macros;
  private final Set<String> once = new HashSet<>();
  private final List<Token> output = new ArrayList<>();

  private Preprocessor(SourceFiles sources, Function<Expr, Value> constants, DiagnosticLog report) {
    this.sources = sources;
    this.constants = constants;
    this.report = report;
    this.macros = new Macros(report);
  }

  /** {@code path} is the file's name among the sources, from whose folder its includes start. */
  static TokenCursor run(
      SourceText source,
      String path,
      SourceFiles sources,
      Function<Expr, Value> constants,
      DiagnosticLog report) {
    Preprocessor preprocessor = new Preprocessor(sources, constants, report);
    preprocessor.macros.predefine(
        "__TOKVER__", Lexer.end(source).as(Token.Kind.NUMBER, TOKENIZER_VERSION));
    preprocessor.file(source, path, 0);
    return new TokenCursor(preprocessor.output, Lexer.end(source));
  }

  private void file(SourceText source, String path, int depth) {
    TokenCursor in = new TokenCursor(Lexer.tokens(source, report), Lexer.end(source));
    Deque<Section> sections = new ArrayDeque<>();
    while (!in.atEnd()) {
      List<Token> run = new ArrayList<>();
      while (!in.atEnd() && !(in.at("#") && in.peek().startsLine())) {
        run.add(in.next());
      }
      if (isActive(sections)) {
        output.addAll(macros.expand(run));
      }
      Token mark = in.next();
      List<Token> words = new ArrayList<>();
      while (!in.peek().startsLine()) {
        words.add(in.next());
      }
      if (!words.isEmpty()) {
        report.attempt(mark, () -> directive(line(words, mark), sections, path, depth));
      }
    }
    sections.forEach(open -> report.error(open.at(), "#endif is missing"));
  }

  private static TokenCursor line(List<Token> words, Token at) {
    return new TokenCursor(words, at.as(Token.Kind.END, "the end of the line"));
  }

  private static boolean isActive(Deque<Section> sections) {
    return sections.isEmpty() || sections.element().active();
  }

  private void directive(TokenCursor line, Deque<Section> sections, String path, int depth) {
    Token word = line.next();
    switch (word.text()) {
      case "if", "ifdef", "ifndef" -> branch(word, line, sections, !isActive(sections));
      case "elif", "else", "endif" -> {
        if (sections.isEmpty() || (sections.element().inElse() && !word.is("endif"))) {
          throw new SourceException(word, "#" + word.text() + " has no #if");
        }
        Section before = sections.pop();
        if (!word.is("endif")) {
          branch(word, line, sections, before.done());
        }
      }
      default -> {
        if (isActive(sections)) {
          command(word, line, path, depth);
        }
      }
    }
  }

  private void branch(Token word, TokenCursor line, Deque<Section> sections, boolean done) {
    boolean taken = false;
    try {
      taken =
          !done
              && switch (word.text()) {
                case "else" -> true;
                case "ifdef", "ifndef" -> macros.isDefined(line.name().text()) == word.is("ifdef");
                default -> holds(line, word);
              };
    } finally {
      sections.push(new Section(word, taken, done || taken, word.is("else")));
    }
  }

  private boolean holds(TokenCursor line, Token at) {
    List<Token> words = new ArrayList<>();
    while (!line.atEnd()) {
      Token token = line.next();
      if (token.is("defined")) {
        boolean enclosed = line.accept("(");
        token = token.as(Token.Kind.NUMBER, macros.isDefined(line.name().text()) ? "1" : "0");
        if (enclosed) {
          line.expect(")");
        }
      }
      words.add(token);
    }
    TokenCursor condition =
        line(
            macros.expand(words).stream()
                .map(token -> token.isName() ? zero(token) : token)
                .toList(),
            at);
    Expr expr = new ExpressionParser(condition).expression();
    if (!condition.atEnd()) {
      throw condition.expected("the end of the line");
    }
    return Operators.isTrue(constants.apply(expr));
  }

  private Token zero(Token undefined) {
    if (undefined.text().startsWith("__")) {
      report.warning(undefined, undefined.text() + " is not predefined here, so it counts as 0");
    }
    return undefined.as(Token.Kind.NUMBER, "0");
  }

  private void command(Token word, TokenCursor line, String path, int depth) {
    switch (word.text()) {
      case "define" -> macros.define(line);
      case "undef" -> macros.undefine(line.name().text());
      case "include" ->
          include(
              word, line.peek().isName() ? macros.expand(line.rest()) : line.rest(), path, depth);
      case "error" -> report.error(word, "#error " + Macros.spelling(line.rest()));
      case "warning" -> report.warning(word, "#warning " + Macros.spelling(line.rest()));
      case "pragma" -> {
        if (line.at("once")) {
          once.add(path);
        }
      }
      case "line" -> {} // diagnostics name the true line
      default -> throw new SourceException(word, "unknown directive " + word);
    }
  }

  private void include(Token at, List<Token> words, String from, int depth) {
    String spelt = Macros.spelling(words);
    if (!spelt.matches("\"[^\"]+\"|<[^>]+>")) {
      throw new SourceException(at, "expected a file name in quotes");
    }
    if (depth == MAX_INCLUDE_DEPTH) {
      throw report.stop(
          at, "files include each other in a loop, or more than " + MAX_INCLUDE_DEPTH + " deep");
    }
    report.spend(at, INCLUDE_WORK);
    String name = spelt.substring(1, spelt.length() - 1).replace('\\', '/');
    List<String> paths =
        Stream.of(from.substring(0, from.lastIndexOf('/') + 1), "")
            .flatMap(folder -> within(folder, name).stream())
            .distinct()
            .toList();
    if (paths.isEmpty()) {
      throw new SourceException(at, spelt + " is outside the description's own folder or package");
    }
    // Descriptions are written on Windows, where the case of a name does not matter.
    Iterator<String> candidates =
        Stream.concat(
                paths.stream(),
                Stream.of(sources)
                    .flatMap(all -> all.names().stream())
                    .filter(known -> paths.stream().anyMatch(known::equalsIgnoreCase)))
            .iterator();
    while (candidates.hasNext()) {
      String path = candidates.next();
      Optional<SourceText> found = sources.find(path);
      if (found.isPresent()) {
        if (!once.contains(path)) {
          file(found.get(), path, depth + 1);
        }
        return;
      }
    }
    throw new SourceException(
        at, "there is no file " + spelt + " in the description's own folder or package");
  }

  private static Optional<String> within(String folder, String name) {
    if (name.startsWith("/") || name.contains(":") || !SourceText.printable(name).equals(name)) {
      return Optional.empty();
    }
    Deque<String> parts = new ArrayDeque<>();
    for (String part : (folder + name).split("/", -1)) {
      if (part.equals("..") && parts.pollLast() == null) {
        return Optional.empty();
      }
      if (!part.matches("\\.{0,2}")) {
        parts.add(part);
      }
    }
    return parts.isEmpty() ? Optional.empty() : Optional.of(String.join("/", parts));
  }
}
