package io.nameplate.server.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.HostException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.jspecify.annotations.Nullable;

/** Argon2id hashes (RFC 9106), in the PHC string format, which names their cost. */
final class Passwords {
  static final int SHORTEST = 8;
  static final int LONGEST = 256;

  /** With two passes, the least that OWASP recommends. */
  private static final int KIBIBYTES = 19 * 1024;

  private static final int PASSES = 2;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Pattern PHC =
      Pattern.compile(
          "\\$argon2id\\$v=19\\$m=(\\d{1,6}),t=(\\d{1,2}),p=(\\d)\\$([A-Za-z0-9+/]+)\\$([A-Za-z0-9+/]+)");

  private Passwords() {}

  static String hash(String password) {
    if (password.length() < SHORTEST || password.length() > LONGEST) {
      throw new HostException("a password has " + SHORTEST + " to " + LONGEST + " characters");
    }
    byte[] salt = random(16);
    Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
    return "$argon2id$v=19$m="
        + KIBIBYTES
        + ",t="
        + PASSES
        + ",p=1$"
        + base64.encodeToString(salt)
        + "$"
        + base64.encodeToString(derive(password, salt, KIBIBYTES, PASSES, 1, 32));
  }

  /** Takes as long with no hash as with one, so that the time does not tell who has an account. */
  static boolean matches(String password, @Nullable String hash) {
    if (password.length() > LONGEST) {
      return false;
    }
    Matcher parts = PHC.matcher(requireNonNullElse(hash, ""));
    if (!parts.matches()) {
      derive(password, new byte[16], KIBIBYTES, PASSES, 1, 32);
      return false;
    }
    byte[] expected = Base64.getDecoder().decode(parts.group(5));
    return MessageDigest.isEqual(
        expected,
        derive(
            password,
            Base64.getDecoder().decode(parts.group(4)),
            Integer.parseInt(parts.group(1)),
            Integer.parseInt(parts.group(2)),
            Integer.parseInt(parts.group(3)),
            expected.length));
  }

  static byte[] random(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  private static byte[] derive(
      String password, byte[] salt, int kibibytes, int passes, int lanes, int length) {
    var generator = new Argon2BytesGenerator();
    generator.init(
        new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
            .withSalt(salt)
            .withMemoryAsKB(kibibytes)
            .withIterations(passes)
            .withParallelism(lanes)
            .build());
    byte[] hash = new byte[length];
    // Keyboards differ in how they compose an accented letter.
    generator.generateBytes(
        Normalizer.normalize(password, Normalizer.Form.NFC).getBytes(UTF_8), hash);
    return hash;
  }
}
