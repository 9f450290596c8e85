package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.host.store.AuditTable;
import io.nameplate.host.store.FullDisk;
import io.nameplate.host.store.Store;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Fault;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.Identity;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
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
          public Identity identity() {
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
                refusal(pump.transfers().download(EVE)),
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
    AtomicLong now = new AtomicLong();
    Writes writes =
        new Writes(
            bench.plant,
            pump,
            new Timer() {
              @Override
              public long nanos() {
                return now.get();
              }

              @Override
              public Future<?> schedule(Runnable task, long delayNanos) {
                throw new UnsupportedOperationException();
              }
            });
    CompletableFuture<Status> slow = new CompletableFuture<>();
    writes.inTurn(() -> slow);
    CompletableFuture<List<Status>> late =
        writes.write(OTTO, List.of(new Assignment("limit", Value.of(1))));
    now.set(Writes.MAX_WAIT.toNanos() + 1);
    CompletableFuture<List<Status>> timely =
        writes.write(OTTO, List.of(new Assignment("limit", Value.of(2))));
    slow.complete(Status.GOOD);

    assertThat(Stream.of(late, timely).map(each -> each.join().get(0).code()))
        .containsExactly(Status.Code.OVERLOADED, Status.Code.GOOD);
    assertThat(written()).containsExactly("limit=2");
    assertThat(bench.trail()).containsExactly("WRITE limit >1 REFUSED", "WRITE limit 50>2 DONE");
  }

  @Test
  void aLocalVariableDoesNotPassToAnotherProductThatIsAccepted() throws IOException {
    describe(edd -> edd + "VARIABLE note { CLASS LOCAL; TYPE UNSIGNED_INTEGER(1); }");
    restart(options -> options);
    assertThat(write(OTTO, "note", 7)).isEqualTo(Status.GOOD);
    adapter.replace(new AttributeDevice(new Identity(60000, 44, 20, 1, 1, 2, "Fan")));
    Bench.until(() -> pump.binding().state() == LinkState.WRONG_DEVICE);
    assertThat(pump.acceptPresentUnit(EVE).join()).isEqualTo(Status.GOOD);
    assertThat(Bench.read(pump, "note").status().code()).isEqualTo(Status.Code.INITIAL_VALUE);
  }

  @Test
  void anotherProductIsNotAcceptedPastTheTrailOrTheLockOfACommand() {
    adapter.replace(Bench.valve(9, 2, 1));
    Bench.until(() -> pump.binding().state() == LinkState.WRONG_DEVICE);
    try (Plant guest = bench.options().guest().open()) {
      guest.locks().init(guest.add(pump.settings()), OTTO, "").join();
      assertThat(pump.acceptPresentUnit(EVE).join().code()).isEqualTo(Status.Code.LOCKED);
    }
    FullDisk.fill(bench.plant.store());
    assertThat(pump.acceptPresentUnit(EVE).join().code()).isEqualTo(Status.Code.NOT_STORED);
    assertThat(pump.binding().state()).isEqualTo(LinkState.WRONG_DEVICE);
  }
}
