package io.nameplate.packages;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How packages are judged by their signatures. A tampered package is refused under any policy.
 *
 * @param trustFolder holds the certificates, PEM or DER, of trusted signers and authorities
 */
public record ReadOptions(@Nullable Path trustFolder, Policy policy) {
  public static final ReadOptions DEFAULT = new ReadOptions(null, Policy.FLAG);

  /** What becomes of a package that is unsigned or whose signer is not trusted. */
  public enum Policy {
    FLAG,
    REFUSE
  }
}
