package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.transport.net.ScanTarget;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceEditsTest extends OnBench {
  private List<String> resume(List<ScanTarget> targets) {
    bench.restart(options -> options);
    Inventory inventory = bench.plant.inventory();
    return inventory.resume(inventory.remembered(List.of(), targets)).stream()
        .map(Device::name)
        .toList();
  }

  @Test
  void theIdentityFirstSeenIsHeldAgainstTheDeviceAfterARestart() {
    Adapter adapter = bench.start(Bench.valve(9, 2, 1));
    bench.add(adapter);
    bench.restart(options -> options);
    adapter.replace(Bench.valve(10, 2, 1));
    Device device = bench.add(adapter);
    assertThat(device.binding().state()).isEqualTo(LinkState.WRONG_DEVICE);
    device.acceptPresentDevice(Bench.ADMIN).join();
    bench.restart(options -> options);
    assertThat(bench.add(adapter).binding().state()).isEqualTo(LinkState.CONNECTED);
    assertThat(bench.trail())
        .extracting(line -> line.split(" ", 2)[0])
        .containsExactly("WRONG_DEVICE", "ACCEPT");
  }

  @Test
  void aScannedDeviceIsContactedAgainOnlyWithinTheTargets() {
    List<ScanTarget> targets = List.of(ScanTarget.of(bench.start(Bench.valve(9, 2, 1)).address()));
    bench.plant.scans().scan(targets).join();
    assertThat(resume(targets)).containsExactly("Valve_9_a-00000001");
    assertThat(resume(List.of())).isEmpty();
    assertThat(bench.plant.scans().scan(targets).join())
        .extracting(Device::name)
        .containsExactly("Valve_9_a-00000001");
  }

  @Test
  void aRenamedDeviceKeepsItsValuesUntilItIsRemoved() {
    Device found =
        bench
            .plant
            .scans()
            .scan(List.of(ScanTarget.of(bench.start(Bench.valve(9, 2, 1)).address())))
            .join()
            .get(0);
    found.offline().write(Bench.ADMIN, List.of(new Assignment("Param2", Value.of(7)))).join();
    bench.plant.edits().rename(Bench.ADMIN, found, "FV1").join();
    assertThat(resume(List.of())).containsExactly("FV1");
    assertThat(bench.plant.device("FV1").offline().read("Param2").value()).isEqualTo(Value.of(7));
    bench.plant.edits().remove(Bench.ADMIN, bench.plant.device("FV1")).join();
    assertThat(resume(List.of())).isEmpty();
  }

  @Test
  void pinningAllowsWritesToANewerRevision() {
    Device device =
        bench
            .plant
            .edits()
            .add(Bench.ADMIN, DeviceSettings.of("V3", bench.start(Bench.valve(9, 3, 1)).address()))
            .join();
    device.firstContact().join();
    assertThat(Bench.write(device, "Param2", 1)).isEqualTo(Status.Code.NOT_WRITABLE);
    assertThat(
            OnPump.refusal(
                    bench
                        .plant
                        .edits()
                        .pin(
                            Bench.ADMIN,
                            device,
                            bench.folder.resolve("packages/valve.eds").toString()))
                .code())
        .isEqualTo(Status.Code.NOT_FOUND);
    assertThat(OnPump.refusal(bench.plant.edits().pin(OnPump.OTTO, device, "valve.eds")).code())
        .isEqualTo(Status.Code.DENIED);
    bench.plant.edits().pin(Bench.ADMIN, device, "valve.eds").join();
    assertThat(Bench.write(device, "Param2", 1)).isEqualTo(Status.Code.GOOD);
  }

  @Test
  void aConfiguredDeviceIsChangedOnlyInItsFile() {
    Device device = bench.add(bench.start(Bench.valve(9, 2, 1)));
    assertThat(OnPump.refusal(bench.plant.edits().remove(Bench.ADMIN, device)).detail())
        .contains("comes from the configuration");
  }
}
