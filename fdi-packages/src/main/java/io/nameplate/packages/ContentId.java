package io.nameplate.packages;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Makes the id of a description from all that went into it. */
public final class ContentId {
  private static final int NAME_LENGTH = 40;
  private static final int HASH_BYTES = 8;

  private final MessageDigest digest;

  public ContentId() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public ContentId add(String text) {
    return add(text.getBytes(UTF_8));
  }

  public ContentId add(byte[] bytes) {
    digest.update((bytes.length + ":").getBytes(UTF_8));
    digest.update(bytes);
    return this;
  }

  public String hash() {
    return HexFormat.of().formatHex(digest.digest(), 0, HASH_BYTES);
  }

  public String named(String product) {
    String name = product.replaceAll("[^A-Za-z0-9_.-]+", "_");
    return name.substring(0, Math.min(name.length(), NAME_LENGTH))
        + (name.isEmpty() ? "" : "-")
        + hash();
  }
}
