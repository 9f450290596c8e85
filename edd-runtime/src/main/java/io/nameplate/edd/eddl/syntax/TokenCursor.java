package io.nameplate.edd.eddl.syntax;

import java.util.List;
import java.util.function.Supplier;

/** The parsers' cursor. It stays on the end mark once it is there. */
public final class TokenCursor {
  public static final int MAX_NESTING = 100;

  private final List<Token> tokens;
  private final Token end;
  private int position;
  private int depth;

  TokenCursor(List<Token> tokens, Token end) {
    this.tokens = tokens;
    this.end = end;
  }

  Token peek() {
    return peek(0);
  }

  Token peek(int ahead) {
    return position + ahead < tokens.size() ? tokens.get(position + ahead) : end;
  }

  boolean at(String word) {
    return peek().is(word);
  }

  boolean atEnd() {
    return position >= tokens.size();
  }

  int position() {
    return position;
  }

  /**
   * Passes the block that opens at an earlier position, unless it runs into the next DEFINITION.
   */
  boolean skipsFrom(int start) {
    int level = 0;
    for (int i = start; i < tokens.size() && !tokens.get(i).is("DEFINITION"); i++) {
      level += tokens.get(i).is("{") ? 1 : tokens.get(i).is("}") ? -1 : 0;
      if (level == 0) {
        position = i + 1;
        return true;
      }
    }
    return false;
  }

  Token next() {
    Token token = peek();
    position += atEnd() ? 0 : 1;
    return token;
  }

  List<Token> rest() {
    List<Token> rest = tokens.subList(position, tokens.size());
    position = tokens.size();
    return rest;
  }

  boolean accept(String word) {
    boolean found = at(word);
    position += found ? 1 : 0;
    return found;
  }

  Token expect(String word) {
    if (!at(word)) {
      throw expected("'" + word + "'");
    }
    return next();
  }

  Token name() {
    if (!peek().isName()) {
      throw expected("a name");
    }
    return next();
  }

  SourceException expected(String what) {
    return new SourceException(
        peek(),
        peek().kind() == Token.Kind.INVALID
            ? peek().text()
            : "expected " + what + ", but found " + peek());
  }

  /** Runs a rule that may call itself. */
  <T> T nested(Supplier<T> rule) {
    if (depth == MAX_NESTING) {
      throw new SourceException(peek(), "nesting is limited to " + MAX_NESTING + " levels");
    }
    depth++;
    try {
      return rule.get();
    } finally {
      depth--;
    }
  }

  /** Passes everything up to the brace that closes the next one, and gives the block's tokens. */
  List<Token> skipBlock() {
    while (!atEnd() && !at("{")) {
      next();
    }
    int start = position;
    Token open = expect("{");
    for (int level = 1; level > 0; ) {
      if (atEnd()) {
        throw new SourceException(open, "the brace is not closed");
      }
      Token token = next();
      level += token.is("{") ? 1 : token.is("}") ? -1 : 0;
    }
    return tokens.subList(start, position);
  }
}
