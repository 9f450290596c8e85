package io.nameplate.server.outbound;

import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Why another server could not be reached. */
public final class ConnectionFailures {
  private static final int MAX_CAUSES = 10;

  private ConnectionFailures() {}

  /** For a failure of the network or of TLS, or else the words given. */
  public static String inWords(Throwable failure, String otherwise) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES).toList();
    Predicate<Class<?>> among = type -> causes.stream().anyMatch(type::isInstance);
    String deepest = String.valueOf(causes.get(causes.size() - 1).getMessage());
    if (among.test(UnknownHostException.class) || among.test(UnresolvedAddressException.class)) {
      return "its host name is not known";
    }
    if (among.test(CertificateException.class)) {
      return "its certificate is not trusted ("
          + deepest
          + "); check the host name, and give a plant's own authority under 'trust'";
    }
    if (among.test(SSLException.class)) {
      return "TLS failed (" + deepest + ")";
    }
    if (among.test(ConnectException.class) || among.test(NoRouteToHostException.class)) {
      return "no connection could be made";
    }
    return otherwise;
  }
}
