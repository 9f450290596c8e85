package io.nameplate.host;

import static java.util.Objects.requireNonNullElse;
import static org.awaitility.Awaitility.await;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;

/** A plant, a folder of descriptions and simulated valves, for tests. */
public final class Bench implements AutoCloseable {
  static final Actor ADMIN = actor("ada", Role.ADMINISTRATOR);
  static final CipPath POSITION = CipPath.of(0x64, 1, 1);
  public static final CipPath LIMIT = CipPath.of(0x64, 1, 2);
  static final CipPath OUTPUTS = CipPath.of(4, 150, 3);

  final Simulator simulator = new Simulator();
  final AdvancingTimer timer = new AdvancingTimer();
  final Path folder;
  Plant plant;

  Bench(Path folder) throws IOException {
    this.folder = folder;
    Files.createDirectories(folder.resolve("packages"));
    Files.writeString(folder.resolve("packages/valve.eds"), eds(9, 2));
    plant = timed(options()).open();
  }

  PlantBuilder options() {
    return Plant.builder()
        .packages(List.of(folder.resolve("packages")))
        .data(folder.resolve("data"))
        .healthEvery(null);
  }

  /** Stops the plant and opens it again on the same data folder. */
  void restart(UnaryOperator<PlantBuilder> more) {
    plant.close();
    plant = timed(more.apply(options())).open();
  }

  private PlantBuilder timed(PlantBuilder options) {
    options.timer = timer::over;
    return options;
  }

  static Actor actor(String user, Role role) {
    return new Actor(user, role, "test", user + "-session", "tests");
  }

  /** Oldest first, as action, subject, old and new value, and outcome. */
  List<String> trail() {
    plant.store().query(sql -> 0).join();
    List<String> lines = new ArrayList<>();
    plant
        .audit()
        .find(ADMIN, AuditQuery.latest(1000))
        .forEach(
            entry ->
                lines.add(
                    0,
                    "%s %s %s>%s %s"
                        .formatted(
                            entry.action(),
                            entry.subject(),
                            requireNonNullElse(entry.oldValue(), ""),
                            requireNonNullElse(entry.newValue(), ""),
                            entry.outcome())));
    return lines;
  }

  public static String eds(int product, int revision) {
    return """
        [File] DescText = "Valve"; Revision = 1.0;
        [Device] VendCode = 60000; VendName = "Test"; ProdType = 43; ProdCode = %d;
          MajRev = %d; MinRev = 1; ProdName = "Valve";
        [Params]
          Param1 = 0, 6,"20 64 24 01 30 01", 0x0030, 0xC7, 2, "Position", "%%", "", 0,100,0, ,,,, ,,,, ;
          Param2 = 0, 6,"20 64 24 01 30 02", 0x0000, 0xC7, 2, "Limit", "%%", "", 0,100,80, ,,,, ,,,, ;
          Param3 = 0, ,, 0x0000, 0xC6, 1, "Command", "", "", 0,255,0, ,,,, ,,,, ;
        [Assembly]
          Assem1 = "Outputs", "20 04 24 96 30 03", 2, 0x0001, ,, 8,, 8,Param3;
        [Connection Manager]
          Connection1 = 0x04010002, 0x44640405, ,,Assem1, ,0,, ,, ,, "Owner", "", "20 04 24 01 2C 96 2C 65";
        """
        .formatted(product, revision);
  }

  static AttributeDevice valve(int product, int revision, long serial) {
    return new AttributeDevice(
        new CipIdentity(60000, 43, product, revision, 1, serial, "Valve 9/a"),
        Map.of(POSITION, Bytes.hex("2A00"), LIMIT, Bytes.hex("3200"), OUTPUTS, Bytes.hex("5A00")));
  }

  Adapter start(CipDevice device) {
    return simulator.start(device).record(true);
  }

  Device add(DeviceSettings settings) {
    Device device = plant.add(settings);
    device.firstContact().join();
    return device;
  }

  Device add(Adapter adapter) {
    return add(DeviceSettings.of("V1", adapter.address()));
  }

  static Reading read(Device device, String name) {
    return device.read(List.of(name), Duration.ZERO).join().get(0);
  }

  static Status.Code write(Device device, String name, long value) {
    return device.write(ADMIN, List.of(new Assignment(name, Value.of(value)))).join().get(0).code();
  }

  /** The data of each Set_Attribute_Single that arrived. */
  static List<Bytes> sets(Adapter adapter) {
    return adapter.log().stream()
        .map(Adapter.Logged::request)
        .filter(request -> request.service() == 0x10)
        .map(CipRequest::data)
        .toList();
  }

  static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(10)).until(condition);
  }

  @Override
  public void close() {
    plant.close();
    simulator.close();
  }
}
