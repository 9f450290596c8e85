package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.source.SourceText;

/**
 * A word of the source, with its place.
 *
 * @param text as spelt; a string keeps its quotes and escapes, and an invalid token holds its fault
 * @param startsLine whether it is the first of its line, as a directive's {@code #} must be
 * @param spaced whether white space comes before it
 */
public record Token(
    Kind kind, String text, SourceText source, int offset, boolean startsLine, boolean spaced) {
  public enum Kind {
    NAME,
    NUMBER,
    STRING,
    CHARACTER,
    SYMBOL,
    INVALID,
    END
  }

  public boolean is(String word) {
    return text.equals(word);
  }

  boolean isName() {
    return kind == Kind.NAME;
  }

  /** Another token in this one's place. */
  public Token as(Kind other, String spelling) {
    return new Token(other, spelling, source, offset, false, spaced);
  }

  @Override
  public String toString() {
    return kind == Kind.END
        ? text
        : "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + "'";
  }
}
