package io.nameplate.drivers.enip.parameters;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.layout.WireType;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Asks the Parameter object for the names of values and bits. */
final class EnumStrings {
  private static final int GET_ENUM_STRING = 0x4B;
  private static final int REPLY_BYTES = 17;
  private static final int MAX_VALUES = 64;
  private static final int MAX_TEXTS = 10_000;

  private record Question(ParameterDraft draft, int number) {
    List<DeviceChannel.Read> reads() {
      CipPath path = CipPath.of(ParameterInstance.CLASS, draft.number);
      return List.of(
          new DeviceChannel.Read(
              new CipRequest(GET_ENUM_STRING, path, new ByteWriter().u8(number).toBytes()),
              REPLY_BYTES));
    }
  }

  private EnumStrings() {}

  static CompletableFuture<Void> complete(Walk walk, Collection<ParameterDraft> drafts) {
    List<Question> all =
        drafts.stream()
            .filter(draft -> draft.has(ParameterDraft.ENUMERATED) && draft.elements == 1)
            .flatMap(draft -> numbersOf(draft).mapToObj(number -> new Question(draft, number)))
            .limit(MAX_TEXTS)
            .toList();
    if (all.isEmpty()) {
      return completedFuture(null);
    }
    // One request shows a device that ignores the service.
    return walk.probe(all.get(0).reads().get(0))
        .thenCompose(
            first ->
                walk.each(
                    first.kind() == Answer.Kind.SILENT ? List.of() : all,
                    Question::reads,
                    (question, answers) -> {
                      String text = answers.get(0).shortString();
                      if (walk.isSettled(answers, "a text of Param" + question.draft().number)
                          && !text.isEmpty()) {
                        question.draft().texts.put(question.number(), text);
                      }
                    }));
  }

  private static IntStream numbersOf(ParameterDraft draft) {
    WireType type = draft.type();
    if (type == WireType.BYTE || type == WireType.WORD || type == WireType.DWORD) {
      return IntStream.range(0, 8 * type.bytes());
    }
    if (type == WireType.BOOL) {
      return IntStream.of(0, 1);
    }
    long min = new Answer(Answer.Kind.GIVEN, draft.limits.get(0)).number();
    long max = new Answer(Answer.Kind.GIVEN, draft.limits.get(1)).number();
    return min < 0 || max > 0xFF || min > max || max - min >= MAX_VALUES
        ? IntStream.empty()
        : IntStream.rangeClosed((int) min, (int) max);
  }
}
