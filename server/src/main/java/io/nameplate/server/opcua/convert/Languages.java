package io.nameplate.server.opcua.convert;

import io.nameplate.edd.model.Label;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.jspecify.annotations.Nullable;

/** The languages that a client asked for, as ISO 639-1 codes in its order of preference. */
public record Languages(List<String> codes) {
  public static final Languages DEFAULT = new Languages(List.of());

  public static Languages of(@Nullable Session session) {
    String[] locales = session == null ? null : session.getLocaleIds();
    if (locales == null || locales.length == 0) {
      return DEFAULT;
    }
    return new Languages(
        Stream.of(locales)
            .filter(Objects::nonNull)
            .map(locale -> locale.split("[-_]", 2)[0].toLowerCase(Locale.ROOT))
            .toList());
  }

  /** A label's own text is English, as in EDDL. */
  public LocalizedText text(Label label) {
    for (String code : codes) {
      String translation = label.translations().get(code);
      if (translation != null) {
        return new LocalizedText(code, translation);
      }
      if (code.equals("en")) {
        break;
      }
    }
    return label.isEmpty() ? LocalizedText.NULL_VALUE : LocalizedText.english(label.text());
  }
}
