package io.nameplate.transport.enip.link;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.Messaging;
import io.nameplate.transport.channel.SilentReads;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.GeneralStatus;
import io.nameplate.transport.cip.MultipleServicePacket;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.link.ReadQueue.Way;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Sends the next message of reads, hands out its replies, and puts back what may succeed another
 * way.
 */
final class ReadSender {
  private final CipSender cipSender;
  private final ReadQueue queue;
  private final DeviceQuirks quirks;
  private final IdentityCheck watch;
  private final LinkCounters counters;

  ReadSender(
      CipSender cipSender,
      ReadQueue queue,
      DeviceQuirks quirks,
      IdentityCheck watch,
      LinkCounters counters) {
    this.counters = counters;
    this.cipSender = cipSender;
    this.queue = queue;
    this.quirks = quirks;
    this.watch = watch;
  }

  boolean prefersConnection() {
    return quirks.demandsConnection || cipSender.options.messaging() == Messaging.CONNECTED;
  }

  CompletableFuture<?> sendNext() {
    int connected = prefersConnection() ? cipSender.connection.limit() : 0;
    int requestRoom =
        quirks.requestBudget(connected > 0 ? connected : cipSender.unconnectedLimit())
            - MultipleServicePacket.REQUEST_OVERHEAD;
    int replyRoom =
        quirks.replyBudget(connected > 0 ? connected : Frame.MAX_UNCONNECTED)
            - MultipleServicePacket.REPLY_OVERHEAD;
    for (PendingRead check : watch.guard) {
      requestRoom -= check.requestCost();
      replyRoom -= check.replyCost();
    }
    ReadQueue.Message message = queue.take(requestRoom, replyRoom);
    List<PendingRead> reads = withoutSilent(message);
    if (reads.isEmpty()) {
      return completedFuture(null);
    }
    PendingRead first = reads.get(0);
    if (first.patience != null) {
      return sendPassedOn(first, first.patience);
    }
    boolean guarded =
        !watch.guard.isEmpty()
            && message.way() == Way.PACKED
            && first.requestCost() <= requestRoom
            && first.replyCost() <= replyRoom;
    return reads.size() > 1 || guarded ? sendPacket(reads) : sendBare(first, message.way());
  }

  /** Answers the reads that are set aside, and puts back those that must go alone. */
  private List<PendingRead> withoutSilent(ReadQueue.Message message) {
    SilentReads silent = quirks.silentReads;
    if (silent.isEmpty()) {
      return message.reads();
    }
    List<PendingRead> rest = new ArrayList<>();
    for (PendingRead read : message.reads()) {
      Outcome setAside = silent.whileSetAside(read.request);
      if (setAside != null) {
        read.finish(setAside);
      } else if (message.way() == Way.PACKED && silent.goesAlone(read.request)) {
        queue.retry(List.of(read), Way.SUSPECT);
      } else {
        rest.add(read);
      }
    }
    return rest;
  }

  private void unanswered(PendingRead read, Outcome outcome) {
    quirks.readUnanswered();
    quirks.silentReads.unanswered(read.request, cipSender.isAlive());
    counters.setAside(quirks.silentReads.names());
    read.finish(requireNonNullElse(quirks.silentReads.whileSetAside(read.request), outcome));
  }

  private CompletableFuture<?> sendBare(PendingRead read, Way way) {
    boolean connect =
        way == Way.CONNECTED || prefersConnection() || read.replySize() > Frame.MAX_UNCONNECTED;
    return watch
        .beforeBareRead()
        .thenCompose(checked -> cipSender.exchangeOptional(read.request, connect))
        .thenAccept(
            outcome -> {
              quirks.answered();
              if (outcome instanceof Outcome.Failed failed
                  && failed.failure() == Failure.NO_ANSWER) {
                unanswered(read, outcome);
                return;
              }
              if (!(outcome instanceof Outcome.Answered answered)) {
                if (((Outcome.Failed) outcome).failure() == Failure.REFUSED) {
                  quirks.spoilsPackets(read);
                }
                read.finish(outcome);
                return;
              }
              CipStatus status = CipReply.of(answered).status();
              if (way == Way.CONNECTED
                  && status.isSuccess()
                  && cipSender.connection.isOpen()
                  && read.refused) {
                quirks.connectionHelped();
              }
              if (way == Way.BARE && !status.isSuccess() && quirks.packs()) {
                quirks.spoilsPackets(read);
              }
              if (lacksRoom(status) && !connect && cipSender.connection.isAvailable()) {
                queue.retry(List.of(read), Way.CONNECTED);
              } else {
                deliver(read, CipReply.of(answered), connect, watch::finishBare);
              }
            });
  }

  /** Its refusal or silence comes from behind the device, so nothing is learnt from either. */
  private CompletableFuture<?> sendPassedOn(PendingRead read, Duration patience) {
    return watch
        .beforeBareRead()
        .thenCompose(
            checked ->
                cipSender.exchange(read.request, prefersConnection(), true, () -> true, patience))
        .thenAccept(
            outcome -> {
              if (outcome instanceof Outcome.Answered) {
                watch.finishBare(read, outcome);
              } else {
                read.finish(outcome);
              }
            });
  }

  private CompletableFuture<?> sendPacket(List<PendingRead> reads) {
    List<PendingRead> members = new ArrayList<>(reads);
    members.addAll(watch.guard);
    CipRequest packet =
        MultipleServicePacket.request(members.stream().map(member -> member.request).toList());
    boolean connect = prefersConnection();
    return cipSender
        .exchangeOptional(packet, connect)
        .thenAccept(
            outcome -> {
              boolean unanswered =
                  outcome instanceof Outcome.Failed failed && failed.failure() == Failure.NO_ANSWER;
              if (unanswered) {
                quirks.packetUnanswered(packet.size());
                reads.forEach(read -> quirks.silentReads.packetUnanswered(read.request));
              }
              if (outcome instanceof Outcome.Failed && !cipSender.isAlive()) {
                reads.forEach(read -> read.finish(outcome));
                return;
              }
              if (unanswered) {
                // One by one, since each half that holds the cause would cost another time-out.
                for (int i = reads.size() - 1; i >= 0; i--) {
                  queue.retry(List.of(reads.get(i)), Way.SUSPECT);
                }
                return;
              }
              CipReply reply =
                  outcome instanceof Outcome.Answered answered ? CipReply.of(answered) : null;
              List<CipReply> replies = reply == null ? List.of() : unpack(reply, members);
              if (replies.isEmpty()) {
                int expected =
                    MultipleServicePacket.REPLY_OVERHEAD
                        + members.stream().mapToInt(PendingRead::replyCost).sum();
                quirks.packetRefused(
                    reply == null ? null : reply.status(), Math.max(packet.size(), expected));
                split(reads);
              } else {
                quirks.packetAnswered(packet.size());
                quirks.answered();
                distribute(reads, replies, connect);
              }
            });
  }

  /** A reply for each member, or none if the packet failed as a whole. */
  private static List<CipReply> unpack(CipReply packet, List<PendingRead> members) {
    if (!packet.status().isSuccess() && !packet.status().is(GeneralStatus.EMBEDDED_SERVICE_ERROR)) {
      return List.of();
    }
    try {
      List<CipReply> replies = MultipleServicePacket.replies(packet);
      boolean matching =
          replies.size() == members.size()
              && IntStream.range(0, members.size())
                  .allMatch(i -> replies.get(i).service() == members.get(i).request.service());
      return matching ? replies : List.of();
    } catch (MalformedException e) {
      return List.of();
    }
  }

  private void distribute(List<PendingRead> reads, List<CipReply> replies, boolean connected) {
    if (!watch.guard.isEmpty()) {
      List<CipReply> identity = replies.subList(reads.size(), replies.size());
      if (identity.stream().anyMatch(each -> lacksRoom(each.status()))) {
        split(reads);
        return;
      }
      Optional<String> objection = watch.confirm(identity);
      if (objection.isPresent()) {
        reads.forEach(
            read -> read.finish(new Outcome.Failed(Failure.NOT_CONNECTED, objection.get())));
        return;
      }
    }
    for (int i = 0; i < reads.size(); i++) {
      if (lacksRoom(replies.get(i).status())) {
        queue.retry(List.of(reads.get(i)), Way.BARE);
      } else {
        deliver(reads.get(i), replies.get(i), connected, PendingRead::finish);
      }
    }
  }

  private void deliver(
      PendingRead read,
      CipReply reply,
      boolean connected,
      BiConsumer<PendingRead, Outcome> finish) {
    if (quirks.silentReads.answered(read.request)) {
      counters.setAside(quirks.silentReads.names());
    }
    if (reply.status().isSuccess()) {
      quirks.replied(read, reply.data().size());
    } else if (isTooLarge(reply.status())) {
      quirks.spoilsPackets(read);
    } else if (!connected
        && DeviceQuirks.mayDemandConnection(reply.status())
        && cipSender.connection.isAvailable()
        && quirks.tryConnected(read.request)) {
      read.refused = true;
      queue.retry(List.of(read), Way.CONNECTED);
      return;
    }
    finish.accept(read, new Outcome.Answered(reply));
  }

  private void split(List<PendingRead> reads) {
    int part = quirks.packs() ? (reads.size() + 1) / 2 : 1;
    for (int end = reads.size(); end > 0; end -= part) {
      List<PendingRead> some = reads.subList(Math.max(0, end - part), end);
      boolean bare = !quirks.packs() || (watch.guard.isEmpty() ? some : reads).size() == 1;
      queue.retry(some, bare ? Way.BARE : Way.PACKED);
    }
  }

  private static boolean isTooLarge(CipStatus status) {
    return status.is(GeneralStatus.REPLY_DATA_TOO_LARGE)
        || status.is(GeneralStatus.RESPONSE_PACKET_TOO_LARGE);
  }

  /** Whether a member may have failed only because the others had filled the reply. */
  private static boolean lacksRoom(CipStatus status) {
    return isTooLarge(status) || status.is(GeneralStatus.PARTIAL_TRANSFER);
  }
}
