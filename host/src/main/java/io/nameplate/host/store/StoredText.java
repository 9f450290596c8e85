package io.nameplate.host.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.math.BigInteger;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** A value as text that says what kind it is, so that it can be read without its description. */
public final class StoredText {
  private StoredText() {}

  public static String of(Value value) {
    if (value instanceof Value.Array array) {
      return "array:"
          + array.elements().stream()
              .map(each -> URLEncoder.encode(of(each), UTF_8))
              .collect(joining(","));
    }
    if (value instanceof Value.Bool flag) {
      return "bool:" + flag.value();
    }
    if (value instanceof Value.Int number) {
      return "int:" + number.value();
    }
    if (value instanceof Value.Real real) {
      return "real:" + real.value();
    }
    if (value instanceof Value.Text text) {
      return "text:" + text.value();
    }
    if (value instanceof Value.Octets octets) {
      return "octets:" + octets.value();
    }
    return value instanceof Value.Moment moment
        ? "moment:" + moment.value()
        : "span:" + ((Value.Span) value).value();
  }

  public static Value parse(String stored) {
    int colon = stored.indexOf(':');
    String text = stored.substring(colon + 1);
    return switch (stored.substring(0, colon)) {
      case "array" ->
          new Value.Array(
              Stream.of(text.split(",", -1))
                  .filter(each -> !each.isEmpty())
                  .map(each -> parse(URLDecoder.decode(each, UTF_8)))
                  .toList());
      case "bool" -> new Value.Bool(Boolean.parseBoolean(text));
      case "int" -> new Value.Int(new BigInteger(text));
      case "real" -> new Value.Real(Double.parseDouble(text));
      case "text" -> new Value.Text(text);
      case "octets" -> new Value.Octets(Bytes.hex(text));
      case "moment" -> new Value.Moment(Instant.parse(text));
      case "span" -> new Value.Span(Duration.parse(text));
      default -> throw new StoreException("the database holds a value of an unknown kind");
    };
  }

  static String ofTexts(List<String> texts) {
    return of(new Value.Array(texts.stream().<Value>map(Value.Text::new).toList()));
  }

  static List<String> texts(String stored) {
    return ((Value.Array) parse(stored))
        .elements().stream().map(each -> ((Value.Text) each).value()).toList();
  }
}
