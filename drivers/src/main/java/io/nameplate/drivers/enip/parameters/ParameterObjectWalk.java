package io.nameplate.drivers.enip.parameters;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Reads every instance of the Parameter object, across the gaps in their numbers. */
final class ParameterObjectWalk {
  private static final int CLASS = ParameterInstance.CLASS;
  private static final int HIGHEST_INSTANCE = 2;
  private static final int CLASS_DESCRIPTOR = 8;
  private static final int HAS_INSTANCES = 1;
  private static final int HAS_FULL_ATTRIBUTES = 2;
  private static final int FIRST_BATCH = 4;
  private static final int SAMPLES = 8;

  private final Walk walk;
  private final boolean trustsJoinedTerms;
  private final SortedMap<Integer, ParameterDraft> found = new TreeMap<>();
  private final List<ParameterDraft> scaledJoined = new ArrayList<>();
  private final List<Integer> replySizes = new ArrayList<>();
  private int next = 1;
  private int highest;
  private boolean full;

  /** Whether Get_Attributes_All is worth asking for. */
  private boolean joins = true;

  /** In a gap it is cheaper to ask first which instances exist. */
  private boolean sparse = true;

  /** {@code trustsJoinedTerms} is false where Get_Attributes_All is said to give wrong scaling. */
  ParameterObjectWalk(Walk walk, boolean trustsJoinedTerms) {
    this.walk = walk;
    this.trustsJoinedTerms = trustsJoinedTerms;
  }

  CompletableFuture<Void> into(ParameterText text) {
    return walk.probe(Walk.get(CLASS, 0, HIGHEST_INSTANCE, 2))
        .thenCompose(
            answer -> {
              highest = (int) Math.min(answer.number(), 0xFFFF);
              return highest <= 0
                  ? completedFuture(null)
                  : walk.probe(Walk.get(CLASS, 0, CLASS_DESCRIPTOR, 2))
                      .thenCompose(flags -> readAll(flags.number(), text));
            });
  }

  /** A class descriptor of -1, for none, has every bit. */
  private CompletableFuture<Void> readAll(long classDescriptor, ParameterText text) {
    if ((classDescriptor & HAS_INSTANCES) == 0) {
      return completedFuture(null);
    }
    full = (classDescriptor & HAS_FULL_ATTRIBUTES) != 0;
    walk.progress(0);
    return Walk.repeat(() -> next <= highest && found.size() < Walk.MAX_PARAMETERS, this::readBatch)
        .thenCompose(done -> checkTerms())
        .thenCompose(done -> AnybusAdis.complete(walk, found.values()))
        .thenCompose(done -> EnumStrings.complete(walk, found.values()))
        .thenCompose(
            done -> {
              if (next <= highest) {
                walk.lacks("what follows the limit of " + Walk.MAX_PARAMETERS + " parameters");
              }
              found.values().forEach(text::add);
              return found.isEmpty() ? completedFuture(null) : ParameterGroups.read(walk, text);
            });
  }

  private CompletableFuture<?> readBatch() {
    int count = next == 1 ? FIRST_BATCH : walk.batch(sparse ? 1 : expectedBytes());
    count = Math.min(count, Walk.MAX_PARAMETERS - found.size());
    List<Integer> asked =
        IntStream.range(next, Math.min(highest + 1, next + count)).boxed().toList();
    next += asked.size();
    int before = found.size();
    boolean checked = sparse || !joins;
    return (checked ? existing(asked) : completedFuture(asked))
        .thenCompose(some -> joins ? readJoined(some, checked) : completedFuture(some))
        .thenCompose(this::readSingly)
        .thenRun(
            () -> {
              sparse = 2 * (found.size() - before) < asked.size();
              walk.progress(0.9 * (next - 1) / highest);
            });
  }

  private CompletableFuture<List<Integer>> existing(List<Integer> instances) {
    List<Integer> present = new ArrayList<>();
    return walk.each(
            instances,
            instance -> List.of(Walk.get(CLASS, instance, ParameterInstance.SIZE, 1)),
            (instance, answers) -> {
              if (walk.isSettled(answers, "Param" + instance) && answers.get(0).isGiven()) {
                present.add(instance);
              }
            })
        .thenApply(done -> present);
  }

  /** Gives the instances that have to be read an attribute at a time. */
  private CompletableFuture<List<Integer>> readJoined(List<Integer> instances, boolean exist) {
    List<Integer> rest = new ArrayList<>();
    int expected = expectedBytes();
    return walk.each(
            instances,
            instance ->
                List.of(
                    new DeviceChannel.Read(
                        new CipRequest(
                            CipService.GET_ATTRIBUTES_ALL,
                            CipPath.of(CLASS, instance),
                            Bytes.EMPTY),
                        expected)),
            (instance, answers) -> {
              Answer answer = answers.get(0);
              if (answer.isGiven()) {
                replySizes.add(answer.data().size());
              }
              ParameterDraft draft =
                  ParameterInstance.ofJoined(instance, answer.data(), full).orElse(null);
              if (draft != null) {
                found.put(instance, draft);
                if (draft.has(ParameterDraft.ANY_SCALING)) {
                  scaledJoined.add(draft);
                }
              } else if (exist || answer.kind() != Answer.Kind.ABSENT) {
                rest.add(instance);
              }
            })
        .thenApply(
            done -> {
              joins = rest.isEmpty() || !replySizes.isEmpty();
              return rest;
            });
  }

  private CompletableFuture<Void> readSingly(List<Integer> instances) {
    return walk.each(
        instances,
        instance ->
            singles(
                instance,
                ParameterInstance.FIRST,
                full ? ParameterInstance.LAST : ParameterInstance.SIZE),
        (instance, answers) -> {
          if (walk.isSettled(answers, "Param" + instance)) {
            ParameterInstance.ofSingles(instance, answers)
                .ifPresent(draft -> found.put(instance, draft));
          }
        });
  }

  /**
   * Some devices have wrong scaling terms in the joined reply. Asking for all of them again would
   * double the walk, so that is done only if a sample, with each set of terms in it, differs.
   */
  private CompletableFuture<Void> checkTerms() {
    Set<List<Integer>> seen = new HashSet<>();
    Set<ParameterDraft> sample = new LinkedHashSet<>();
    int step = Math.max(1, scaledJoined.size() / SAMPLES);
    for (int i = 0; i < scaledJoined.size(); i++) {
      if (seen.add(scaledJoined.get(i).terms) || i % step == 0 || !trustsJoinedTerms) {
        sample.add(scaledJoined.get(i));
      }
    }
    return readTerms(List.copyOf(sample))
        .thenCompose(
            differing ->
                readTerms(
                    differing.isEmpty()
                        ? List.of()
                        : scaledJoined.stream().filter(each -> !sample.contains(each)).toList()))
        .thenAccept(differing -> {});
  }

  /** Gives those whose terms were not confirmed. */
  private CompletableFuture<List<ParameterDraft>> readTerms(List<ParameterDraft> drafts) {
    List<ParameterDraft> differing = new ArrayList<>();
    return walk.each(
            drafts,
            draft -> singles(draft.number, ParameterInstance.MULTIPLIER, ParameterInstance.OFFSET),
            (draft, answers) -> {
              List<Integer> terms = ParameterInstance.termsOf(answers).orElse(draft.terms);
              if (!walk.isSettled(answers, "Param" + draft.number)) {
                found.remove(draft.number);
                differing.add(draft);
              } else if (!terms.equals(draft.terms)) {
                draft.terms = terms;
                differing.add(draft);
              }
            })
        .thenApply(done -> differing);
  }

  private static List<DeviceChannel.Read> singles(int instance, int first, int last) {
    return IntStream.rangeClosed(first, last)
        .mapToObj(id -> Walk.get(CLASS, instance, id, ParameterInstance.bytesOf(id)))
        .toList();
  }

  /**
   * The mean of the latest replies, with a margin of two standard deviations for a packet of them:
   * one that overflows costs two more round trips.
   */
  private int expectedBytes() {
    List<Integer> latest =
        replySizes.subList(Math.max(0, replySizes.size() - 100), replySizes.size());
    double mean = latest.stream().mapToInt(size -> size).average().orElse(100);
    double variance =
        latest.stream().mapToDouble(size -> (size - mean) * (size - mean)).average().orElse(0);
    return (int) Math.ceil(mean + 2 * Math.sqrt(variance / Walk.perPacket((int) mean)));
  }
}
