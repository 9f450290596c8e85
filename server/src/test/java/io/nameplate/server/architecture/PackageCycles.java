package io.nameplate.server.architecture;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the dependencies between packages that lie on a cycle. ArchUnit's own rule lists every
 * cycle with every call in it, which changes with almost any edit.
 */
final class PackageCycles {
  private final Map<String, Set<String>> uses;

  PackageCycles(Stream<Use> all) {
    uses =
        all.collect(
            groupingBy(
                use -> use.user().getPackageName(),
                mapping(use -> use.used().getPackageName(), toSet())));
  }

  Stream<String> violations() {
    return uses.keySet().stream()
        .flatMap(
            from ->
                uses.get(from).stream()
                    .filter(to -> !to.equals(from) && reachedFrom(to).contains(from))
                    .map(to -> from + " uses " + to + ", which leads back to it"));
  }

  private Set<String> reachedFrom(String start) {
    Set<String> reached = new HashSet<>();
    Deque<String> waiting = new ArrayDeque<>(Set.of(start));
    while (!waiting.isEmpty()) {
      for (String next : uses.getOrDefault(waiting.remove(), Set.of())) {
        if (reached.add(next)) {
          waiting.add(next);
        }
      }
    }
    return reached;
  }
}
