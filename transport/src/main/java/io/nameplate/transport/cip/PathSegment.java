package io.nameplate.transport.cip;

/** One segment of a request path. */
public sealed interface PathSegment {
  /** A class, instance, member, connection point or attribute. */
  record Numbered(CipPath.Logical type, long value) implements PathSegment {}

  /** An ANSI extended symbol, such as a controller's tag name. */
  record Symbol(String name) implements PathSegment {}
}
