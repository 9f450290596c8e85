package io.nameplate.simulator.profinet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.edd.value.Status;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.Target;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.net.HostNames;
import io.nameplate.transport.profinet.DriveParameter;
import io.nameplate.transport.profinet.ProfinetTarget;
import io.nameplate.transport.profinet.Submodule;
import io.nameplate.transport.profinet.link.ProfinetNetwork;
import io.nameplate.transport.profinet.link.SlotChannel;
import io.netty.channel.EventLoopGroup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The demo's station, and the real links to it. */
@Execution(ExecutionMode.CONCURRENT)
abstract class OnStationLink {
  static final Gsdml FILE =
      gsdml(Path.of("../examples/demo/GSDML-V2.35-Nameplate-RS20-20260101.xml"));
  static final Submodule DIGITAL = new Submodule(0, 1, 0x10, 1, 1);
  static final Target SETTINGS = ProfinetTarget.WholeRecord.parameters(DIGITAL, 1);
  static final Target INPUTS = new ProfinetTarget.Inputs(DIGITAL, ProfinetTarget.Inputs.NO_STATUS);
  static final Target RAMP =
      new ProfinetTarget.Drive(
          new Submodule(0x3A00, 4, 0x40, 1, 0xFFFF),
          new DriveParameter(1120, 0, DriveParameter.Format.FLOAT32),
          false);
  static final Bytes DEFAULTS = Bytes.hex("A5 81 0032");
  static final Bytes CHANGED = Bytes.hex("A5 82 0064");

  final Simulator simulator = new Simulator();
  final SimulatedStation station = new SimulatedStation(FILE, 7);
  final StationServer server = simulator.start(station).record(true);
  final StationFaults faults = server.faults();
  private final EventLoopGroup threads = EventLoops.start(1);
  final ProfinetNetwork network = new ProfinetNetwork(threads, HostNames.SYSTEM);
  LinkOptions options = LinkOptions.DEFAULT;

  /** What a link has told. */
  static final class Heard implements Link.Listener {
    final List<String> losses = new CopyOnWriteArrayList<>();
    volatile DeviceIdentity identity;
    private volatile SlotChannel channel;

    @Override
    public void connected(DeviceIdentity found, DeviceChannel opened) {
      identity = found;
      channel = (SlotChannel) opened;
    }

    @Override
    public void disconnected(String reason) {
      channel = null;
      losses.add(reason);
    }

    SlotChannel channel() {
      eventually(() -> assertThat(channel).as("%s", losses).isNotNull());
      return channel;
    }
  }

  static Gsdml gsdml(Path file) {
    return Gsdml.of(DescriptionFiles.read(file).get(0).descriptions().get(0)).orElseThrow();
  }

  static void eventually(org.awaitility.core.ThrowingRunnable check) {
    await().atMost(Duration.ofSeconds(30)).pollInterval(Duration.ofMillis(5)).untilAsserted(check);
  }

  /** For a test that waits for time-outs. */
  void impatient() {
    options = options.withTimeout(Duration.ofMillis(600));
  }

  Heard open(StationServer at) {
    Heard heard = new Heard();
    network.openStation(at.address(), options, heard);
    return heard;
  }

  Heard open(Heard head, int slot) {
    Heard heard = new Heard();
    network.openModule(head.channel(), slot, options, heard);
    return heard;
  }

  SlotChannel module(int slot) {
    return open(open(server), slot).channel();
  }

  static CompletableFuture<List<Outcome>> ask(DeviceChannel channel, Target... targets) {
    return channel.read(
        Stream.of(targets)
            .map(each -> new DeviceChannel.Read(each.request(Bytes.EMPTY), -1))
            .toList(),
        DeviceChannel.Priority.USER);
  }

  static Outcome read(DeviceChannel channel, Target target) {
    return ask(channel, target).join().get(0);
  }

  static CompletableFuture<Outcome> write(DeviceChannel channel, Target target, Bytes data) {
    return channel.write(target.forWriting().request(data));
  }

  static Bytes data(Outcome outcome) {
    assertThat(Status.of(outcome)).isEqualTo(Status.GOOD);
    return ((Outcome.Answered) outcome).reply().data();
  }

  static Status.Code code(Outcome outcome) {
    return Status.of(outcome).code();
  }

  List<StationRequest> logged(StationRequest.Kind kind) {
    return server.log().stream().filter(each -> each.kind() == kind).toList();
  }

  long requestsFor(int index) {
    return server.log().stream().filter(each -> each.at().index() == index).count();
  }

  @AfterEach
  void close() {
    faults.clear();
    network.close();
    EventLoops.stop(threads);
    simulator.close();
  }
}
