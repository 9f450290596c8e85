package io.nameplate.packages.iodd;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlTexts;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Values as an IODD writes them. The methods throw {@link IllegalArgumentException}. */
final class IoddValues {
  private IoddValues() {}

  /** A limit or a single value, which may lie beyond its type. Null for one that is not finite. */
  static @Nullable Value limit(DataType.Kind kind, XmlElement element, String key) {
    String text = element.text(key).strip();
    try {
      return switch (kind) {
        case BOOLEAN -> Value.of(truth(text) ? 1 : 0);
        // The largest float, rounded up as files print it, is infinite too.
        case FLOAT ->
            text.matches("[+-]?INF|NaN")
                ? null
                : DataType.FLOAT.number(XmlTexts.decimal(text)).orElse(null);
        default -> number(DataType.integer(9), text);
      };
    } catch (IllegalArgumentException unfit) {
      throw new IllegalArgumentException(
          key + " \"" + XmlTexts.shortened(text) + "\" does not fit the type", unfit);
    }
  }

  static Value parse(DataType type, String given) {
    String text = given.strip();
    try {
      Value value =
          switch (type.kind()) {
            case BOOLEAN -> new Value.Bool(truth(text));
            case ASCII -> new Value.Text(given);
            case OCTET -> new Value.Octets(XmlTexts.bytes(text));
            case DATE_AND_TIME ->
                new Value.Moment(
                    OffsetDateTime.parse(
                            text.matches(".*(Z|[+-]\\d\\d:\\d\\d)") ? text : text + "Z")
                        .toInstant());
            case DURATION -> new Value.Span(Duration.parse(text));
            default -> number(type, text);
          };
      if (type.holds(value)) {
        return value;
      }
    } catch (DateTimeException unfit) {
      throw new IllegalArgumentException(unfit);
    }
    throw new IllegalArgumentException("it is too long");
  }

  private static Value number(DataType type, String text) {
    return type.number(XmlTexts.decimal(text)).orElseThrow(IllegalArgumentException::new);
  }

  private static boolean truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw new IllegalArgumentException("it is neither true nor false");
    };
  }
}
