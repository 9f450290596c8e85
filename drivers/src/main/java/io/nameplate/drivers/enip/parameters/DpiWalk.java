package io.nameplate.drivers.enip.parameters;

import static java.util.Objects.requireNonNull;

import io.nameplate.packages.cip.ListedEds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Follows a PowerFlex's chains of parameters. Each names the next, so the numbers after it are read
 * ahead, to fill the packets; only those on the chain are taken.
 */
final class DpiWalk {
  private static final int EVERYTHING = 7;
  private static final int EXTENDED_DESCRIPTOR = 21;
  private static final int COMMAND = 1 << 27;

  private final Walk walk;
  private final List<DpiPort> ports;
  private final double total;
  private final List<ParameterDraft> extended = new ArrayList<>();
  private final Map<Integer, List<ParameterDraft>> byBase = new TreeMap<>();
  private int taken;
  private int countedBefore;

  DpiWalk(Walk walk, List<DpiPort> ports) {
    this.walk = walk;
    this.ports = ports;
    this.total = ports.stream().mapToInt(DpiPort::count).sum();
  }

  CompletableFuture<Void> into(ParameterText text) {
    walk.progress(0);
    Iterator<DpiPort> rest = ports.iterator();
    return Walk.repeat(rest::hasNext, () -> new Chain(rest.next()).follow())
        .thenCompose(done -> markCommands())
        .thenRun(() -> byBase.forEach((base, drafts) -> write(base, drafts, text)));
  }

  /** One whose extended descriptor cannot be had may be a command, and counts as one. */
  private CompletableFuture<Void> markCommands() {
    return walk.each(
        extended,
        draft ->
            List.of(
                Walk.get(
                    requireNonNull(draft.value.classId()),
                    draft.number % ListedEds.SECOND_RANGE,
                    EXTENDED_DESCRIPTOR,
                    4)),
        (draft, answers) -> {
          walk.isSettled(answers, "whether " + ListedEds.nameOf(draft.number) + " is a command");
          draft.command =
              answers.get(0).data().size() != 4 || (answers.get(0).number() & COMMAND) != 0;
        });
  }

  private void write(int base, List<ParameterDraft> drafts, ParameterText text) {
    DpiPort port = ports.stream().filter(each -> each.base() == base).findFirst().orElseThrow();
    drafts.forEach(text::add);
    if (base == 0 || port.number() > 0) {
      text.addGroup(
          ListedEds.SECOND_RANGE + port.number(),
          "Port " + port.number() + (port.name().isEmpty() ? "" : ": " + port.name()),
          drafts.stream().map(each -> each.number).toList());
    }
  }

  private final class Chain {
    private final DpiPort port;
    private final Map<Integer, Answer> read = new HashMap<>();
    private final Set<Integer> seen = new HashSet<>();
    private int ahead = Walk.perPacket(DpiParameter.BYTES);

    /** 0 at the end. */
    private int next;

    Chain(DpiPort port) {
      this.port = port;
      this.next = port.first() < 0 ? 1 : port.first() % port.span();
    }

    CompletableFuture<Void> follow() {
      if (next == 0) {
        walk.lacks("port " + port.number() + ", which a password hides");
      }
      return Walk.repeat(() -> next != 0, this::readAhead)
          .thenRun(() -> countedBefore += port.count());
    }

    private CompletableFuture<Void> readAhead() {
      int end = Math.min(port.span(), next <= port.count() ? port.count() + 1 : Integer.MAX_VALUE);
      List<Integer> numbers =
          IntStream.range(next, Math.min(end, next + ahead))
              .filter(each -> !read.containsKey(each))
              .boxed()
              .toList();
      return walk.each(
              numbers,
              number ->
                  List.of(
                      Walk.get(
                          port.classId(), port.base() + number, EVERYTHING, DpiParameter.BYTES)),
              (number, answers) -> read.put(number, answers.get(0)))
          .thenRun(
              () -> {
                int before = seen.size();
                while (next != 0 && read.containsKey(next)) {
                  advance(requireNonNull(read.get(next)));
                }
                boolean dense = 8 * (seen.size() - before) >= 7 * numbers.size();
                ahead =
                    dense
                        ? Math.min(2 * ahead, walk.batch(DpiParameter.BYTES))
                        : Walk.perPacket(DpiParameter.BYTES);
                walk.progress(0.95 * (countedBefore + Math.min(port.count(), seen.size())) / total);
              });
    }

    private void advance(Answer answer) {
      int instance = port.base() + next;
      seen.add(next);
      if (answer.data().size() < DpiParameter.BYTES) {
        // The chain is broken here, so its rest is sought number by number.
        walk.isSettled(List.of(answer), "parameter " + next + " of port " + port.number());
        next = (next + 1) % port.span();
      } else {
        DpiParameter parameter = DpiParameter.decode(port.classId(), instance, answer.data());
        ParameterDraft draft = parameter.draft();
        if (draft != null && ++taken <= Walk.MAX_PARAMETERS) {
          byBase.computeIfAbsent(port.base(), key -> new ArrayList<>()).add(draft);
          if (parameter.hasExtendedDescriptor() && !draft.has(ParameterDraft.READ_ONLY)) {
            extended.add(draft);
          }
        }
        next = parameter.next() % port.span();
      }
      if (taken > Walk.MAX_PARAMETERS) {
        walk.lacks("what follows the limit of " + Walk.MAX_PARAMETERS + " parameters");
        next = 0;
      } else if (seen.contains(next)) {
        next = 0;
      }
    }
  }
}
