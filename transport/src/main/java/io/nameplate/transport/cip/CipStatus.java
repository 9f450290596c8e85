package io.nameplate.transport.cip;

import java.util.List;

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
}
