package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.host.store.AuditTable;
import io.nameplate.host.store.FullDisk;
import io.nameplate.host.store.Store;
import io.nameplate.host.write.WriteGate;
import io.nameplate.host.write.WriteIntent;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Fault;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WritesTest extends OnPump {
  @Test
  void theTrailHasWhoWroteWhatOverWhichValue() {
    write(OTTO, "limit", 60);
    write(OTTO, "limit", 101);
    write(Bench.actor("olga", Role.OBSERVER), "limit", 1);
    adapter.faults().on(Fault.DROP_AFTER_WRITE);
    write(OTTO, "limit", 70);
    assertThat(bench.trail())
        .containsExactly(
            "WRITE limit 50>60 DONE",
            "WRITE limit 60>101 REFUSED",
            "WRITE limit >1 REFUSED",
            "WRITE limit 60>70 UNKNOWN");
    assertThat(bench.plant.audit().find(EVE, AuditQuery.latest(1)).get(0))
        .extracting(AuditEntry::user, AuditEntry::door, AuditEntry::device)
        .containsExactly("otto", "test", "P1");
    assertThat(written()).containsExactly("limit=60", "limit=70");
  }

  @Test
  void theIntentIsOnTheDiskWhenTheRequestArrives() {
    List<AuditEntry> seen = new CopyOnWriteArrayList<>();
    adapter.replace(
        new CipDevice() {
          @Override
          public CipIdentity identity() {
            return unit.identity();
          }

          @Override
          public CipReply execute(CipRequest request) {
            if (request.service() == 0x10) {
              try (Store other = Store.visit(bench.folder.resolve("data"))) {
                seen.addAll(
                    other.read(sql -> AuditTable.find(sql, AuditQuery.latest(9), Role.OBSERVER)));
              }
            }
            return unit.execute(request);
          }
        });
    Bench.until(() -> write(OTTO, "limit", 60).code() != Status.Code.NOT_CONNECTED);
    assertThat(seen)
        .first()
        .extracting(AuditEntry::newValue, AuditEntry::outcome)
        .containsExactly("60", AuditEntry.Outcome.PENDING);
  }

  @Test
  void withAFullDiskNothingIsSentOrLost() {
    store("limit", 20);
    FullDisk.fill(bench.plant.store());
    assertThat(write(OTTO, "limit", 60).detail()).contains("the disk is full");
    assertThat(store("limit", 30).code()).isEqualTo(Status.Code.NOT_STORED);
    assertThat(written()).isEmpty();
    assertThat(pump.offline().read("limit").value()).isEqualTo(Value.of(20));
    FullDisk.free(bench.plant.store());
    assertThat(write(OTTO, "limit", 60)).isEqualTo(Status.GOOD);
  }

  @Test
  void aSecretIsNeitherAuditedNorStored() {
    assertThat(write(OTTO, "pin", 123)).isEqualTo(Status.GOOD);
    assertThat(store("pin", 123).code()).isEqualTo(Status.Code.NOT_WRITABLE);
    assertThat(bench.trail()).containsExactly("WRITE pin > DONE", "OFFLINE_WRITE pin > REFUSED");
  }

  @Test
  void aReadOnlyPlantSendsNothingByAnyWay() {
    restart(options -> options.readOnly(true));
    store("limit", 20);
    bench.plant.locks().init(pump, EVE, "").join();
    assertThat(
            List.of(
                write(EVE, "limit", 60),
                refusal(pump.transfers().download(EVE, DownloadSelection.DEFAULT)),
                refusal(pump.methods().start(EVE, "tune", List.of())),
                pump.raw()
                    .send(EVE, CipRequest.set(path("limit"), Bytes.hex("01")))
                    .join()
                    .status()))
        .extracting(Status::detail)
        .containsOnly("the server is read-only");
    assertThat(written()).isEmpty();
  }

  @Test
  void writesOfOneUserArriveInTheirOrder() {
    IntStream.range(0, 20)
        .mapToObj(i -> pump.write(OTTO, List.of(new Assignment("limit", Value.of(i)))))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(written()).isEqualTo(IntStream.range(0, 20).mapToObj(i -> "limit=" + i).toList());
  }

  @Test
  void aWriteThatHasWaitedTooLongIsNotSent() {
    CompletableFuture<Status> slow = occupy();
    CompletableFuture<List<Status>> late =
        pump.write(OTTO, List.of(new Assignment("limit", Value.of(1))));
    bench.timer.advance(WriteGate.MAX_WAIT.plusSeconds(1));
    CompletableFuture<List<Status>> timely =
        pump.write(OTTO, List.of(new Assignment("limit", Value.of(2))));
    slow.complete(Status.GOOD);

    assertThat(Stream.of(late, timely).map(each -> each.join().get(0).code()))
        .containsExactly(Status.Code.OVERLOADED, Status.Code.GOOD);
    assertThat(written()).containsExactly("limit=2");
    assertThat(bench.trail())
        .containsExactlyInAnyOrder("WRITE limit >1 REFUSED", "WRITE limit 50>2 DONE");
  }

  @Test
  void writesBeyondTheQueueAreRefusedUnsent() {
    CompletableFuture<Status> slow = occupy();
    List<CompletableFuture<List<Status>>> queued =
        IntStream.range(0, 256)
            .mapToObj(i -> pump.write(OTTO, List.of(new Assignment("mode", Value.of(i)))))
            .toList();
    assertThat(write(OTTO, "mode", 7).code()).isEqualTo(Status.Code.OVERLOADED);
    slow.complete(Status.GOOD);
    assertThat(queued).allSatisfy(each -> assertThat(each.join()).containsExactly(Status.GOOD));
    assertThat(written()).hasSize(256).endsWith("mode=255");
  }

  @Test
  void aWriteThatWaitedIsRuledOnWhenItsTurnComes() {
    CompletableFuture<Status> slow = occupy();
    CompletableFuture<List<Status>> waiting =
        pump.write(OTTO, List.of(new Assignment("limit", Value.of(1))));
    bench.plant.locks().init(pump, EVE, "").join();
    slow.complete(Status.GOOD);
    assertThat(waiting.join()).extracting(Status::code).containsExactly(Status.Code.LOCKED);
    assertThat(written()).isEmpty();
  }

  @Test
  void twoNamesForOneAddressShareTheLockTheQueueAndTheEndOfCachedValues() {
    Device twin = bench.add(pump.settings().named("P2"));
    Supplier<Value> cached =
        () -> twin.read(List.of("limit"), Duration.ofMinutes(5)).join().get(0).value();
    assertThat(cached.get()).isEqualTo(Value.of(50));
    CompletableFuture<Status> slow = occupy();
    CompletableFuture<List<Status>> first =
        pump.write(OTTO, List.of(new Assignment("limit", Value.of(1))));
    CompletableFuture<List<Status>> second =
        twin.write(OTTO, List.of(new Assignment("mode", Value.of(2))));
    first.cancel(true);
    slow.complete(Status.GOOD);
    second.join();
    assertThat(written()).containsExactly("limit=1", "mode=2");
    assertThat(cached.get()).isEqualTo(Value.of(1));
    write(OTTO, "limit", 3);
    assertThat(cached.get()).isEqualTo(Value.of(3));

    bench.plant.locks().init(twin, EVE, "").join();
    assertThat(write(OTTO, "limit", 4).code()).isEqualTo(Status.Code.LOCKED);
    assertThat(write(EVE, "limit", 5)).isEqualTo(Status.GOOD);
    try (Plant guest = bench.options().guest().open()) {
      Device third = guest.add(pump.settings().named("P3"));
      third.firstContact().join();
      assertThat(
              third.write(OTTO, List.of(new Assignment("limit", Value.of(6)))).join().get(0).code())
          .isEqualTo(Status.Code.LOCKED);
    }
  }

  /** Keeps the pump's turn until the future is completed. */
  private CompletableFuture<Status> occupy() {
    CompletableFuture<Status> slow = new CompletableFuture<>();
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    pump.gate()
        .run(
            WriteIntent.toWrite(OTTO, Role.OPERATOR, pump.link().present()),
            turn -> {
              begun.complete(true);
              return slow;
            });
    begun.join();
    return slow;
  }

  @Test
  void aLocalVariableDoesNotPassToAnotherProductThatIsAccepted() throws IOException {
    describe(edd -> edd + "VARIABLE note { CLASS LOCAL; TYPE UNSIGNED_INTEGER(1); }");
    restart(options -> options);
    assertThat(write(OTTO, "note", 7)).isEqualTo(Status.GOOD);
    adapter.replace(new AttributeDevice(new CipIdentity(60000, 44, 20, 1, 1, 2, "Fan")));
    Bench.until(() -> pump.binding().state() == LinkState.WRONG_DEVICE);
    assertThat(pump.acceptPresentDevice(EVE).join()).isEqualTo(Status.GOOD);
    assertThat(Bench.read(pump, "note").status().code()).isEqualTo(Status.Code.INITIAL_VALUE);
  }

  @Test
  void anotherProductIsNotAcceptedPastTheTrailOrTheLockOfACommand() {
    adapter.replace(Bench.valve(9, 2, 1));
    Bench.until(() -> pump.binding().state() == LinkState.WRONG_DEVICE);
    try (Plant guest = bench.options().guest().open()) {
      guest.locks().init(guest.add(pump.settings()), OTTO, "").join();
      assertThat(pump.acceptPresentDevice(EVE).join().code()).isEqualTo(Status.Code.LOCKED);
    }
    FullDisk.fill(bench.plant.store());
    assertThat(pump.acceptPresentDevice(EVE).join().code()).isEqualTo(Status.Code.NOT_STORED);
    assertThat(pump.binding().state()).isEqualTo(LinkState.WRONG_DEVICE);
  }
}
