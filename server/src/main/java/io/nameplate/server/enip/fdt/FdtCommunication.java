package io.nameplate.server.enip.fdt;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.CommunicationRelation;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.write.RawAccess;
import io.nameplate.server.fdt.ElementWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.net.Discovered;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Answers the communication documents of clause 10. Each request goes through {@link RawAccess}.
 */
public final class FdtCommunication {
  private static final Duration IDLE = Duration.ofMinutes(10);
  private static final int MAX_REFERENCES = 4096;

  private final Plant plant;
  private final InstantSource clock;
  private final Map<String, Open> references = new ConcurrentHashMap<>();

  /** What a communicationReference stands for. Its fields are guarded by itself. */
  private static final class Open {
    final String session;
    final CommunicationRelation relation;
    volatile Instant used;
    @Nullable RequestSequence sequence;

    Open(String session, CommunicationRelation relation, Instant used) {
      this.session = session;
      this.relation = relation;
      this.used = used;
    }
  }

  public FdtCommunication(Plant plant, InstantSource clock) {
    this.plant = plant;
    this.clock = clock;
  }

  /**
   * The answer to a document, or nothing where FDT has none. Throws {@link HostException} for a
   * faulty document and a lack of rights; all else is an {@code fdt:CommunicationError}.
   */
  public CompletableFuture<Optional<String>> answer(Actor actor, String document) {
    HostException.require(actor.may(Role.ENGINEER));
    // HTTP does not tell when a client has gone.
    Instant oldest = clock.instant().minus(IDLE);
    references.values().removeIf(open -> open.used.isBefore(oldest));
    try {
      RequestElement request = RequestElement.of(document);
      return request.name().equals("ConnectRequest")
          ? connect(actor, request)
          : within(actor, request);
    } catch (IllegalArgumentException fault) {
      spoilSequence(actor, document);
      throw new HostException(String.valueOf(fault.getMessage()), fault);
    } catch (HostException refused) {
      if (refused.status().code() == Status.Code.INVALID) {
        spoilSequence(actor, document);
        throw refused;
      }
      return completedFuture(document(FdtAnswer.error(refused.status())));
    }
  }

  static FdtAnswer outcome(String reference, RawAccess.Result result) {
    CipReply reply = (CipReply) result.reply();
    return reply == null ? FdtAnswer.error(result.status()) : FdtAnswer.of(reference, reply);
  }

  /**
   * A faulty document may have been a step of a sequence, whose other steps must not run without
   * it.
   */
  private void spoilSequence(Actor actor, String document) {
    String text = document.toLowerCase(Locale.ROOT);
    references.forEach(
        (reference, open) -> {
          synchronized (open) {
            if (open.session.equals(actor.session()) && text.contains(reference)) {
              if (open.sequence == null && text.contains("sequencebegin")) {
                open.sequence = new RequestSequence(0, 0);
              }
              Optional.ofNullable(open.sequence).ifPresent(RequestSequence::spoil);
            }
          }
        });
  }

  private CompletableFuture<Optional<String>> connect(Actor actor, RequestElement request) {
    CipElements.NodeAddress at = CipElements.addressOf(request.get("CIPPath"));
    CommunicationRelation relation =
        CommunicationRelation.open(plant, actor, at.address(), at.route());
    if (references.values().stream().filter(open -> open.session.equals(actor.session())).count()
        >= MAX_REFERENCES) {
      throw new HostException(
          Status.Code.OVERLOADED,
          "a login or token has at most " + MAX_REFERENCES + " communication references");
    }
    Device device = relation.device();
    return FdtExport.statusOf(device)
        .thenApply(
            status -> {
              Discovered seen = FdtExport.discovered(device);
              if (status.isEmpty() || seen == null) {
                return document(
                    FdtAnswer.error("noConnection", device.name() + " does not tell its status"));
              }
              String reference = UUID.randomUUID().toString();
              references.put(reference, new Open(actor.session(), relation, clock.instant()));
              return document(
                  fdt ->
                      CipElements.device(
                          fdt.add("ConnectResponse", "communicationReference", reference),
                          seen,
                          status.get()));
            });
  }

  private CompletableFuture<Optional<String>> within(Actor actor, RequestElement request) {
    String reference =
        request.text("communicationReference").toLowerCase(Locale.ROOT).replaceAll("[{}]", "");
    Open open = references.get(reference);
    if (open == null || !open.session.equals(actor.session())) {
      return completedFuture(
          document(
              FdtAnswer.error(
                  "invalidCommunicationReference",
                  "this login or token has no such communication reference")));
    }
    synchronized (open) {
      open.used = clock.instant();
      RequestSequence sequence = open.sequence;
      switch (request.name()) {
        case "DataExchangeRequest" -> {
          if (sequence == null) {
            return send(actor, open, requestOf(request))
                .thenApply(result -> document(outcome(reference, result)));
          }
          sequence.add(requestOf(request));
        }
        case "SequenceBegin" -> {
          if (sequence != null && sequence.isRunning()) {
            throw new HostException(Status.Code.BUSY, "a sequence is running");
          }
          open.sequence = RequestSequence.of(request);
        }
        case "SequenceEnd" -> begun(sequence).end();
        case "SequenceStart" -> {
          return start(actor, reference, open);
        }
        default -> {
          references.remove(reference);
          Optional.ofNullable(sequence).ifPresent(RequestSequence::abort);
          if (request.name().equals("DisconnectRequest")) {
            return completedFuture(
                document(
                    fdt -> fdt.add("DisconnectResponse", "communicationReference", reference)));
          }
        }
      }
      return completedFuture(Optional.empty());
    }
  }

  private static CompletableFuture<Optional<String>> start(
      Actor actor, String reference, Open open) {
    return begun(open.sequence)
        .start(reference, request -> send(actor, open, request))
        .thenApply(
            outcomes -> {
              synchronized (open) {
                open.sequence = null;
              }
              ElementWriter list = ElementWriter.list(CipProfile.COMMUNICATION);
              outcomes.forEach(outcome -> outcome.addTo(list.add("FDT")));
              return Optional.of(list.text());
            });
  }

  private static CompletableFuture<RawAccess.Result> send(
      Actor actor, Open open, CipRequest request) {
    try {
      return open.relation.device().raw().send(actor, request);
    } catch (HostException gone) {
      return completedFuture(new RawAccess.Result(gone.status(), null));
    }
  }

  private static RequestSequence begun(@Nullable RequestSequence sequence) {
    if (sequence == null) {
      throw new IllegalArgumentException("there has been no SequenceBegin");
    }
    return sequence;
  }

  private static CipRequest requestOf(RequestElement request) {
    Bytes data =
        request.find("CommunicationData").map(each -> each.bytes("byteArray")).orElse(Bytes.EMPTY);
    if (data.size() > 0xFFFF) {
      throw new IllegalArgumentException("a byteArray has at most 65535 bytes");
    }
    return new CipRequest(
        (int) request.number("serviceCode", CipService.REPLY - 1),
        CipElements.pathOf(request.get("CIPObjectAddress")),
        data);
  }

  private static Optional<String> document(FdtAnswer outcome) {
    ElementWriter fdt = ElementWriter.root(CipProfile.COMMUNICATION, "FDT");
    outcome.addTo(fdt);
    return Optional.of(fdt.text());
  }
}
