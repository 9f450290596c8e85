package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.simulator.DemoPlant;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** The commands read and write, with a device's name and a parameter's label. */
class NamedCommandsTest extends OnConfiguredPlant {
  @Test
  void aLabelIsTakenInAnyCaseButANameComesFirst() throws IOException {
    assertThat(run("write", "M1", "ramp  TIME=7", "Param1=8").status()).isZero();

    assertThat(written()).containsExactly("1=7", "1=8");
    assertThat(run("read", "M1", "Ramp time", "--json").json().get(0).get("value").asInt())
        .isEqualTo(8);
    serve();
    assertThat(plant.audit().find(ADMIN, AuditQuery.latest(10)))
        .extracting(AuditEntry::device, AuditEntry::subject, AuditEntry::newValue)
        .contains(tuple("M1", "Param1", "7"));
  }

  @Test
  void aMissNamesTheNearestAndWritesNothing() {
    assertThat(run("write", "M1", "Param1=5", "Limit=5").err())
        .contains("label of 2 parameters", "Param2, Param3");
    assertThat(run("write", "M1", "Ramp tme=5").err())
        .contains("the nearest is Param1 (Ramp time)");
    assertThat(run("write", "m1", "Param1=5").err())
        .contains("no device is named m1; the nearest is M1");
    assertThat(run("read", "localhost").err()).contains("no device is named localhost");
    assertThat(run("write", "M1", "Param1=5", "--route", "1,3").status()).isEqualTo(2);
    assertThat(written()).isEmpty();
  }

  @Test
  void theServersLockReadOnlyAndIdentityHold() throws IOException {
    Device mixer = serve();
    plant
        .locks()
        .during(
            mixer,
            new Actor("eve", Role.ENGINEER, "api", "one", "test"),
            "",
            () ->
                CompletableFuture.supplyAsync(
                    () -> assertThat(run("write", "M1", "Param1=5").err()).contains("eve")))
        .join();
    plant.close();

    configure("readOnly: true", "");
    assertThat(run("write", "M1", "Param1=5").err()).containsIgnoringCase("read-only");
    assertThat(written()).isEmpty();

    configure("", "");
    adapter.replace(mixer(31));
    assertThat(run("read", "M1").status()).isOne();
  }

  @Test
  void aChildHasItsNameAndItsParentsKeys() throws IOException {
    try (DemoPlant demo = DemoPlant.start(folder.resolve("packages"), 0)) {
      configure(
          "",
          ", {name: IO1, address: '%s', drive: [{slot: 4, number: 1120, type: Float32}]}, {name: R, address: '%s'}"
              .formatted(demo.station().endpoint(), demo.rack().address()));

      assertThat(run("read", "IO1.4").out()).contains("1120");
      assertThat(run("read", "R.1").out()).isNotEmpty().isNotEqualTo(run("read", "R").out());
      assertThat(run("read", "IO1.9").err()).contains("has no child 9");
    }
  }
}
