package io.nameplate.server.mqtt;

import io.nameplate.server.config.MqttSettings;
import java.time.Instant;
import java.util.UUID;

/** One publisher's topics, the head of its messages, and its status. For one thread. */
final class NetworkMessages {
  static final String WRITER_GROUP = "devices";

  private final MqttSettings settings;
  private final UaJson values = new UaJson();
  private final UUID run = UUID.randomUUID();
  private long count;

  /** The values of PubSubState that a status has. */
  enum State {
    DISABLED(0),
    OPERATIONAL(2),
    ERROR(3);

    final int number;

    State(int number) {
      this.number = number;
    }
  }

  NetworkMessages(MqttSettings settings) {
    this.settings = settings;
  }

  UaJson values() {
    return values;
  }

  String topic(String type) {
    return settings.prefix() + "/json/" + type + "/" + settings.publisherId();
  }

  byte[] encode(String type, UaJson.Members rest) {
    // A random number for each message would cost more than all its values.
    UUID id = new UUID(run.getMostSignificantBits(), run.getLeastSignificantBits() ^ count++);
    return values.object(
        json -> {
          json.writeStringField("MessageId", id.toString());
          json.writeStringField("MessageType", type);
          json.writeStringField("PublisherId", settings.publisherId());
          rest.writeTo(json);
        });
  }

  /** A status that holds until the next. */
  BrokerMessage status(State state) {
    return status(state, json -> json.writeBooleanField("IsCyclic", false));
  }

  /** A status that counts as Error unless it is renewed in time. */
  BrokerMessage operationalUntil(Instant now, Instant next) {
    return status(
        State.OPERATIONAL,
        json -> {
          json.writeFieldName("Timestamp");
          values.time(json, now);
          json.writeBooleanField("IsCyclic", true);
          json.writeFieldName("NextReportTime");
          values.time(json, next);
        });
  }

  private BrokerMessage status(State state, UaJson.Members cycle) {
    return BrokerMessage.retained(
        topic("status"),
        encode(
            "ua-status",
            json -> {
              cycle.writeTo(json);
              json.writeNumberField("Status", state.number);
            }));
  }
}
