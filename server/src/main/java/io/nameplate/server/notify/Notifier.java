package io.nameplate.server.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.NoticeCursor;
import io.nameplate.host.write.PeerAnswer;
import io.nameplate.server.config.NotifyEntry;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a plant's notices. Each receiver has a thread, so that a slow one delays no other. */
public final class Notifier implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Notifier.class);
  private static final Duration EXCHANGE_LIMIT = Duration.ofSeconds(20);
  private static final long STEP_MILLIS = 500;

  private final Plant plant;
  private final BooleanSupplier maySend;
  private final List<Receiver> receivers;
  private final Set<Receiver> onTrial = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(new DefaultThreadFactory("nameplate-notify", true));

  /** How a trial ended, with a sentence that says so. */
  public record Trial(boolean delivered, String text) {}

  private Notifier(Plant plant, BooleanSupplier maySend, List<Receiver> receivers) {
    this.plant = plant;
    this.maySend = maySend;
    this.receivers = List.copyOf(receivers);
  }

  /** Reads the files that an entry names, or throws {@link ConfigurationException}. */
  public static void check(NotifyEntry entry) {
    Couriers.of(entry, EXCHANGE_LIMIT).close();
  }

  /**
   * Throws as {@link #check} does.
   *
   * @param maySend while it gives false, notices wait, or are passed over if the peer sends them
   */
  public static Notifier start(Plant plant, List<NotifyEntry> entries, BooleanSupplier maySend) {
    List<Courier> couriers =
        entries.stream().map(entry -> Couriers.of(entry, EXCHANGE_LIMIT)).toList();
    List<String> keys = keys(couriers);
    Map<String, NoticeCursor> cursors = plant.care().notices().register(keys);
    long began = System.nanoTime();
    Receiver.Surroundings around =
        new Receiver.Surroundings(
            plant.care().notices(),
            plant.care().attention(),
            maySend,
            () ->
                plant
                    .pair()
                    .map(role -> role.peer().state())
                    .filter(
                        state ->
                            state == PeerAnswer.State.PRIMARY || state == PeerAnswer.State.UNPAIRED)
                    .isPresent(),
            () -> Duration.ofNanos(System.nanoTime() - began));
    List<Receiver> receivers = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      String key = keys.get(i);
      receivers.add(
          new Receiver(
              i + 1,
              entries.get(i),
              couriers.get(i),
              key,
              Objects.requireNonNull(cursors.get(key)),
              around));
    }
    Notifier notifier = new Notifier(plant, maySend, receivers);
    receivers.forEach(each -> notifier.threads.execute(() -> notifier.serve(each)));
    return notifier;
  }

  public List<ReceiverState> states() {
    return receivers.stream().map(Receiver::state).toList();
  }

  /** Sends a message now, whatever waits. A refusal fails with a {@link HostException}. */
  public CompletableFuture<Trial> trial(Actor actor, long number) {
    AuditTrail audit = plant.audit();
    Receiver receiver =
        number < 1 || number > receivers.size() ? null : receivers.get((int) number - 1);
    AuditEntry entry =
        audit.entry(
            actor,
            AuditEntry.Action.TRIAL_NOTICE,
            "",
            receiver == null ? "receiver " + number : receiver.title());
    Status right = actor.may(Role.ADMINISTRATOR);
    if (!right.isGood()) {
      return audit.refuse(entry, right);
    }
    if (receiver == null) {
      return failedFuture(
          new HostException(Status.of(Status.Code.NOT_FOUND, "there is no receiver " + number)));
    }
    if (!maySend.getAsBoolean()) {
      return audit.refuse(
          entry, Status.of(Status.Code.DENIED, "this server sends no notices at present"));
    }
    if (!onTrial.add(receiver)) {
      return audit.refuse(
          entry, Status.of(Status.Code.BUSY, "a trial to this receiver is still under way"));
    }
    return CompletableFuture.supplyAsync(() -> sendTrial(receiver, actor), threads)
        .whenComplete((trial, bug) -> onTrial.remove(receiver))
        .thenCompose(
            trial ->
                audit
                    .record(
                        List.of(
                            entry.ended(
                                trial.delivered()
                                    ? AuditEntry.Outcome.DONE
                                    : AuditEntry.Outcome.FAILED,
                                trial.text())))
                    .thenApply(stored -> trial));
  }

  /** A message that is under way is broken off, and sent again after the next start. */
  @Override
  public void close() {
    threads.shutdownNow();
    receivers.forEach(Receiver::close);
    try {
      threads.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Digests, since an identity may be secret. Entries with the same one are counted. */
  private static List<String> keys(List<Courier> couriers) {
    Map<String, Integer> counts = new HashMap<>();
    List<String> keys = new ArrayList<>();
    for (Courier courier : couriers) {
      int count = counts.merge(courier.identity(), 1, Integer::sum);
      keys.add(
          UUID.nameUUIDFromBytes((count + " " + courier.identity()).getBytes(UTF_8)).toString());
    }
    return keys;
  }

  private static Trial sendTrial(Receiver receiver, Actor actor) {
    try {
      String missed =
          receiver.trial(
              "This is a trial, sent by "
                  + (actor.user().isEmpty() ? "an administrator" : actor.user())
                  + ". Notices will arrive here.");
      return missed.isEmpty()
          ? new Trial(true, "The trial was accepted. Check that it has arrived.")
          : new Trial(false, "The trial did not reach everybody: " + missed + ".");
    } catch (NotDelivered failure) {
      return new Trial(false, "The trial was not delivered: " + failure.why() + ".");
    }
  }

  private void serve(Receiver receiver) {
    boolean failing = false;
    while (!threads.isShutdown()) {
      try {
        Thread.sleep(STEP_MILLIS);
        receiver.step();
        failing = false;
      } catch (InterruptedException stopping) {
        return;
      } catch (RuntimeException failure) {
        if (!failing && !threads.isShutdown()) {
          log.error("{}: its notices cannot be read or marked as sent", receiver.title(), failure);
        }
        failing = true;
      }
    }
  }
}
