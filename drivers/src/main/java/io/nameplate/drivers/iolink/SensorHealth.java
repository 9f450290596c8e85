package io.nameplate.drivers.iolink;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Health;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.Status;
import io.nameplate.packages.iodd.Iodd;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.iolink.IsduIndex;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A sensor's health from its device status, with its pending events as the reasons. */
final class SensorHealth {
  /** By the value of index 36. */
  private static final List<Health.State> STATES =
      List.of(
          Health.State.NORMAL,
          Health.State.MAINTENANCE_REQUIRED,
          Health.State.OFF_SPEC,
          Health.State.CHECK_FUNCTION,
          Health.State.FAILURE);

  private static final List<String> STATE_TEXTS =
      List.of(
          "",
          "that it requires maintenance",
          "that it is out of specification",
          "a functional check",
          "a failure");

  private static final int EVENT_BYTES = 3;
  private static final int WARNING = 2;
  private static final int ERROR = 3;

  private record Event(int type, int code) {}

  private final DeviceChannel channel;
  private final DeviceChannel.Priority priority;
  private final @Nullable Iodd iodd;

  SensorHealth(ConnectedDevice device, DeviceChannel.Priority priority) {
    this.priority = priority;
    channel = device.channel();
    iodd = Iodd.of(device.description()).orElse(null);
  }

  /** The events are read only if they can add something, since each read is a round trip. */
  CompletableFuture<Optional<Health>> read() {
    if (iodd != null && !iodd.hasStatus()) {
      return byEventsAlone();
    }
    return ask(IsduIndex.DEVICE_STATUS)
        .thenCompose(
            outcome -> {
              Bytes data = dataOf(outcome);
              if (data == null) {
                return isAbsent(outcome)
                    ? byEventsAlone()
                    : completedFuture(Health.unknown("the device status", Status.of(outcome)));
              }
              if (data.size() != 1 || data.get(0) >= STATES.size()) {
                return unknown(
                    "the device status is "
                        + (data.isEmpty() ? "empty" : data)
                        + ", which has no meaning");
              }
              int status = data.get(0);
              if (status == 0 || !hasEvents()) {
                return completedFuture(Optional.of(healthOf(status, List.of())));
              }
              return ask(IsduIndex.DETAILED_STATUS)
                  .thenApply(
                      events ->
                          Optional.of(
                              healthOf(
                                  status,
                                  eventsIn(requireNonNullElse(dataOf(events), Bytes.EMPTY)))));
            });
  }

  private CompletableFuture<Optional<Health>> byEventsAlone() {
    String none = "the sensor has no device status";
    if (!hasEvents()) {
      return unknown(none);
    }
    return ask(IsduIndex.DETAILED_STATUS)
        .thenCompose(
            outcome -> {
              Bytes data = dataOf(outcome);
              if (data == null) {
                return isAbsent(outcome)
                    ? unknown(none)
                    : completedFuture(Health.unknown("the list of events", Status.of(outcome)));
              }
              List<Event> events = eventsIn(data);
              int worst = events.stream().mapToInt(Event::type).max().orElse(0);
              Health.State state =
                  worst == ERROR
                      ? Health.State.FAILURE
                      : worst == WARNING ? Health.State.OFF_SPEC : Health.State.NORMAL;
              return completedFuture(Optional.of(healthOf(STATES.indexOf(state), events)));
            });
  }

  private Health healthOf(int status, List<Event> events) {
    List<String> reasons = events.stream().map(this::textOf).distinct().toList();
    return new Health(
        STATES.get(status),
        status == 0
            ? List.of()
            : reasons.isEmpty()
                ? List.of("the sensor reports " + STATE_TEXTS.get(status))
                : reasons);
  }

  private String textOf(Event event) {
    Label label = iodd == null ? null : iodd.events().get(event.code);
    String code = "event 0x%04X".formatted(event.code);
    return label == null || label.isEmpty() ? code : label.text() + " (" + code + ")";
  }

  private static List<Event> eventsIn(Bytes data) {
    List<Event> events = new ArrayList<>();
    for (ByteReader in = data.reader(ByteOrder.BIG_ENDIAN); in.remaining() >= EVENT_BYTES; ) {
      Event event = new Event((in.u8() >> 4) & 3, in.u16());
      if (event.type != 0 || event.code != 0) {
        events.add(event);
      }
    }
    return events;
  }

  private boolean hasEvents() {
    return iodd == null || iodd.hasEvents();
  }

  private CompletableFuture<Outcome> ask(int index) {
    return channel
        .read(
            List.of(new DeviceChannel.Read(IsduIndex.read(index), DeviceChannel.Read.UNKNOWN)),
            priority)
        .thenApply(all -> all.get(0));
  }

  private static @Nullable Bytes dataOf(Outcome outcome) {
    return outcome instanceof Outcome.Answered answered
            && answered.reply().deviceStatus().isSuccess()
        ? answered.reply().data()
        : null;
  }

  private static boolean isAbsent(Outcome outcome) {
    return outcome instanceof Outcome.Answered answered
        && answered.reply().deviceStatus().cause() == DeviceStatus.Cause.NOT_FOUND;
  }

  private static CompletableFuture<Optional<Health>> unknown(String why) {
    return completedFuture(Optional.of(new Health(Health.State.UNKNOWN, List.of(why))));
  }
}
