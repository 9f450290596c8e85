package io.nameplate.edd;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Sender;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.PathSegment;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * A device with attributes and canned answers, which notes each request as {@code 10 64/1/5 0A}.
 */
public final class MockDevice implements DeviceChannel {
  private final Map<String, Bytes> attributes = new ConcurrentHashMap<>();
  private final Map<String, String> answers = new ConcurrentHashMap<>();
  private final Consumer<String> log;
  private volatile CompletableFuture<?> gate = completedFuture(null);

  public MockDevice(Consumer<String> log) {
    this.log = log;
  }

  /** The path is hexadecimal, as in a HEADER: {@code 64/1/5}. */
  public void set(String path, String hex) {
    attributes.put(path, Bytes.hex(hex));
  }

  public Bytes get(String path) {
    return attributes.get(path);
  }

  /**
   * Answers all requests that start like this with data, with {@code !} and a general status, or
   * with the name of a {@link Failure}. Several answers, with commas between them, are used up in
   * turn until the last.
   */
  public void answer(String request, String answer) {
    answers.put(request, answer);
  }

  /** Answers come once this has completed. */
  public void holdUntil(CompletableFuture<?> released) {
    gate = released;
  }

  /** Lets every write through. */
  public Sender sender() {
    return write -> write(write.request()).thenApply(write::answered);
  }

  @Override
  public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
    List<Outcome> outcomes =
        reads.stream().map(read -> outcome(CipRequest.of(read.request()))).toList();
    return gate.thenApply(open -> outcomes);
  }

  @Override
  public CompletableFuture<Outcome> write(Request sent) {
    CipRequest request = CipRequest.of(sent);
    Outcome outcome = outcome(request);
    return gate.thenApply(open -> outcome);
  }

  private synchronized Outcome outcome(CipRequest request) {
    String path =
        request.path().segments().stream()
            .map(segment -> "%X".formatted(((PathSegment.Numbered) segment).value()))
            .collect(Collectors.joining("/"));
    String line = "%02X %s %s".formatted(request.service(), path, request.data()).strip();
    log.accept(line);
    String key =
        answers.keySet().stream()
            .filter(start -> (line + " ").startsWith(start + " "))
            .max(Comparator.comparingInt(String::length))
            .orElse(null);
    if (key != null) {
      String[] queue = answers.get(key).split(",", 2);
      answers.put(key, queue[queue.length - 1]);
      return canned(request, queue[0].strip());
    }
    Bytes held = attributes.get(path);
    if (held == null) {
      return canned(request, "!14");
    }
    if (CipService.isGet(request.service())) {
      return new Outcome.Answered(request.reply(held));
    }
    attributes.put(path, request.data());
    return canned(request, "");
  }

  private static Outcome canned(CipRequest request, String answer) {
    if (answer.startsWith("!")) {
      return new Outcome.Answered(
          new CipReply(
              request.service(),
              CipStatus.of(Integer.parseInt(answer.substring(1, 3), 16)),
              Bytes.hex(answer.substring(3))));
    }
    return answer.contains("_")
        ? new Outcome.Failed(Failure.valueOf(answer), "the link failed")
        : new Outcome.Answered(request.reply(Bytes.hex(answer)));
  }
}
