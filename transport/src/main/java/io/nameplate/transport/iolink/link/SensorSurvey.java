package io.nameplate.transport.iolink.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduIndex;
import io.nameplate.transport.iolink.IsduResult;
import io.nameplate.transport.iolink.IsduResult.Kind;
import io.nameplate.transport.iolink.link.PortQueue.Urgency;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/** Asks a sensor what it is, and later whether it is still that one. */
final class SensorSurvey {
  /** In index 0, counted from 1: the IO-Link revision, the vendor id and the device id. */
  private static final List<Integer> ID_BYTES = List.of(5, 8, 9, 10, 11, 12);

  private static final List<Map.Entry<String, Integer>> TEXTS =
      List.of(
          Map.entry("Manufacturer", IsduIndex.VENDOR_NAME),
          Map.entry("Model", IsduIndex.PRODUCT_NAME),
          Map.entry("ProductCode", IsduIndex.PRODUCT_ID),
          Map.entry("HardwareRevision", IsduIndex.HARDWARE_REVISION),
          Map.entry("SoftwareRevision", IsduIndex.FIRMWARE_REVISION));

  private static final IsduResult EXCHANGED =
      IsduResult.failed(Kind.NO_SENSOR, "another sensor is on the port");

  private final SensorPort port;
  private final Map<String, String> texts = new HashMap<>();
  private boolean asksSingly;
  private Bytes ids = Bytes.EMPTY;
  private String serial = "";

  SensorSurvey(SensorPort port) {
    this.port = port;
  }

  /** Gives the bytes of {@link #ID_BYTES}. Some masters hand out index 0 only a byte at a time. */
  CompletableFuture<IsduResult> ids(Urgency urgency) {
    if (asksSingly) {
      return singly(new ByteWriter(), urgency);
    }
    return port.read(IsduIndex.read(IsduIndex.DIRECT_PARAMETERS), urgency)
        .thenCompose(
            page -> {
              if (page.isDone() && page.data().size() >= ID_BYTES.get(ID_BYTES.size() - 1)) {
                ByteWriter out = new ByteWriter();
                ID_BYTES.forEach(each -> out.u8(page.data().get(each - 1)));
                return completedFuture(plausible(out.toBytes()));
              }
              if (!page.isDone() && !page.isFinalRefusal()) {
                return completedFuture(page);
              }
              return port.read(IsduIndex.read(IsduIndex.VENDOR_NAME), urgency)
                  .thenCompose(
                      name -> {
                        asksSingly = name.isDone();
                        return asksSingly
                            ? singly(new ByteWriter(), urgency)
                            : completedFuture(name);
                      });
            });
  }

  /** After it is done, {@link #identity} holds what it found. */
  CompletableFuture<IsduResult> identify() {
    CompletableFuture<IsduResult> steps =
        then(
            ids(Urgency.POLL),
            found -> {
              ids = found.data();
              return serial(Urgency.FOLLOW_UP);
            });
    steps =
        then(
            steps,
            found -> {
              serial = textOf(found);
              return completedFuture(found);
            });
    for (Map.Entry<String, Integer> each : TEXTS) {
      steps = then(steps, before -> text(each.getKey(), each.getValue()));
    }
    // Otherwise the texts could be another sensor's.
    return then(steps, before -> check(true, Urgency.FOLLOW_UP));
  }

  DeviceIdentity identity() {
    int revision = ids.get(0);
    return new DeviceIdentity(
        Isdu.PROTOCOL,
        (ids.get(1) << 8) | ids.get(2),
        null,
        (ids.get(3) << 16) | (ids.get(4) << 8) | ids.get(5),
        1,
        revision & 0x0F,
        "1." + (revision & 0x0F),
        serial,
        texts.getOrDefault("Model", ""),
        texts);
  }

  /**
   * Done if it is the same sensor. What tells most is asked last, and alone unless the check is
   * {@code full}: the serial number, or the ids of a sensor that has none.
   */
  CompletableFuture<IsduResult> check(boolean full, Urgency urgency) {
    Supplier<CompletableFuture<IsduResult>> sameIds =
        () ->
            ids(urgency)
                .thenApply(
                    now ->
                        now.isDone() && !now.data().equals(ids)
                            ? EXCHANGED
                            : now.isFinalRefusal() ? gone(now) : now);
    Supplier<CompletableFuture<IsduResult>> sameSerial =
        () ->
            serial(urgency)
                .thenApply(now -> !now.isDone() || textOf(now).equals(serial) ? now : EXCHANGED);
    Supplier<CompletableFuture<IsduResult>> last = serial.isEmpty() ? sameIds : sameSerial;
    return full
        ? then((serial.isEmpty() ? sameSerial : sameIds).get(), same -> last.get())
        : last.get();
  }

  private static IsduResult gone(IsduResult refusal) {
    return IsduResult.failed(Kind.NO_SENSOR, "the port gives no ids: " + refusal.status().text());
  }

  private CompletableFuture<IsduResult> singly(ByteWriter found, Urgency urgency) {
    if (found.size() == ID_BYTES.size()) {
      return completedFuture(plausible(found.toBytes()));
    }
    return then(
        port.read(IsduIndex.read(IsduIndex.DIRECT_PARAMETERS, ID_BYTES.get(found.size())), urgency),
        one ->
            one.data().size() == 1
                ? singly(found.bytes(one.data()), urgency)
                : completedFuture(
                    IsduResult.refused(
                        "a byte of index 0 has another length", DeviceStatus.Cause.WRONG_LENGTH)));
  }

  /** No vendor has the id 0, so such a page is a master's own filling for an empty port. */
  private static IsduResult plausible(Bytes ids) {
    return ids.get(1) == 0 && ids.get(2) == 0
        ? IsduResult.failed(Kind.NO_SENSOR, "the port gives no vendor id")
        : IsduResult.done(ids);
  }

  /** Empty for a sensor that has none. One that cannot tell it just now is not taken for such. */
  private CompletableFuture<IsduResult> serial(Urgency urgency) {
    return port.read(IsduIndex.read(IsduIndex.SERIAL_NUMBER), urgency)
        .thenApply(result -> result.isFinalRefusal() ? IsduResult.done(Bytes.EMPTY) : result);
  }

  private CompletableFuture<IsduResult> text(String name, int index) {
    return port.read(IsduIndex.read(index), Urgency.FOLLOW_UP)
        .thenApply(
            result -> {
              if (!textOf(result).isEmpty()) {
                texts.put(name, textOf(result));
              }
              // A sensor that lacks a text is served without; the check that follows finds a lost
              // one.
              return IsduResult.done(Bytes.EMPTY);
            });
  }

  private static String textOf(IsduResult result) {
    String text = new String(result.data().toArray(), UTF_8);
    int end = text.indexOf(0);
    return (end < 0 ? text : text.substring(0, end)).replaceAll("\\p{Cc}", "\uFFFD").strip();
  }

  private static CompletableFuture<IsduResult> then(
      CompletableFuture<IsduResult> first,
      Function<IsduResult, CompletableFuture<IsduResult>> next) {
    return first.thenCompose(
        result -> result.isDone() ? next.apply(result) : completedFuture(result));
  }
}
