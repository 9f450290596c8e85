package io.nameplate.server.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.host.HostException;
import io.nameplate.host.store.PrivateFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads certificates and revocation lists, in DER or PEM, and names them. */
public final class Certificates {
  private static final int LARGEST_FILE = 16 << 20;

  private Certificates() {}

  /** The certificates in a file, of which there is at least one. */
  public static List<X509Certificate> read(Path file) {
    List<X509Certificate> found = certificatesIn(bytes(file));
    if (found.isEmpty()) {
      throw new HostException(file + " holds no X.509 certificate in DER or PEM");
    }
    return found;
  }

  /** SHA-1 in upper-case hex, which is how OPC UA clients show it. */
  public static String thumbprint(X509Certificate certificate) {
    return thumbprint(der(certificate));
  }

  static String thumbprint(byte[] der) {
    return HexFormat.of().withUpperCase().formatHex(digest("SHA-1", der));
  }

  static List<X509Certificate> certificatesIn(byte[] content) {
    return decode(
        content,
        "CERTIFICATE",
        (factory, in) -> factory.generateCertificates(in),
        X509Certificate.class);
  }

  static List<X509CRL> revocationListsIn(byte[] content) {
    return decode(content, "X509 CRL", (factory, in) -> factory.generateCRLs(in), X509CRL.class);
  }

  /** The PEM blocks whose label matches, whatever else an editor or a tool left round them. */
  static List<String> blocks(byte[] content, String label) {
    boolean wide = content.length > 1 && (content[0] & 0xFE) == 0xFE && (content[1] & 0xFE) == 0xFE;
    return Pattern.compile("-----BEGIN (" + label + ")-----.*?-----END \\1-----", Pattern.DOTALL)
        .matcher(new String(content, wide ? StandardCharsets.UTF_16 : StandardCharsets.ISO_8859_1))
        .results()
        .map(block -> block.group() + "\n")
        .toList();
  }

  /** Why a certificate is not valid at that time, in words that follow its name. */
  static Optional<String> untimely(X509Certificate certificate, Instant now) {
    Instant from = certificate.getNotBefore().toInstant();
    if (now.isBefore(from)) {
      return Optional.of("is not valid before " + from + "; check the clocks");
    }
    return now.isAfter(expiry(certificate))
        ? Optional.of("expired on " + day(expiry(certificate)))
        : Optional.empty();
  }

  static Instant expiry(X509Certificate certificate) {
    return certificate.getNotAfter().toInstant();
  }

  static LocalDate day(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC);
  }

  static String subject(X509Certificate certificate) {
    return certificate.getSubjectX500Principal().toString();
  }

  static boolean isSelfIssued(X509Certificate certificate) {
    return certificate.getSubjectX500Principal().equals(certificate.getIssuerX500Principal());
  }

  /** All three security policies need RSA with 2048 to 4096 bits. */
  static boolean hasFitKey(X509Certificate certificate) {
    return certificate.getPublicKey() instanceof RSAPublicKey key
        && key.getModulus().bitLength() >= 2048
        && key.getModulus().bitLength() <= 4096;
  }

  static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(LARGEST_FILE + 1);
      if (content.length > LARGEST_FILE) {
        throw new HostException(file + " is larger than " + (LARGEST_FILE >> 20) + " MiB");
      }
      return content;
    } catch (IOException failure) {
      throw new HostException("cannot read " + file + ": " + PrivateFiles.cause(failure), failure);
    }
  }

  static byte[] der(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (GeneralSecurityException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public static byte[] digest(String algorithm, byte[] content) {
    try {
      return MessageDigest.getInstance(algorithm).digest(content);
    } catch (GeneralSecurityException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private interface Decoder {
    Collection<?> decode(CertificateFactory factory, InputStream in)
        throws GeneralSecurityException;
  }

  private static <T> List<T> decode(byte[] content, String label, Decoder decoder, Class<T> type) {
    List<String> blocks = blocks(content, label);
    try {
      return decoder
          .decode(
              CertificateFactory.getInstance("X.509"),
              new ByteArrayInputStream(
                  blocks.isEmpty() ? content : String.join("", blocks).getBytes(UTF_8)))
          .stream()
          .map(type::cast)
          .toList();
    } catch (GeneralSecurityException somethingElse) {
      return List.of();
    }
  }
}
