package io.nameplate.server.notify;

import io.nameplate.edd.source.SourceText;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Why a message did not arrive, in words. It keeps no cause, since that may quote a secret. */
final class NotDelivered extends Exception {
  private static final int MAX_CAUSES = 10;
  private final boolean tooLarge;

  NotDelivered(String why) {
    this(why, false);
  }

  NotDelivered(String why, boolean tooLarge) {
    super(SourceText.printable(why), null, false, false);
    this.tooLarge = tooLarge;
  }

  static NotDelivered after(Duration limit) {
    return new NotDelivered("it did not answer within " + limit.toSeconds() + " s");
  }

  /** For a failure of the network or of TLS, or else with the words given. */
  static NotDelivered of(Throwable failure, String otherwise) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES).toList();
    Predicate<Class<?>> among = type -> causes.stream().anyMatch(type::isInstance);
    String deepest = String.valueOf(causes.get(causes.size() - 1).getMessage());
    if (among.test(UnknownHostException.class) || among.test(UnresolvedAddressException.class)) {
      return new NotDelivered("its host name is not known");
    }
    if (among.test(CertificateException.class)) {
      return new NotDelivered(
          "its certificate is not trusted ("
              + deepest
              + "); check the host name, and give a plant's own authority under 'trust'");
    }
    if (among.test(SSLException.class)) {
      return new NotDelivered("TLS failed (" + deepest + ")");
    }
    if (among.test(ConnectException.class) || among.test(NoRouteToHostException.class)) {
      return new NotDelivered("no connection could be made");
    }
    return new NotDelivered(otherwise);
  }

  String why() {
    return String.valueOf(getMessage());
  }

  /** Whether a message with fewer notices may get through. */
  boolean isTooLarge() {
    return tooLarge;
  }
}
