package io.nameplate.server.security;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.PrivateFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.validation.CertificateValidationUtil;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which OPC UA client programs may connect. The lists are folders of files, so a change holds at
 * once, whoever made it. Only an administrator lists or changes them, and each change is audited.
 */
public final class TrustLists {
  /** Older ones make way, so that unknown clients cannot fill the disk. */
  static final int MOST_WAITING = 100;

  private static final Logger log = LoggerFactory.getLogger(TrustLists.class);
  private static final int SHORTEST_PREFIX = 8;
  private static final Duration REPEAT_AFTER = Duration.ofMinutes(10);

  /** Where a certificate stands. */
  public enum State {
    /** Its client knocked, and was refused as unknown. */
    WAITING,
    TRUSTED,
    /** Refused, even if a trusted authority issued it. */
    REJECTED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A certificate on one of the lists. Its texts are an unknown client's.
   *
   * @param applicationUri empty if it names none
   * @param since when it came onto its list
   * @param fault why it is refused even if trusted, such as "expired on 2025-01-31"; else empty
   */
  public record Entry(
      String thumbprint,
      State state,
      String subject,
      String applicationUri,
      Instant expires,
      Instant since,
      String fault) {
    /** One line, such as "Now trusted: 3F2A… (CN=UaExpert)". */
    public String summary() {
      return "Now "
          + state
          + ": "
          + thumbprint
          + " ("
          + subject
          + ")"
          + (state == State.TRUSTED && !fault.isEmpty() ? ", but it " + fault : "");
    }
  }

  /** Why a certificate is refused, in words that follow its name. */
  public record Refusal(Kind kind, String why) {
    /** What a client may be told. */
    public enum Kind {
      UNKNOWN,
      UNTIMELY,
      FORBIDDEN
    }
  }

  private final AccountStore accountStore;
  private final UnaryOperator<String> command;
  private final Map<State, PkiFolder<X509Certificate>> lists = new EnumMap<>(State.class);
  private final PkiFolder<X509Certificate> issuers;
  private final Revocations revocations;
  private final Map<String, Instant> told = new LinkedHashMap<>();

  TrustLists(Path folder, AccountStore accountStore, UnaryOperator<String> command) {
    this.accountStore = accountStore;
    this.command = command;
    try {
      PrivateFiles.folder(folder);
    } catch (IOException failure) {
      throw new HostException("cannot use " + folder + ": " + PrivateFiles.cause(failure), failure);
    }
    lists.put(
        State.WAITING, new PkiFolder<>(folder.resolve("waiting"), Certificates::certificatesIn));
    lists.put(
        State.TRUSTED, new PkiFolder<>(folder.resolve("trusted"), Certificates::certificatesIn));
    lists.put(
        State.REJECTED, new PkiFolder<>(folder.resolve("rejected"), Certificates::certificatesIn));
    issuers = new PkiFolder<>(folder.resolve("issuers"), Certificates::certificatesIn);
    revocations = new Revocations(folder.resolve("crl"));
  }

  /** The waiting ones first, then the trusted and the rejected. */
  public List<Entry> list(Actor actor) {
    HostException.require(actor.may(Role.ADMINISTRATOR));
    return lists.keySet().stream()
        .flatMap(
            state ->
                list(state).items().stream().map(item -> entry(item.value(), state, item.since())))
        .toList();
  }

  /**
   * Trusts a waiting or rejected certificate, named by its thumbprint or the first 8 or more
   * digits.
   */
  public Entry accept(Actor actor, String thumbprint) {
    return move(actor, thumbprint, State.TRUSTED);
  }

  /** Refuses a waiting or trusted certificate from now on, and so ends its client's sessions. */
  public Entry reject(Actor actor, String thumbprint) {
    return move(actor, thumbprint, State.REJECTED);
  }

  /**
   * Trusts the certificates, of clients or authorities, in a DER or PEM file, and takes its
   * revocation lists.
   *
   * @return a line for each
   */
  public List<String> add(Actor actor, Path file) {
    accountStore.requireAdministrator(
        actor, accountStore.entry(actor, AuditEntry.Action.TRUST, file.toString(), ""));
    byte[] content = Certificates.bytes(file);
    List<String> lines = new ArrayList<>();
    for (X509Certificate certificate : Certificates.certificatesIn(content)) {
      lines.add(move(actor, certificate, State.TRUSTED).summary());
    }
    for (X509CRL list : Certificates.revocationListsIn(content)) {
      String name = "the revocation list of " + list.getIssuerX500Principal();
      accountStore.change(
          sql -> {
            revocations.add(list);
            return accountStore.entry(
                actor, AuditEntry.Action.TRUST, file.toString(), "added " + name);
          });
      lines.add("Added " + name);
    }
    if (lines.isEmpty()) {
      throw new HostException(
          file + " holds no X.509 certificate or revocation list in DER or PEM");
    }
    return lines;
  }

  /**
   * Judges a client that connects. An unknown one is put on the waiting list, and the log says what
   * to do.
   */
  public Optional<Refusal> knock(List<X509Certificate> chain) {
    Optional<Refusal> refusal = judge(chain);
    refusal.ifPresent(why -> report(chain.get(0), why));
    return refusal;
  }

  /** Why a client with this certificate, followed by any of its issuers, is refused. */
  public Optional<Refusal> judge(List<X509Certificate> chain) {
    X509Certificate own = chain.get(0);
    Optional<Refusal> fault = fault(own);
    List<X509Certificate> trusted = list(State.TRUSTED).values();
    if (fault.isPresent()) {
      return fault;
    }
    if (!Certificates.hasFitKey(own)) {
      return forbidden("has no RSA key of 2048 to 4096 bits");
    }
    boolean named = trusted.contains(own);
    List<X509Certificate> authorities = authorities(chain, trusted);
    for (X509Certificate authority : authorities) {
      String issued = "was issued under '" + Certificates.subject(authority) + "', ";
      Optional<Refusal> its = fault(authority);
      if (its.isPresent()) {
        return forbidden(issued + "which " + its.get().why());
      }
      // Also what keeps an accepted client, whose certificate can sign others, from vouching for
      // them.
      if (!named && !revocations.hasListOf(authority)) {
        return Optional.of(
            new Refusal(
                Refusal.Kind.UNKNOWN,
                issued
                    + "whose revocation list is missing ("
                    + command.apply("trust add FILE")
                    + ")"));
      }
    }
    return named || !authorities.isEmpty()
        ? Optional.empty()
        : Optional.of(new Refusal(Refusal.Kind.UNKNOWN, "is not trusted"));
  }

  /** What speaks against a certificate, whoever trusts it, in words that follow its name. */
  public Optional<String> faultOf(X509Certificate certificate) {
    return fault(certificate).map(Refusal::why);
  }

  /** Logs each revocation list that its authority should have replaced by now. */
  public void warnOfOldLists() {
    revocations.warnOfOld(accountStore.now());
  }

  private Optional<Refusal> fault(X509Certificate certificate) {
    return list(State.REJECTED).values().contains(certificate)
        ? forbidden("was rejected")
        : flaw(certificate);
  }

  private Optional<Refusal> flaw(X509Certificate certificate) {
    return revocations
        .against(certificate)
        .flatMap(TrustLists::forbidden)
        .or(
            () ->
                Certificates.untimely(certificate, accountStore.now())
                    .map(why -> new Refusal(Refusal.Kind.UNTIMELY, why)));
  }

  /**
   * The issuers up to the root, if the way passes a trusted certificate. Milo's own validation is
   * not used beyond this: it passes over revocation lists, and may fetch others from the network.
   */
  private List<X509Certificate> authorities(
      List<X509Certificate> chain, List<X509Certificate> trusted) {
    if (Certificates.isSelfIssued(chain.get(0))) {
      return List.of();
    }
    try {
      var path = CertificateValidationUtil.buildTrustedCertPath(chain, trusted, issuers.values());
      return Stream.concat(
              path.getCertPath().getCertificates().stream()
                  .skip(1)
                  .map(X509Certificate.class::cast),
              Stream.of(path.getTrustAnchor().getTrustedCert()))
          .toList();
    } catch (UaException noWay) {
      return List.of();
    }
  }

  private synchronized void report(X509Certificate certificate, Refusal refusal) {
    String thumbprint = Certificates.thumbprint(certificate);
    boolean unknown = refusal.kind() == Refusal.Kind.UNKNOWN;
    PkiFolder<X509Certificate> waiting = list(State.WAITING);
    if (unknown && !waiting.values().contains(certificate)) {
      waiting.items().stream()
          .limit(Math.max(0, waiting.items().size() + 1 - MOST_WAITING))
          .forEach(item -> waiting.delete(item.file()));
      put(waiting, certificate);
    }
    // Clients retry every few seconds.
    told.values().removeIf(time -> time.plus(REPEAT_AFTER).isBefore(accountStore.now()));
    if (told.size() < MOST_WAITING
        && told.putIfAbsent(thumbprint + refusal.why(), accountStore.now()) == null) {
      String subject = Certificates.subject(certificate);
      log.warn(
          "The client '{}' was refused: its certificate {}",
          subject,
          unknown
              ? refusal.why()
                  + ". To admit it, type: "
                  + command.apply("trust accept " + thumbprint)
              : thumbprint + " " + refusal.why());
      accountStore.note(
          new AuditEntry(
              0,
              accountStore.now(),
              "",
              "opcua",
              AuditEntry.Action.TRUST,
              "",
              thumbprint,
              null,
              null,
              AuditEntry.Outcome.REFUSED,
              "the certificate of '" + subject + "' " + refusal.why()));
    }
  }

  private Entry move(Actor actor, String thumbprint, State to) {
    accountStore.requireAdministrator(
        actor, accountStore.entry(actor, AuditEntry.Action.TRUST, thumbprint, ""));
    String digits = thumbprint.replaceAll("[\\s:]", "").toUpperCase(Locale.ROOT);
    if (digits.length() < SHORTEST_PREFIX || !digits.matches("[0-9A-F]+")) {
      throw new HostException(
          "'"
              + thumbprint
              + "' is not a thumbprint, or its first "
              + SHORTEST_PREFIX
              + " or more hex digits");
    }
    List<X509Certificate> found =
        lists.values().stream()
            .flatMap(list -> list.values().stream())
            .filter(each -> Certificates.thumbprint(each).startsWith(digits))
            .distinct()
            .toList();
    if (found.isEmpty()) {
      throw new HostException(Status.Code.NOT_FOUND, "no certificate has the thumbprint " + digits);
    }
    if (found.size() > 1) {
      throw new HostException("several thumbprints start with " + digits + "; give all 40 digits");
    }
    return move(actor, found.get(0), to);
  }

  private Entry move(Actor actor, X509Certificate certificate, State to) {
    Entry moved = entry(certificate, to, accountStore.now());
    accountStore.change(
        sql -> {
          put(list(to), certificate);
          lists.keySet().stream()
              .filter(state -> state != to)
              .forEach(state -> remove(list(state), certificate));
          return accountStore
              .entry(actor, AuditEntry.Action.TRUST, moved.thumbprint(), moved.subject())
              .values(null, to.toString());
        });
    return moved;
  }

  /** A file may hold others too, which stay. */
  private static void remove(PkiFolder<X509Certificate> list, X509Certificate certificate) {
    List<PkiFolder.Item<X509Certificate>> items = list.items();
    for (PkiFolder.Item<X509Certificate> item : items) {
      if (item.value().equals(certificate)) {
        items.stream()
            .filter(other -> other.file().equals(item.file()) && !other.value().equals(certificate))
            .forEach(other -> put(list, other.value()));
        list.delete(item.file());
      }
    }
  }

  private static void put(PkiFolder<X509Certificate> list, X509Certificate certificate) {
    list.put(Certificates.thumbprint(certificate) + ".der", Certificates.der(certificate));
  }

  private Entry entry(X509Certificate certificate, State state, Instant since) {
    return new Entry(
        Certificates.thumbprint(certificate),
        state,
        Certificates.subject(certificate),
        CertificateUtil.getSanUri(certificate).orElse(""),
        Certificates.expiry(certificate),
        since,
        flaw(certificate).map(Refusal::why).orElse(""));
  }

  private PkiFolder<X509Certificate> list(State state) {
    return requireNonNull(lists.get(state));
  }

  private static Optional<Refusal> forbidden(String why) {
    return Optional.of(new Refusal(Refusal.Kind.FORBIDDEN, why));
  }
}
