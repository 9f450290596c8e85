package io.nameplate.transport.cip;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A general status and its extended status words. Unknown codes are kept as they came. */
public record CipStatus(int general, List<Integer> extended) {
  public static final CipStatus SUCCESS = of(0);

  public CipStatus {
    extended = List.copyOf(extended);
  }

  public static CipStatus of(int general, Integer... extended) {
    return new CipStatus(general, List.of(extended));
  }

  public boolean isSuccess() {
    return general == 0;
  }

  public boolean is(GeneralStatus status) {
    return general == status.code();
  }

  public boolean is(ExtendedStatus status) {
    return is(GeneralStatus.CONNECTION_FAILURE)
        && !extended.isEmpty()
        && extended.get(0) == status.code();
  }

  /** For example {@code connection failure (0x01): port not available (0x0311)}. */
  @Override
  public String toString() {
    String name =
        GeneralStatus.ofCode(general)
            .map(CipStatus::words)
            .orElse(general >= 0xD0 ? "object-specific error" : "unknown status");
    String text = "%s (0x%02X)".formatted(name, general);
    if (extended.isEmpty()) {
      return text;
    }
    String detail =
        Arrays.stream(ExtendedStatus.values())
            .filter(this::is)
            .map(CipStatus::words)
            .findFirst()
            .orElse("extended status");
    return extended.stream()
        .map("0x%04X"::formatted)
        .collect(Collectors.joining(", ", text + ": " + detail + " (", ")"));
  }

  private static String words(Enum<?> status) {
    return status.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
