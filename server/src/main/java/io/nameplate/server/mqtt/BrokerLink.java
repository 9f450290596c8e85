package io.nameplate.server.mqtt;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.source.SourceText;
import io.nameplate.server.config.MqttSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a connection to the broker, and sends the status and the outbox over it. One thread drives
 * it; any may read its figures.
 */
final class BrokerLink {
  private static final Logger log = LoggerFactory.getLogger(BrokerLink.class);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

  /** A connection that ends sooner counts as a failed attempt. */
  private static final Duration STEADY = Duration.ofSeconds(10);

  /** A pair shares its status topic, so the primary overwrites what the other server left there. */
  private static final Duration PAIR_STATUS_EVERY = Duration.ofSeconds(2);

  /** What a status promises, which allows for a late timer and a slow broker. */
  private static final Duration PAIR_STATUS_HOLDS = Duration.ofSeconds(10);

  private final MqttSettings settings;
  private final String clientId;
  private final boolean paired;
  private final NetworkMessages messages;
  private final Outbox outbox;
  private final Runnable wake;
  private final Runnable onConnected;

  /** By topic, the metadata that this connection has carried last. */
  private final Map<String, BrokerMessage> metadataSent = new HashMap<>();

  private final AtomicLong published = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();
  private final AtomicLong failures = new AtomicLong();
  private volatile boolean connected;
  private @Nullable BrokerConnection connection;
  private @Nullable String problem;
  private String refusal = "";
  private int failuresInARow;
  private long retryAt = System.nanoTime();
  private long connectedAt;
  private long statusAt;
  private boolean statusDue;

  /** {@code wake} asks, from any thread, for a call of {@link #advance}. */
  BrokerLink(
      MqttSettings settings,
      String clientId,
      boolean paired,
      NetworkMessages messages,
      Outbox outbox,
      Runnable wake,
      Runnable onConnected) {
    this.settings = settings;
    this.clientId = clientId;
    this.paired = paired;
    this.messages = messages;
    this.outbox = outbox;
    this.wake = wake;
    this.onConnected = onConnected;
  }

  /** Does what is due, and waits for nothing. */
  void advance() {
    long now = System.nanoTime();
    BrokerConnection present = connection;
    if (present == null) {
      if (now - retryAt >= 0) {
        connection = new BrokerConnection(settings, wake);
        connection.open(clientId, messages.status(NetworkMessages.State.ERROR), failuresInARow);
      }
      return;
    }
    present.takeAnswers(this::answered);
    String failure = present.failure();
    if (failure != null) {
      lost(present, failure, now);
    } else if (present.isOpen()) {
      if (!connected) {
        opened(now);
      }
      sendStatus(present, now);
      sendData(present);
    }
  }

  /** For a server that has become the standby. The status is the new primary's to set. */
  void withdraw(Duration limit) {
    if (connection != null) {
      connection.disconnect(limit);
    }
    connection = null;
    connected = false;
    problem = null;
    failuresInARow = 0;
    retryAt = System.nanoTime();
    outbox.clear();
  }

  /** Sends what there is room for and says Disabled. Failing that in time, the last will speaks. */
  void stop(Duration limit) throws InterruptedException {
    BrokerConnection present = connection;
    if (present == null) {
      return;
    }
    try {
      long end = System.nanoTime() + limit.toNanos();
      if (present.isOpen() && connected) {
        present.takeAnswers(this::answered);
        sendData(present);
        present.send(messages.status(NetworkMessages.State.DISABLED));
        while (present.isOpen() && !present.unanswered().isEmpty() && System.nanoTime() - end < 0) {
          Thread.sleep(2);
          present.takeAnswers(this::answered);
        }
        if (present.unanswered().isEmpty()) {
          present.disconnect(limit).exceptionally(late -> null).join();
        }
      }
    } finally {
      present.abort();
      connected = false;
    }
  }

  boolean isConnected() {
    return connected;
  }

  /** Why the last attempt failed; null once one has succeeded. */
  @Nullable String problem() {
    return problem;
  }

  /** The topic and the reason of the last message that was refused. */
  String refusal() {
    return refusal;
  }

  long published() {
    return published.get();
  }

  long refused() {
    return refused.get();
  }

  long failures() {
    return failures.get();
  }

  static Duration pauseAfter(int failuresInARow) {
    Duration pause = FIRST_PAUSE.multipliedBy(1L << Math.min(failuresInARow, 10));
    return pause.compareTo(LONGEST_PAUSE) < 0 ? pause : LONGEST_PAUSE;
  }

  private void opened(long now) {
    log.info("Publishing to the MQTT broker {}", settings.broker());
    connected = true;
    connectedAt = now;
    problem = null;
    statusDue = true;
    // A broker that restarted may have lost what it retained.
    metadataSent.clear();
    onConnected.run();
  }

  private void lost(BrokerConnection ended, String why, long now) {
    ended.abort();
    outbox.putBack(ended.unanswered().stream().filter(BrokerMessage::isData).toList());
    if (!why.equals(problem)) {
      log.warn("No connection to the MQTT broker {}: {}", settings.broker(), why);
    }
    if (connected && now - connectedAt >= STEADY.toNanos()) {
      failuresInARow = 0; // It is a matter only if the next attempt fails too.
    } else {
      problem = why;
    }
    retryAt = now + pauseAfter(failuresInARow++).toNanos();
    failures.incrementAndGet();
    connection = null;
    connected = false;
  }

  private void sendStatus(BrokerConnection open, long now) {
    if ((statusDue || (paired && now - statusAt >= PAIR_STATUS_EVERY.toNanos()))
        && open.hasRoom()) {
      statusDue = false;
      statusAt = now;
      Instant time = Instant.now();
      open.send(
          paired
              ? messages.operationalUntil(time, time.plus(PAIR_STATUS_HOLDS))
              : messages.status(NetworkMessages.State.OPERATIONAL));
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void sendData(BrokerConnection open) {
    while (open.hasRoom()) {
      BrokerMessage data = outbox.poll();
      if (data == null) {
        return;
      }
      BrokerMessage metadata = requireNonNull(data.metadata());
      if (metadataSent.put(metadata.topic(), metadata) != metadata) {
        open.send(metadata);
      }
      open.send(data);
    }
    open.awaitAnswer();
  }

  private void answered(BrokerMessage message, @Nullable String whyRefused) {
    if (whyRefused != null) {
      refusal = SourceText.printable(message.topic() + " (" + whyRefused + ")");
      refused.incrementAndGet();
      metadataSent.remove(message.topic());
    } else if (message.isData()) {
      published.incrementAndGet();
    }
  }
}
