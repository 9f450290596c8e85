package io.nameplate.drivers.enip.parameters;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.WireType;
import io.nameplate.transport.Bytes;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Takes full names and arrays from the ADI object of an Anybus module. Nothing else announces that
 * object, so it is asked only where a Parameter's link path points at it.
 */
final class AnybusAdis {
  private static final int CLASS = 0xA2;
  private static final int VALUE = 5;
  private static final int WRITABLE = 2;
  private static final Pattern LINK =
      Pattern.compile("20 A2 (?:24 (..)|25 (?:00 )?(..) (..)) 30 05");

  /** By Anybus's code. Characters, padding and small bit fields stay as the Parameter has them. */
  private static final Map<Long, WireType> TYPES =
      Map.ofEntries(
          Map.entry(0L, WireType.BOOL),
          Map.entry(1L, WireType.SINT),
          Map.entry(2L, WireType.INT),
          Map.entry(3L, WireType.DINT),
          Map.entry(4L, WireType.USINT),
          Map.entry(5L, WireType.UINT),
          Map.entry(6L, WireType.UDINT),
          Map.entry(8L, WireType.USINT),
          Map.entry(9L, WireType.BYTE),
          Map.entry(10L, WireType.WORD),
          Map.entry(11L, WireType.DWORD),
          Map.entry(12L, WireType.USINT),
          Map.entry(16L, WireType.LINT),
          Map.entry(17L, WireType.ULINT),
          Map.entry(18L, WireType.REAL),
          Map.entry(19L, WireType.LREAL));

  private AnybusAdis() {}

  static CompletableFuture<Void> complete(Walk walk, Collection<ParameterDraft> drafts) {
    return walk.each(
        drafts.stream().filter(draft -> adiOf(draft) > 0).toList(),
        draft ->
            IntStream.rangeClosed(1, 4)
                .mapToObj(id -> Walk.get(CLASS, adiOf(draft), id, id == 1 ? 40 : 1))
                .toList(),
        (draft, answers) -> {
          if (walk.isSettled(answers, "the ADI of Param" + draft.number)) {
            take(draft, answers);
          }
        });
  }

  private static void take(ParameterDraft draft, List<Answer> answers) {
    String name = answers.get(0).shortString();
    if (!name.isEmpty()) {
      draft.name = name;
    }
    // A structure has a code for each member.
    WireType type = answers.get(1).data().size() == 1 ? TYPES.get(answers.get(1).number()) : null;
    long elements = answers.get(2).number();
    if (type == null || elements < 2 || elements > 0xFF) {
      return;
    }
    if (type != draft.type()) {
      draft.limits = List.of(Bytes.EMPTY, Bytes.EMPTY, Bytes.EMPTY);
      draft.setType(type);
    }
    draft.elements = (int) elements;
    draft.value = Header.get(CLASS, adiOf(draft), VALUE);
    if ((Math.max(0, answers.get(3).number()) & WRITABLE) == 0) {
      draft.descriptor |= ParameterDraft.READ_ONLY;
    }
  }

  private static int adiOf(ParameterDraft draft) {
    Matcher path = LINK.matcher(draft.link.toString());
    return path.matches()
        ? Integer.parseInt(
            path.group(1) != null ? path.group(1) : path.group(3) + path.group(2), 16)
        : 0;
  }
}
