package io.nameplate.server.security;

import static java.util.stream.Collectors.toMap;

import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The revocation lists that an administrator supplied. None is ever fetched. */
final class Revocations {
  private static final Logger log = LoggerFactory.getLogger(Revocations.class);

  private final PkiFolder<X509CRL> lists;

  Revocations(Path folder) {
    lists = new PkiFolder<>(folder, Certificates::revocationListsIn);
  }

  /** Any list counts, however old: a doubt about it must not let a revoked certificate in. */
  Optional<String> against(X509Certificate certificate) {
    if (lists.values().stream().anyMatch(list -> list.isRevoked(certificate))) {
      return Optional.of("is revoked");
    }
    return lists
        .damaged()
        .filter(file -> !Certificates.isSelfIssued(certificate))
        .map(file -> "may be revoked by " + file + ", which cannot be read");
  }

  boolean hasListOf(X509Certificate authority) {
    return lists.values().stream().anyMatch(list -> isSignedBy(list, authority));
  }

  void add(X509CRL list) {
    try {
      lists.put(Certificates.thumbprint(list.getEncoded()) + ".crl", list.getEncoded());
    } catch (GeneralSecurityException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  void warnOfOld(Instant now) {
    lists.values().stream()
        .filter(list -> list.getNextUpdate() != null)
        .collect(
            toMap(
                X509CRL::getIssuerX500Principal,
                list -> list.getNextUpdate().toInstant(),
                BinaryOperator.maxBy(Comparator.<Instant>naturalOrder())))
        .forEach(
            (issuer, due) -> {
              if (due.isBefore(now)) {
                log.warn(
                    "The revocation list of '{}' was due to be replaced on {}, and is still used. Put the new one into {}",
                    issuer,
                    Certificates.day(due),
                    lists.folder());
              }
            });
  }

  private static boolean isSignedBy(X509CRL list, X509Certificate authority) {
    if (!list.getIssuerX500Principal().equals(authority.getSubjectX500Principal())) {
      return false;
    }
    try {
      list.verify(authority.getPublicKey());
      return true;
    } catch (GeneralSecurityException another) {
      return false;
    }
  }
}
