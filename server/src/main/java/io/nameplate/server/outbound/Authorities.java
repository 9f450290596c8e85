package io.nameplate.server.outbound;

import io.nameplate.host.HostException;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.config.NotifyEntry;
import io.nameplate.server.security.Certificates;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import javax.net.ssl.TrustManagerFactory;

/** The authorities whose certificates are trusted when Nameplate connects to another server. */
public final class Authorities {
  private Authorities() {}

  /** Those of the file and no others, or a {@link ConfigurationException}. */
  public static TrustManagerFactory of(NotifyEntry.TrustFile trust) {
    try {
      KeyStore authorities = KeyStore.getInstance(KeyStore.getDefaultType());
      authorities.load(null, null);
      for (X509Certificate each : Certificates.read(trust.path())) {
        authorities.setCertificateEntry(Certificates.thumbprint(each), each);
      }
      TrustManagerFactory managers = TrustManagerFactory.getInstance("PKIX");
      managers.init(authorities);
      return managers;
    } catch (GeneralSecurityException | IOException | HostException unusable) {
      throw new ConfigurationException(trust.origin() + ": " + unusable.getMessage());
    }
  }
}
