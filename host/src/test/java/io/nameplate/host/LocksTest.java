package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.method.RunningMethod;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LocksTest extends OnPump {
  private Status.Code lock(Actor actor) {
    return bench.plant.locks().init(pump, actor, "work").join().code();
  }

  @Test
  void aLockKeepsOthersFromBothTwinsUntilItIsLeft() {
    assertThat(List.of(lock(OTTO), lock(OTTO), lock(EVE)))
        .containsExactly(Status.Code.GOOD, Status.Code.LOCKED, Status.Code.LOCKED);
    assertThat(
            List.of(
                write(EVE, "limit", 1),
                store("limit", 1),
                bench.plant.locks().exit(pump, EVE).join()))
        .extracting(Status::detail)
        .containsOnly("the device is locked by otto");
    assertThat(write(OTTO, "limit", 2)).isEqualTo(Status.GOOD);
    assertThat(bench.plant.locks().exit(pump, OTTO).join().isGood()).isTrue();
    assertThat(write(EVE, "limit", 3)).isEqualTo(Status.GOOD);
    assertThat(written()).containsExactly("limit=2", "limit=3");
  }

  @Test
  void onlyAnAdministratorBreaksALock() {
    lock(OTTO);
    assertThat(bench.plant.locks().breakLock(pump, EVE).join().code())
        .isEqualTo(Status.Code.DENIED);
    assertThat(bench.plant.locks().breakLock(pump, Bench.ADMIN).join()).isEqualTo(Status.GOOD);
    assertThat(lock(EVE)).isEqualTo(Status.Code.GOOD);
    assertThat(bench.trail())
        .containsExactly(
            "LOCK work > DONE",
            "BREAK_LOCK otto > REFUSED",
            "BREAK_LOCK otto > DONE",
            "LOCK work > DONE");
  }

  @Test
  void aLockEndsWithItsSessionOrItsTime() {
    lock(OTTO);
    bench.plant.locks().sessionEnded(OTTO.session());
    assertThat(bench.plant.locks().holder(pump)).isEmpty();
    restart(options -> options.lockTimeout(Duration.ofMillis(1)));
    assertThat(lock(OTTO)).isEqualTo(Status.Code.GOOD);
    Bench.until(() -> bench.plant.locks().holder(pump).isEmpty());
  }

  @Test
  void requireLockRefusesAWriteWithoutIt() {
    restart(options -> options.requireLock(true));
    assertThat(List.of(write(OTTO, "limit", 1), store("limit", 1)))
        .extracting(Status::code)
        .containsOnly(Status.Code.REQUIRES_LOCK);
    lock(OTTO);
    assertThat(write(OTTO, "limit", 2)).isEqualTo(Status.GOOD);
  }

  @Test
  void locksHoldBetweenTheServerAndACommandBesideIt() {
    try (Plant guest = bench.options().guest().open()) {
      Device same = guest.add(pump.settings());
      same.firstContact().join();
      lock(OTTO);
      assertThat(guest.locks().init(same, EVE, "").join().detail()).contains("locked by otto");
      bench.plant.locks().exit(pump, OTTO).join();
      assertThat(guest.locks().init(same, EVE, "").join()).isEqualTo(Status.GOOD);
      assertThat(write(OTTO, "limit", 1).detail()).contains("locked by eve");
      Bench.until(() -> bench.plant.locks().holder(pump).isPresent());
      bench.plant.locks().breakLock(pump, Bench.ADMIN).join();
      assertThat(
              same.write(EVE, List.of(new Assignment("limit", Value.of(1)))).join().get(0).detail())
          .contains("broken");
    }
    assertThat(written()).isEmpty();
  }

  @Test
  void nobodyGetsALockUnderWhichAnothersMethodWouldWrite() {
    RunningMethod action = pump.methods().start(OTTO, "tune", List.of()).join();
    assertThat(bench.plant.locks().init(pump, EVE, "").join())
        .isEqualTo(Status.of(Status.Code.LOCKED, "the method tune of otto is running"));
    assertThat(lock(OTTO)).isEqualTo(Status.Code.GOOD);
    bench.plant.locks().exit(pump, OTTO).join();

    assertThat(bench.plant.locks().breakLock(pump, Bench.ADMIN).join()).isEqualTo(Status.GOOD);
    assertThat(action.done().join().status().code()).isEqualTo(Status.Code.ABORTED);
    assertThat(lock(EVE)).isEqualTo(Status.Code.GOOD);
  }

  @Test
  void whatTheLockOfACommandRefusesIsAudited() {
    try (Plant guest = bench.options().guest().open()) {
      guest.locks().init(guest.add(pump.settings()), EVE, "restore").join();
      lock(OTTO);
      store("limit", 1);
      assertThat(bench.trail())
          .containsExactly(
              "LOCK restore > DONE", "LOCK work > REFUSED", "OFFLINE_WRITE limit 50>1 REFUSED");
    }
  }
}
