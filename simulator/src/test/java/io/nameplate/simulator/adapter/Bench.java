package io.nameplate.simulator.adapter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.DeviceChannel.Read;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.link.EnipLink;
import io.nameplate.transport.enip.link.EnipNetwork;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A simulated device and a network for each test. They mostly wait, so they run side by side. */
@Execution(ExecutionMode.CONCURRENT)
abstract class Bench {
  static final CipIdentity METER = new CipIdentity(0x1234, 43, 7, 2, 15, 0xC0FFEE, "Meter");
  static final CipIdentity DRIVE = new CipIdentity(0x1234, 2, 9, 1, 1, 0xD0D0, "Drive");
  static final CipPath FLOW = CipPath.of(0x300, 1, 1);
  static final Bytes ONE = Bytes.hex("01 00");
  static final Bytes TWO = Bytes.hex("02 00");

  /** For tests in which nothing should time out, however loaded the machine. */
  static final LinkOptions PATIENT =
      LinkOptions.DEFAULT
          .withTimeout(Duration.ofSeconds(30))
          .withConnectionIdle(Duration.ofSeconds(20));

  /** For tests that wait for a time-out. */
  static final LinkOptions HASTY = LinkOptions.DEFAULT.withTimeout(Duration.ofSeconds(1));

  final Simulator simulator = new Simulator();
  final EnipNetwork network = new EnipNetwork();
  final AttributeDevice device = new AttributeDevice(METER).put(FLOW, ONE);
  final Adapter adapter = simulator.start(device).record(true);
  final Faults faults = adapter.faults();

  /** A link, and what its listener has heard. */
  final class Watched implements Link.Listener {
    record Up(CipIdentity identity, DeviceChannel channel) {}

    final BlockingQueue<Up> ups = new LinkedBlockingQueue<>();
    final BlockingQueue<String> downs = new LinkedBlockingQueue<>();
    final EnipLink link;

    Watched(Route route, LinkOptions options) {
      link = network.open(adapter.address(), route, options, this);
    }

    @Override
    public void connected(DeviceIdentity identity, DeviceChannel channel) {
      ups.add(new Up(CipIdentity.of(identity), channel));
    }

    @Override
    public void disconnected(String reason) {
      downs.add(reason);
    }

    Up up() {
      return next(ups);
    }

    String down() {
      return next(downs);
    }
  }

  /** Holds the device's thread inside a request, so that a test can fill the queues behind it. */
  final class Gate implements CipDevice, AutoCloseable {
    private static final CipPath PATH = CipPath.of(0x399, 1, 1);
    private final CompletableFuture<Void> entered = new CompletableFuture<>();
    private final CompletableFuture<Void> opened = new CompletableFuture<>();

    DeviceChannel connectAndHold(Watched link) {
      DeviceChannel channel = link.up().channel();
      channel.read(List.of(read(PATH, 2)), Priority.USER);
      entered.join();
      adapter.record(true);
      return channel;
    }

    @Override
    public CipIdentity identity() {
      return METER;
    }

    @Override
    public CipReply execute(CipRequest request) {
      if (request.path().equals(PATH)) {
        entered.complete(null);
        opened.join();
      }
      return device.execute(request);
    }

    void open() {
      opened.complete(null);
    }

    @Override
    public void close() {
      open();
    }
  }

  @AfterEach
  void close() {
    network.close();
    simulator.close();
  }

  Gate gate() {
    Gate gate = new Gate();
    adapter.replace(gate);
    return gate;
  }

  Watched watch(LinkOptions options) {
    return new Watched(Route.DIRECT, options);
  }

  DeviceChannel connect() {
    return watch(PATIENT).up().channel();
  }

  /**
   * Adds attributes of one size whose values all differ, and gives reads that expect {@code hint}
   * bytes.
   */
  static List<Read> fill(AttributeDevice target, int classId, int count, int size, int hint) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            i -> {
              CipPath path = CipPath.of(classId, i, 3);
              target.put(
                  path,
                  new ByteWriter()
                      .u8(i)
                      .u8(classId + (i >> 8))
                      .growTo(size)
                      .toBytes()
                      .slice(0, size));
              return read(path, hint);
            })
        .toList();
  }

  static void assertReads(DeviceChannel channel, AttributeDevice target, List<Read> reads) {
    assertThat(channel.read(reads, Priority.USER).join())
        .extracting(Bench::data)
        .containsExactlyElementsOf(
            reads.stream()
                .map(read -> target.get(CipRequest.of(read.request()).path()).orElseThrow())
                .toList());
  }

  long roundTrips(Runnable work) {
    long before = adapter.frames();
    work.run();
    return adapter.frames() - before;
  }

  List<CipRequest> logged(int service) {
    return adapter.log().stream()
        .map(Adapter.Logged::request)
        .filter(request -> request.service() == service)
        .toList();
  }

  static Read read(CipPath path, int replyBytes) {
    return new Read(CipRequest.get(path), replyBytes);
  }

  static Outcome get(DeviceChannel channel, CipPath path) {
    return channel.read(List.of(read(path, Read.UNKNOWN)), Priority.USER).join().get(0);
  }

  static Outcome set(DeviceChannel channel, CipPath path, Bytes value) {
    return channel.write(CipRequest.set(path, value)).join();
  }

  static CipStatus status(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Answered.class);
    return CipReply.of((Outcome.Answered) outcome).status();
  }

  static Bytes data(Outcome outcome) {
    assertThat(status(outcome)).isEqualTo(CipStatus.SUCCESS);
    return ((Outcome.Answered) outcome).reply().data();
  }

  static Failure failure(Outcome outcome) {
    assertThat(outcome).isInstanceOf(Outcome.Failed.class);
    return ((Outcome.Failed) outcome).failure();
  }

  static void eventually(Runnable assertion) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(assertion::run);
  }

  static <T> T next(BlockingQueue<T> queue) {
    eventually(() -> assertThat(queue).isNotEmpty());
    return queue.remove();
  }
}
