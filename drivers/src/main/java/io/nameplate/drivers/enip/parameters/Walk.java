package io.nameplate.drivers.enip.parameters;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;

import io.nameplate.drivers.DriverException;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.MultipleServicePacket;
import io.nameplate.transport.enip.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The reads of one walk through a device's objects. They go at polling priority and a batch at a
 * time, so that users and subscriptions get in between.
 */
final class Walk {
  static final int MAX_PARAMETERS = 10_000;

  /** Each costs a time-out, for which all other values of the device wait. */
  private static final int MAX_SILENCES = 16;

  private static final int MIN_PACKETS = 2;
  private static final int MAX_PACKETS = 16;
  private static final long BATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final int REPLY_ROOM =
      Frame.MAX_UNCONNECTED - MultipleServicePacket.REPLY_OVERHEAD;
  private static final int REPLY_OVERHEAD = MultipleServicePacket.MEMBER_OVERHEAD + 4;
  private static final int REQUEST_BYTES = MultipleServicePacket.MEMBER_OVERHEAD + 10;

  private final DeviceChannel channel;
  private final IntConsumer percent;
  private final List<String> gaps = new ArrayList<>();
  private int packets = MIN_PACKETS;
  private int silences;
  private int reported;

  Walk(DeviceChannel channel, IntConsumer percent) {
    this.channel = channel;
    this.percent = percent;
  }

  static DeviceChannel.Read get(int classId, int instance, int attribute, int replyBytes) {
    return new DeviceChannel.Read(
        CipRequest.get(CipPath.of(classId, instance, attribute)), replyBytes);
  }

  static CompletableFuture<Void> repeat(BooleanSupplier more, Supplier<CompletableFuture<?>> step) {
    return more.getAsBoolean()
        ? step.get().thenCompose(done -> repeat(more, step))
        : completedFuture(null);
  }

  /** How many reads with replies of this size an unconnected packet holds. */
  static int perPacket(int replyBytes) {
    return Math.max(1, REPLY_ROOM / Math.max(REQUEST_BYTES, REPLY_OVERHEAD + replyBytes));
  }

  /** How many such reads the next batch should have: fewer for a device that is slow. */
  int batch(int replyBytes) {
    return packets * perPacket(replyBytes);
  }

  /** Asks whether the device has an object. Some devices ignore a class that they do not know. */
  CompletableFuture<Answer> probe(DeviceChannel.Read read) {
    return ask(List.of(read))
        .thenApply(
            answers -> {
              if (answers.get(0).kind() == Answer.Kind.BUSY) {
                throw new DriverException(Status.Code.OVERLOADED, "the device is busy");
              }
              return answers.get(0);
            });
  }

  /** Makes the same number of reads for each item, and hands each item its answers. */
  <T> CompletableFuture<Void> each(
      List<T> items,
      Function<T, List<DeviceChannel.Read>> reads,
      BiConsumer<T, List<Answer>> take) {
    return ask(items.stream().flatMap(item -> reads.apply(item).stream()).toList())
        .thenAccept(
            answers -> {
              for (int i = 0; i < items.size(); i++) {
                int share = answers.size() / items.size();
                take.accept(items.get(i), answers.subList(i * share, (i + 1) * share));
              }
            });
  }

  /** Gives an answer for each read. Fails if the link is lost, or too many go unanswered. */
  CompletableFuture<List<Answer>> ask(List<DeviceChannel.Read> reads) {
    List<Answer> answers = new ArrayList<>();
    return repeat(
            () -> answers.size() < reads.size(),
            () -> {
              int end = answers.size();
              for (double used = 0; end < reads.size() && used < packets - 1e-6; end++) {
                used += 1.0 / perPacket(reads.get(end).replyBytes());
              }
              return askTwice(reads.subList(answers.size(), end)).thenAccept(answers::addAll);
            })
        .thenApply(done -> answers);
  }

  /** Notes something that another walk may get, so that this one does not pass for whole. */
  void lacks(String what) {
    gaps.add(what);
  }

  /** The same, if any of these answers is open. Tells whether none is. */
  boolean isSettled(List<Answer> answers, String what) {
    boolean open = answers.stream().anyMatch(Answer::isOpen);
    if (open) {
      lacks(what);
    }
    return !open;
  }

  String lacking() {
    return gaps.isEmpty()
        ? ""
        : "not read: "
            + gaps.stream().limit(5).collect(joining(", "))
            + (gaps.size() > 5 ? " and " + (gaps.size() - 5) + " more" : "");
  }

  /** It never goes back, and 100 is for whoever takes the result. */
  void progress(double share) {
    reported = Math.max(reported, Math.min(99, (int) (100 * share)));
    percent.accept(reported);
  }

  private CompletableFuture<List<Answer>> askTwice(List<DeviceChannel.Read> reads) {
    long start = System.nanoTime();
    return send(reads)
        .thenCompose(
            first -> {
              long took = System.nanoTime() - start;
              packets =
                  took > BATCH_NANOS
                      ? Math.max(MIN_PACKETS, packets / 2)
                      : 2 * took < BATCH_NANOS && reads.size() > packets
                          ? Math.min(MAX_PACKETS, 2 * packets)
                          : packets;
              silences +=
                  (int) first.stream().filter(each -> each.kind() == Answer.Kind.SILENT).count();
              if (silences > MAX_SILENCES) {
                throw new DriverException(
                    Status.Code.NO_COMMUNICATION,
                    "the device left " + silences + " requests unanswered");
              }
              List<Integer> again =
                  IntStream.range(0, reads.size())
                      .filter(i -> first.get(i).mayPass())
                      .boxed()
                      .toList();
              return send(again.stream().map(reads::get).toList())
                  .thenApply(
                      second -> {
                        List<Answer> all = new ArrayList<>(first);
                        for (int i = 0; i < again.size(); i++) {
                          all.set(again.get(i), second.get(i));
                        }
                        return all;
                      });
            });
  }

  private CompletableFuture<List<Answer>> send(List<DeviceChannel.Read> reads) {
    return channel
        .read(reads, DeviceChannel.Priority.POLL)
        .thenApply(outcomes -> outcomes.stream().map(Answer::of).toList());
  }
}
