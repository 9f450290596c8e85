package io.nameplate.packages.fdix;

/**
 * What a package's signatures come to. A package with a broken one is refused, and has none of
 * this.
 *
 * @param signer the certificate's subject; empty when unsigned
 * @param detail why it is not trusted; else empty
 */
public record Signature(State state, String signer, String detail) {
  public static final Signature NONE = new Signature(State.UNSIGNED, "", "");

  public enum State {
    UNSIGNED,
    /** Intact, but the trust folder does not vouch for all of it. */
    UNTRUSTED,
    TRUSTED
  }
}
