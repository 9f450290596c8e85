package io.nameplate.server.security;

import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.jspecify.annotations.Nullable;

/** A certificate with its key: a client, a user or an authority. */
public record Holder(String name, KeyPair keys, X509Certificate certificate) {
  /** Keys are slow to make, so most holders share one. */
  private static final KeyPair SHARED = newKeys(2048);

  private static final AtomicLong SERIALS = new AtomicLong();

  public static KeyPair newKeys(int bits) {
    return sure(() -> SelfSignedCertificateGenerator.generateRsaKeyPair(bits));
  }

  /** Self-signed, and as OPC UA prescribes able to sign certificates. */
  public static Holder client(String name) {
    return make(name, SHARED, null, false, 365);
  }

  public static Holder expired(String name) {
    return make(name, SHARED, null, false, -1);
  }

  public static Holder authority(String name) {
    return make(name, newKeys(2048), null, true, 3650);
  }

  public Holder issue(String client) {
    return make(client, SHARED, this, false, 365);
  }

  static Holder make(
      String name, KeyPair keys, @Nullable Holder issuer, boolean authority, int days) {
    return sure(
        () -> {
          var builder =
              new JcaX509v3CertificateBuilder(
                  new X500Name("CN=" + (issuer == null ? name : issuer.name)),
                  BigInteger.valueOf(SERIALS.incrementAndGet()),
                  in(-10),
                  in(days),
                  new X500Name("CN=" + name),
                  keys.getPublic());
          builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(authority));
          builder.addExtension(
              Extension.keyUsage,
              false,
              new KeyUsage(
                  KeyUsage.digitalSignature
                      | KeyUsage.nonRepudiation
                      | KeyUsage.keyEncipherment
                      | KeyUsage.dataEncipherment
                      | (issuer == null || authority
                          ? KeyUsage.keyCertSign | KeyUsage.cRLSign
                          : 0)));
          if (!authority) {
            builder.addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(
                    new GeneralName[] {
                      new GeneralName(GeneralName.uniformResourceIdentifier, "urn:test:" + name),
                      new GeneralName(GeneralName.iPAddress, "127.0.0.1")
                    }));
          }
          return new Holder(
              name,
              keys,
              new JcaX509CertificateConverter()
                  .getCertificate(builder.build(signer(issuer == null ? keys : issuer.keys))));
        });
  }

  public String uri() {
    return "urn:test:" + name;
  }

  public String thumbprint() {
    return Certificates.thumbprint(certificate);
  }

  public Path saveIn(Path folder) {
    return sure(() -> Files.write(folder.resolve(name + ".der"), certificate.getEncoded()));
  }

  public String certificatePem() {
    return pem("CERTIFICATE", sure(certificate::getEncoded));
  }

  public String keyPem() {
    return pem("PRIVATE KEY", keys.getPrivate().getEncoded());
  }

  /** Writes this authority's revocation list. */
  public Path revoke(Path folder, Holder... revoked) {
    return sure(
        () -> {
          var list = new X509v2CRLBuilder(new X500Name("CN=" + name), in(-1)).setNextUpdate(in(30));
          Stream.of(revoked)
              .forEach(each -> list.addCRLEntry(each.certificate.getSerialNumber(), in(-1), 1));
          return Files.write(folder.resolve(name + ".crl"), list.build(signer(keys)).getEncoded());
        });
  }

  private static String pem(String label, byte[] der) {
    return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
        .formatted(label, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der));
  }

  private static ContentSigner signer(KeyPair keys) {
    return sure(() -> new JcaContentSignerBuilder("SHA256withRSA").build(keys.getPrivate()));
  }

  private static Date in(int days) {
    return Date.from(Instant.now().plus(Duration.ofDays(days)));
  }

  private static <T> T sure(Callable<T> work) {
    try {
      return work.call();
    } catch (Exception failure) {
      throw new AssertionError(failure);
    }
  }
}
