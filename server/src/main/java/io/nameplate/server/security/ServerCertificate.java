package io.nameplate.server.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.HostException;
import io.nameplate.host.store.PrivateFiles;
import io.nameplate.server.config.SecurityOptions;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The key and certificate by which the server proves itself, over OPC UA and TLS.
 *
 * @param chain the server's certificate, followed by any of its issuers
 * @param file where the certificate is kept
 */
public record ServerCertificate(KeyPair keys, List<X509Certificate> chain, Path file) {
  private static final Logger log = LoggerFactory.getLogger(ServerCertificate.class);
  private static final Period LIFE = Period.ofYears(5);
  private static final Duration NOTICE = Duration.ofDays(60);

  public ServerCertificate {
    chain = List.copyOf(chain);
  }

  /**
   * The plant's own if one is configured; else the one in the data folder, made for these names if
   * it is not there.
   */
  public static ServerCertificate of(SecurityOptions options, Path data, List<String> hostnames) {
    Path own = options.certificate();
    if (own != null) {
      return read(own, requireNonNullElse(options.key(), own));
    }
    Path file = data.resolve("pki").resolve("server.der");
    Path key = file.resolveSibling("server.key");
    try {
      if (!Files.exists(file)) {
        make(file, key, hostnames);
      }
      if (Files.exists(key)) {
        PrivateFiles.touch(key);
      }
    } catch (IOException failure) {
      throw new HostException("cannot write " + key + ": " + PrivateFiles.cause(failure), failure);
    }
    return read(file, key);
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  /** Clients check that the server's URI is the one in its certificate. */
  public String applicationUri() {
    return CertificateUtil.getSanUri(certificate()).orElseThrow();
  }

  /**
   * A key store in memory with this one key, for TLS. The password only has to be the same where it
   * is used.
   */
  public KeyStore keyStore(char[] password) {
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, password);
      store.setKeyEntry(
          "nameplate", keys.getPrivate(), password, chain.toArray(X509Certificate[]::new));
      return store;
    } catch (GeneralSecurityException | IOException failure) {
      throw new HostException("cannot use " + file + " for TLS: " + failure.getMessage(), failure);
    }
  }

  /** What will make clients refuse this certificate, now or within 60 days. */
  public List<String> warnings(List<String> hostnames, Instant now) {
    List<String> faults = new ArrayList<>();
    Instant expiry = Certificates.expiry(certificate());
    Certificates.untimely(certificate(), now)
        .or(
            () ->
                Optional.of("expires on " + Certificates.day(expiry))
                    .filter(soon -> now.plus(NOTICE).isAfter(expiry)))
        .ifPresent(faults::add);
    List<String> missing = hostnames.stream().filter(name -> !names(name)).toList();
    if (!missing.isEmpty()) {
      faults.add("does not name " + String.join(", ", missing));
    }
    return faults.stream()
        .map(
            fault ->
                "The server's certificate "
                    + fault
                    + ". Replace "
                    + file
                    + " and restart; if Nameplate made it, deleting it is enough.")
        .toList();
  }

  @Override
  public String toString() {
    return Certificates.thumbprint(certificate());
  }

  private boolean names(String host) {
    byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
    return address == null
        ? CertificateUtil.getSanDnsNames(certificate()).stream().anyMatch(host::equalsIgnoreCase)
        : CertificateUtil.getSanIpAddresses(certificate()).stream()
            .anyMatch(
                each -> Arrays.equals(address, NetUtil.createByteArrayFromIpAddressString(each)));
  }

  private static void make(Path file, Path key, List<String> hostnames) throws IOException {
    KeyPair keys;
    X509Certificate certificate;
    try {
      keys = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
      var builder =
          new SelfSignedCertificateBuilder(keys)
              .setCommonName("Nameplate")
              .setOrganization("Nameplate")
              .setValidityPeriod(LIFE)
              .setApplicationUri("urn:nameplate:server:" + UUID.randomUUID());
      for (String name : hostnames) {
        if (NetUtil.isValidIpV4Address(name) || NetUtil.isValidIpV6Address(name)) {
          builder.addIpAddress(name);
        } else {
          builder.addDnsName(name);
        }
      }
      certificate = builder.build();
    } catch (Exception failure) {
      throw new HostException(
          "cannot make a certificate for " + hostnames + ": " + failure.getMessage(), failure);
    }
    // The file's permissions guard the key: a password stored beside it would add nothing.
    PrivateFiles.folder(requireNonNull(file.getParent()));
    PrivateFiles.replace(
        key,
        ("-----BEGIN PRIVATE KEY-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'})
                    .encodeToString(keys.getPrivate().getEncoded())
                + "\n-----END PRIVATE KEY-----\n")
            .getBytes(UTF_8));
    PrivateFiles.replace(file, Certificates.der(certificate));
  }

  private static ServerCertificate read(Path file, Path keyFile) {
    List<X509Certificate> chain = new ArrayList<>(Certificates.read(file));
    PrivateKey key = privateKey(keyFile);
    X509Certificate own =
        chain.stream()
            .filter(
                each ->
                    key instanceof RSAKey secret
                        && each.getPublicKey() instanceof RSAKey open
                        && secret.getModulus().equals(open.getModulus()))
            .findFirst()
            .orElseThrow(
                () ->
                    new HostException(
                        keyFile + " is not the RSA key of the certificate in " + file));
    if (!Certificates.hasFitKey(own)) {
      throw new HostException(file + ": OPC UA needs an RSA key of 2048 to 4096 bits");
    }
    if (CertificateUtil.getSanUri(own).isEmpty()) {
      throw new HostException(
          file
              + ": OPC UA needs a URI among the subject's alternative names, such as URI:urn:example:nameplate");
    }
    chain.remove(own);
    chain.add(0, own);
    return new ServerCertificate(new KeyPair(own.getPublicKey(), key), chain, file);
  }

  private static PrivateKey privateKey(Path file) {
    String pem =
        String.join("", Certificates.blocks(Certificates.bytes(file), "[A-Z ]*PRIVATE KEY"));
    try (PEMParser parser = new PEMParser(new StringReader(pem))) {
      Object read = parser.readObject();
      if ((read instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : read)
          instanceof PrivateKeyInfo key) {
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")
            && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ)) {
          log.warn("Everybody on this machine may read the server's key. Type: chmod 600 {}", file);
        }
        return new JcaPEMKeyConverter().getPrivateKey(key);
      }
    } catch (IOException | IllegalArgumentException | IllegalStateException damaged) {
      throw new HostException(file + " holds a damaged private key", damaged);
    }
    throw new HostException(file + " holds no private key in PEM without a password");
  }
}
