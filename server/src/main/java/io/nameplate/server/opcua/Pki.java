package io.nameplate.server.opcua;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.DefaultServerCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.FileBasedCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.FileBasedTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.KeyStoreCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.RsaSha256CertificateFactory;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.validation.ValidationCheck;

/** The server's certificate and the trust lists, in a folder of their own. */
final class Pki implements AutoCloseable {
  /** Milo's default leaves revocation out. Key usage stays out, since older clients lack it. */
  private static final Set<ValidationCheck> CHECKS =
      Set.of(ValidationCheck.APPLICATION_URI, ValidationCheck.VALIDITY, ValidationCheck.REVOCATION);

  private final FileBasedTrustListManager trust;
  private final CertificateManager manager;
  private final X509Certificate certificate;

  static {
    // Without it Aes256_Sha256_RsaPss is offered, and fails at connect.
    Security.addProvider(new org.bouncycastle.jce.provider.BouncyCastleProvider());
  }

  /** Makes the certificate, for these host names, if the folder has none. */
  Pki(Path folder, List<String> hostnames) throws Exception {
    Files.createDirectories(folder);
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    // The folder's permissions guard the key: a password stored beside it would add nothing.
    var store =
        KeyStoreCertificateStore.createAndInitialize(
            new KeyStoreCertificateStore.Settings(
                folder.resolve("server.p12"), () -> new char[0], alias -> new char[0]));
    trust = FileBasedTrustListManager.createAndInitialize(folder);
    var quarantine = FileBasedCertificateQuarantine.create(folder.resolve("rejected"));
    var factory =
        new RsaSha256CertificateFactory() {
          @Override
          protected X509Certificate[] createRsaSha256CertificateChain(KeyPair keys)
              throws Exception {
            var builder =
                new SelfSignedCertificateBuilder(keys)
                    .setCommonName("Nameplate")
                    .setOrganization("Nameplate")
                    .setApplicationUri("urn:nameplate:server:" + UUID.randomUUID());
            for (String name : hostnames) {
              if (NetUtil.isValidIpV4Address(name) || NetUtil.isValidIpV6Address(name)) {
                builder.addIpAddress(name);
              } else {
                builder.addDnsName(name);
              }
            }
            return new X509Certificate[] {builder.build()};
          }
        };
    var group =
        DefaultApplicationGroup.createAndInitialize(
            trust,
            store,
            factory,
            new DefaultServerCertificateValidator(trust, CHECKS, quarantine));
    manager = new DefaultCertificateManager(quarantine, group);
    certificate =
        group.getCertificateChain(NodeIds.RsaSha256ApplicationCertificateType).orElseThrow()[0];
  }

  CertificateManager manager() {
    return manager;
  }

  X509Certificate certificate() {
    return certificate;
  }

  /** Clients check that the server's URI is the one in its certificate. */
  String applicationUri() {
    return CertificateUtil.getSanUri(certificate).orElseThrow();
  }

  @Override
  public void close() throws IOException {
    trust.close();
  }
}
