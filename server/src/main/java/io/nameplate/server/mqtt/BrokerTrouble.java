package io.nameplate.server.mqtt;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.nameplate.host.care.Attention;
import io.nameplate.host.store.Matter;
import io.nameplate.server.config.MqttSettings;
import java.time.Duration;

/** Shows how publishing goes, in the metrics and on the list of what needs attention. */
final class BrokerTrouble implements MeterBinder {
  /** So long a loss stays on the list, so that a slow broker is one matter and not hundreds. */
  private static final Duration REMEMBERED = Duration.ofMinutes(1);

  private final Attention attention;
  private final String broker;
  private final BrokerLink link;
  private final Outbox outbox;
  private final Growth dropping = new Growth();
  private final Growth refusing = new Growth();

  private static final class Growth {
    long count;
    long at;

    boolean isRecent(long total, long now) {
      if (total != count) {
        count = total;
        at = now;
      }
      return count > 0 && now - at < REMEMBERED.toNanos();
    }
  }

  BrokerTrouble(Attention attention, MqttSettings.Broker broker, BrokerLink link, Outbox outbox) {
    this.attention = attention;
    this.broker = "the MQTT broker " + broker;
    this.link = link;
    this.outbox = outbox;
  }

  /** On the thread that drives the link. */
  void report(long now) {
    String problem = link.problem();
    report(
        "mqtt",
        problem != null,
        Matter.Severity.WARNING,
        "There is no connection to " + broker + ": " + problem,
        "Check the broker and the key 'mqtt'. The newest messages wait, and Nameplate keeps trying.");
    report(
        "mqtt dropping",
        dropping.isRecent(outbox.dropped(), now),
        Matter.Severity.FAILURE,
        "Messages are being dropped, because " + broker + " is away or too slow",
        "Check the broker and its network, or publish fewer values or at a longer 'sampling'.");
    report(
        "mqtt refused",
        refusing.isRecent(link.refused(), now),
        Matter.Severity.FAILURE,
        "Messages are being refused by " + broker,
        "Check the broker's access rules and limits. The last was for " + link.refusal() + ".");
  }

  private void report(
      String subject, boolean applies, Matter.Severity severity, String text, String advice) {
    attention.reportServer(subject, applies ? new Attention.Finding(severity, text, advice) : null);
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("nameplate.mqtt.connected", () -> link.isConnected() ? 1 : 0)
        .description("1 while connected to the broker")
        .register(registry);
    Gauge.builder("nameplate.mqtt.waiting", outbox::size)
        .description("Data messages in the queue")
        .register(registry);
    Gauge.builder("nameplate.mqtt.waiting.bytes", outbox::bytes)
        .description("Their size")
        .register(registry);
    FunctionCounter.builder("nameplate.mqtt.published", link, BrokerLink::published)
        .description("Data messages that the broker acknowledged")
        .register(registry);
    FunctionCounter.builder("nameplate.mqtt.dropped", outbox, Outbox::dropped)
        .description("Data messages that gave way in a full queue")
        .register(registry);
    FunctionCounter.builder("nameplate.mqtt.refused", link, BrokerLink::refused)
        .description("Messages that the broker refused")
        .register(registry);
    FunctionCounter.builder("nameplate.mqtt.failures", link, BrokerLink::failures)
        .description("Lost connections and failed attempts")
        .register(registry);
  }
}
