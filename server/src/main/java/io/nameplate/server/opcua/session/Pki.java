package io.nameplate.server.opcua.session;

import io.nameplate.host.HostException;
import io.nameplate.server.security.AccessControl;
import io.nameplate.server.security.Certificates;
import io.nameplate.server.security.ServerCertificate;
import io.nameplate.server.security.TrustLists;
import java.security.KeyPair;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateStore;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.RsaSha256CertificateFactory;
import org.eclipse.milo.opcua.stack.core.util.validation.CertificateValidationUtil;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands Milo the server's certificate, and has our trust lists judge its clients. */
final class Pki {
  static {
    // Without it Aes256_Sha256_RsaPss is offered, and fails at connect.
    Security.addProvider(new org.bouncycastle.jce.provider.BouncyCastleProvider());
  }

  private static final Logger log = LoggerFactory.getLogger(Pki.class);

  private Pki() {}

  static CertificateManager manager(AccessControl accessControl) {
    ServerCertificate own = accessControl.certificate();
    var store = new MemoryCertificateStore();
    try {
      store.set(
          NodeIds.RsaSha256ApplicationCertificateType,
          new CertificateStore.Entry(
              own.keys().getPrivate(), own.chain().toArray(X509Certificate[]::new)));
    } catch (Exception impossible) {
      throw new IllegalStateException(impossible);
    }
    var noFactory =
        new RsaSha256CertificateFactory() {
          @Override
          protected X509Certificate[] createRsaSha256CertificateChain(KeyPair keys) {
            throw new UnsupportedOperationException(
                "the certificate is replaced in the configuration");
          }
        };
    return new DefaultCertificateManager(
        new MemoryCertificateQuarantine(),
        new DefaultApplicationGroup(
            new MemoryTrustListManager(),
            store,
            noFactory,
            (chain, uri, hostnames) -> validate(accessControl.securityData().trust(), chain, uri)));
  }

  /** The URI is null while the channel is opened, and known when the session is made. */
  private static void validate(TrustLists trust, List<X509Certificate> chain, @Nullable String uri)
      throws UaException {
    TrustLists.Refusal refusal;
    try {
      refusal = trust.knock(chain).orElse(null);
    } catch (HostException failure) {
      log.error("A client was refused: {}", failure.getMessage());
      throw new UaException(StatusCodes.Bad_SecurityChecksFailed);
    }
    if (refusal != null) {
      // A client is not told whether it is unknown or revoked (OPC 10000-4, 6.1.3).
      throw new UaException(
          refusal.kind() == TrustLists.Refusal.Kind.UNTIMELY
              ? StatusCodes.Bad_CertificateTimeInvalid
              : StatusCodes.Bad_SecurityChecksFailed);
    }
    if (uri != null) {
      try {
        CertificateValidationUtil.checkApplicationUri(chain.get(0), uri);
      } catch (UaException another) {
        log.warn(
            "The client {} was refused: its certificate {} does not name that application URI",
            uri,
            Certificates.thumbprint(chain.get(0)));
        throw another;
      }
    }
  }
}
