package io.nameplate.server.notify;

import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.config.NotifyEntry;
import io.nameplate.server.config.SecretFile;
import io.nameplate.server.config.WebhookUrl;
import io.nameplate.server.outbound.Authorities;
import java.security.GeneralSecurityException;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Makes the courier for an entry of the configuration. */
final class Couriers {
  private Couriers() {}

  /**
   * Reads the entry's files, or throws {@link ConfigurationException}. It contacts nothing.
   *
   * @param limit for one whole exchange
   */
  static Courier of(NotifyEntry entry, Duration limit) {
    SSLContext tls = tls(entry.trust());
    if (entry.destination() instanceof NotifyEntry.Mail mail) {
      if (mail.password() != null) {
        mail.password().read();
      }
      return new MailCourier(
          mail, tls, MailCourier.Encryption.of(mail, entry.trust() != null), limit);
    }
    if (entry.destination() instanceof NotifyEntry.WebhookFile hook) {
      SecretFile file = hook.file();
      file.read(WebhookUrl::parse);
      return new WebhookCourier(
          "webhook in " + file.path().getFileName(),
          "file " + file.path(),
          () -> file.read(WebhookUrl::parse),
          tls,
          limit);
    }
    WebhookUrl url = ((NotifyEntry.Webhook) entry.destination()).url();
    return new WebhookCourier("webhook at " + url, url.secret().toString(), () -> url, tls, limit);
  }

  static SSLContext tls(NotifyEntry.@Nullable TrustFile trust) {
    try {
      if (trust == null) {
        return SSLContext.getDefault();
      }
      SSLContext tls = SSLContext.getInstance("TLS");
      tls.init(null, Authorities.of(trust).getTrustManagers(), null);
      return tls;
    } catch (GeneralSecurityException unusable) {
      throw new ConfigurationException(
          (trust == null ? "notify" : trust.origin()) + ": " + unusable.getMessage());
    }
  }
}
