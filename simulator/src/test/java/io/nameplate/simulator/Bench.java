package io.nameplate.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.Sender;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.LoadResult;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** A clock that a test advances, and a device reached with no network. */
final class Bench implements InstantSource {
  private volatile Instant now = Instant.parse("2026-03-01T12:00:00Z");

  @Override
  public Instant instant() {
    return now;
  }

  void pass(double seconds) {
    now = now.plusMillis(Math.round(1000 * seconds));
  }

  static Description read(String name, String source) {
    LoadResult loadResult = DescriptionFiles.read(name, source.getBytes(UTF_8)).get(0);
    assertThat(loadResult.descriptions()).as("%s", loadResult.diagnostics()).hasSize(1);
    return loadResult.descriptions().get(0);
  }

  /** Sends a Message Router request and checks the whole reply, both in hex. */
  static void expect(CipDevice device, String request, String reply) {
    assertThat(send(device, request).encode()).as(request).isEqualTo(Bytes.hex(reply));
  }

  static CipReply send(CipDevice device, String request) {
    return device.execute(CipRequest.decode(Bytes.hex(request)));
  }

  static Sender sender(CipDevice device) {
    return write ->
        completedFuture(
            write.answered(
                new DeviceChannel.Outcome.Answered(
                    device.execute(CipRequest.of(write.request())))));
  }

  CommandExecutor executor(Description description, CipDevice device) {
    DeviceChannel channel =
        new DeviceChannel() {
          @Override
          public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
            return completedFuture(
                reads.stream().map(read -> write(read.request()).join()).toList());
          }

          @Override
          public CompletableFuture<Outcome> write(Request sent) {
            CipRequest request = CipRequest.of(sent);
            return completedFuture(new Outcome.Answered(device.execute(request)));
          }
        };
    return new CommandExecutor(new Parameters(description.model(), null), channel, false, this);
  }

  /** Reads every variable that has a location and is no secret. */
  Map<String, Reading> readAll(Description description, CipDevice device) {
    Parameters parameters = new Parameters(description.model(), null);
    List<String> names =
        parameters.all().stream()
            .filter(each -> parameters.hasLocation(each) && !each.is(Variable.Trait.SECRET))
            .map(Variable::name)
            .toList();
    List<Reading> readings = executor(description, device).read(names).join();
    Map<String, Reading> byName = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      byName.put(names.get(i), readings.get(i));
    }
    return byName;
  }
}
