package io.nameplate.transport.profinet.link;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.profinet.Im0;
import io.nameplate.transport.profinet.ImFilter;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.NetworkItem;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import io.nameplate.transport.profinet.Uuids;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is plugged into a station, and who each part is. It reads only standard records. */
final class StationSurvey {
  private static final int MAX_APIS = 16;

  private final StationCalls calls;
  private final Runnable changed;
  private List<Long> apis = List.of();
  private List<Submodule> plugged = List.of();
  private long pluggedAt;
  private @Nullable ImFilter filter;
  private @Nullable Identified station;

  /** The station or a module, as it was found. */
  record Identified(SlotContent content, Im0 im0, DeviceIdentity identity) {}

  StationSurvey(StationCalls calls, Runnable changed) {
    this.calls = calls;
    this.changed = changed;
  }

  List<Submodule> plugged() {
    return plugged;
  }

  Identified station() {
    return requireNonNull(station);
  }

  CompletableFuture<Identified> identifyStation() {
    return calls
        .lookUp()
        .thenCompose(found -> optional(RecordAddress.ofApi(0, RecordAddress.APIS)))
        .thenCompose(record -> readPlugged(apisIn(record)))
        .thenCompose(read -> filter())
        .thenCompose(
            known -> {
              List<Submodule> own = SlotContent.belongingTo(0, plugged);
              Submodule carrier =
                  Stream.concat(known.ofDevice().stream(), plugged.stream())
                      .findFirst()
                      .orElse(new Submodule(0, 0, 0, 1, 0));
              return im0(carrier)
                  .thenCompose(
                      im0 ->
                          nameIn(own)
                              .thenApply(
                                  name -> {
                                    SlotContent content =
                                        new SlotContent(
                                            0,
                                            own,
                                            im0.equals(Im0.NONE) ? null : carrier,
                                            im0.supported());
                                    String product =
                                        calls.product().isEmpty() ? im0.orderId() : calls.product();
                                    Identified found =
                                        new Identified(
                                            content,
                                            im0,
                                            content.identity(calls.device(), im0, product, name));
                                    station = found;
                                    calls.watchBootTime();
                                    return found;
                                  }));
            });
  }

  CompletableFuture<Identified> identifyModule(int slot) {
    List<Submodule> own = SlotContent.belongingTo(slot, plugged);
    if (own.isEmpty()) {
      throw new CallException(Failure.NOT_CONNECTED, "slot " + slot + " is empty");
    }
    Submodule head = station().content().imCarrier();
    return filter()
        .thenCompose(
            known -> {
              boolean isTold = !known.own().isEmpty();
              Optional<Submodule> carrier =
                  (isTold ? known.ofSlot(slot) : Optional.of(own.get(0)))
                      .filter(each -> head == null || head.slot() != slot);
              return carrier
                  .map(this::im0)
                  .orElse(completedFuture(Im0.NONE))
                  .thenApply(
                      given -> {
                        // A module with no data of its own answers with the station's.
                        Im0 im0 = isTold || !given.equals(station().im0()) ? given : Im0.NONE;
                        SlotContent content =
                            new SlotContent(
                                slot,
                                own,
                                im0.equals(Im0.NONE) ? null : carrier.orElseThrow(),
                                im0.supported());
                        String product =
                            im0.orderId().isEmpty()
                                ? "Module 0x%X".formatted(own.get(0).moduleIdent())
                                : im0.orderId();
                        return new Identified(
                            content, im0, content.identity(calls.device(), im0, product, null));
                      });
            });
  }

  /** Whether what is plugged was read within this time. */
  boolean isNewerThan(Duration maxAge) {
    return System.nanoTime() - pluggedAt < maxAge.toNanos();
  }

  /** Reads again what is plugged, unless that was done within {@code maxAge}. */
  CompletableFuture<?> refresh(Duration maxAge) {
    return isNewerThan(maxAge) ? completedFuture(null) : readPlugged(apis);
  }

  /** The same, and a controller may have given the station a further API. */
  CompletableFuture<?> refreshWithApis() {
    return apis.isEmpty()
        ? refresh(Duration.ZERO)
        : record(RecordAddress.ofApi(0, RecordAddress.APIS))
            .thenCompose(record -> readPlugged(apisIn(record)));
  }

  /** Whether the I&M0 of a part is still what it was. */
  CompletableFuture<Boolean> isStill(Identified part) {
    Submodule carrier = part.content().imCarrier();
    return carrier == null ? completedFuture(true) : im0(carrier).thenApply(part.im0()::equals);
  }

  /** Whether the station answers at all. The future never fails. */
  CompletableFuture<Boolean> probe() {
    RecordAddress known =
        RecordAddress.ofApi(apis.isEmpty() ? 0 : apis.get(0), RecordAddress.SUBMODULES);
    return calls
        .send(new IoCall.ReadRecord(Uuids.NIL, known), true, calls.timeout().dividedBy(4))
        .handle((result, failure) -> failure == null);
  }

  /** None for an old device, which has only API 0. */
  private static List<Long> apisIn(Optional<Bytes> record) {
    return record.map(Submodule::apisIn).orElse(List.of()).stream().limit(MAX_APIS).toList();
  }

  private CompletableFuture<?> readPlugged(List<Long> listed) {
    long start = System.nanoTime();
    List<Submodule> found = new ArrayList<>();
    CompletableFuture<?> all = completedFuture(null);
    for (long api : listed.isEmpty() ? List.of(0L) : listed) {
      all =
          all.thenCompose(before -> record(RecordAddress.ofApi(api, RecordAddress.SUBMODULES)))
              .thenAccept(
                  record -> record.ifPresent(data -> found.addAll(Submodule.pluggedIn(data, api))));
    }
    return all.thenRun(
        () -> {
          List<Submodule> before = plugged;
          apis = listed;
          plugged = Submodule.sorted(found);
          pluggedAt = start;
          if (!plugged.equals(before)) {
            filter = null;
            changed.run();
          }
        });
  }

  private CompletableFuture<ImFilter> filter() {
    return filter != null
        ? completedFuture(filter)
        : optional(RecordAddress.ofApi(0, RecordAddress.IM_FILTER))
            .thenApply(
                record -> {
                  ImFilter read = record.map(ImFilter::decode).orElse(ImFilter.UNKNOWN);
                  filter = read;
                  return read;
                });
  }

  private CompletableFuture<Im0> im0(Submodule carrier) {
    return record(carrier.record(RecordAddress.IM0))
        .thenApply(record -> record.map(Im0::decode).orElse(Im0.NONE));
  }

  private CompletableFuture<String> nameIn(List<Submodule> own) {
    return own.stream()
        .filter(Submodule::isInterface)
        .findFirst()
        .map(
            face ->
                optional(face.record(RecordAddress.INTERFACE_DATA))
                    .thenApply(record -> record.map(NetworkItem.STATION_NAME::in).orElse("")))
        .orElse(completedFuture(""));
  }

  /** Empty if the device has no such record. One that stays busy has not said so. */
  private CompletableFuture<Optional<Bytes>> record(RecordAddress at) {
    return calls
        .read(at)
        .thenApply(
            result -> {
              if (result.status().isBusy()) {
                throw CallException.refusal(at + ": ", result);
              }
              return Optional.of(result.data()).filter(data -> !data.isEmpty());
            });
  }

  /**
   * The same for a record that old devices lack, and may leave unanswered or answer with nothing.
   */
  private CompletableFuture<Optional<Bytes>> optional(RecordAddress at) {
    return record(at)
        .exceptionallyCompose(
            failure ->
                CallException.of(failure).outcome() instanceof Outcome.Failed
                    ? probe()
                        .thenCompose(
                            answers ->
                                answers
                                    ? completedFuture(Optional.<Bytes>empty())
                                    : failedFuture(failure))
                    : failedFuture(failure));
  }
}
