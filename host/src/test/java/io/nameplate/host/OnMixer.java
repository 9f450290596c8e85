package io.nameplate.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.settings.Transfer;
import io.nameplate.packages.LoadResult;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.net.Endpoint;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** For tests of a device M1 whose EDS the test gives. */
abstract class OnMixer extends OnBench {
  static final Actor EVE = Bench.actor("eve", Role.ENGINEER);

  AttributeDevice unit;
  Adapter adapter;
  Device mixer;

  final void start(String eds, UnaryOperator<DeviceSettings> settings, String... attributes) {
    describe(eds);
    unit = EdsText.mixer(2, attributes);
    adapter = bench.start(unit);
    mixer = bench.add(settings.apply(DeviceSettings.of("M1", adapter.address())));
  }

  final void start(String eds, String... attributes) {
    start(eds, UnaryOperator.identity(), attributes);
  }

  final void describe(String eds) {
    assertThat(bench.plant.imports().add(Bench.ADMIN, "mixer.eds", eds.getBytes(UTF_8)).join())
        .allMatch(LoadResult::isAccepted);
  }

  static DeviceSettings withOutputs(DeviceSettings plain) {
    return new DeviceSettings(
        plain.name(),
        Endpoint.of(plain.address(), plain.route()),
        plain.link(),
        null,
        null,
        true,
        false,
        plain.exclude(),
        null,
        Map.of());
  }

  final void set(String at, String hex) {
    unit.put(EdsText.path(at), Bytes.hex(hex));
  }

  final String held(String at) {
    return unit.get(EdsText.path(at)).orElseThrow().toString();
  }

  /** Each result as its name and step, and whether it was held back. */
  final List<String> restore(SettingValues saved, DownloadSelection selection) {
    List<String> preview = steps(mixer.transfers().preview(EVE, saved, selection).join());
    List<String> real =
        steps(transfer(() -> mixer.transfers().restore(EVE, saved, selection, "test")).results());
    assertThat(preview)
        .as("the dry run")
        .isEqualTo(real.stream().map(each -> each.replace("WRITTEN", "DIFFERS")).toList());
    return real;
  }

  final Transfer transfer(Supplier<CompletableFuture<Transfer>> start) {
    return bench
        .plant
        .locks()
        .during(
            mixer,
            EVE,
            "",
            () -> start.get().thenCompose(started -> started.done().thenApply(status -> started)))
        .join();
  }

  static List<String> steps(List<Transfer.Result> results) {
    return results.stream()
        .map(
            each ->
                each.name()
                    + " "
                    + (each.heldBack() == null ? each.step() : "HELD " + each.heldBack()))
        .toList();
  }
}
