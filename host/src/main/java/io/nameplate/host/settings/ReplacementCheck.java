package io.nameplate.host.settings;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A new device's settings, as just read, held against a backup. Each is in one of the lists. */
public record ReplacementCheck(
    List<Transfer.Result> written,
    List<Transfer.Result> equal,
    List<Transfer.Result> leftOut,
    List<Transfer.Result> different) {
  static final ReplacementCheck NONE =
      new ReplacementCheck(List.of(), List.of(), List.of(), List.of());
  private static final int MAX_NAMES = 20;

  /**
   * @param preview of a restore of all settings
   * @param sent the settings that were written since the acceptance
   * @param skipped those that the last restore left out
   */
  static ReplacementCheck of(List<Transfer.Result> preview, Set<String> sent, Set<String> skipped) {
    ReplacementCheck check =
        new ReplacementCheck(
            new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (Transfer.Result each : preview) {
      if (each.step() == Transfer.Step.UNCHANGED) {
        (sent.contains(each.name()) ? check.written : check.equal).add(each);
      } else if (each.step() == Transfer.Step.SKIPPED || skipped.contains(each.name())) {
        check.leftOut.add(each);
      } else {
        check.different.add(each);
      }
    }
    return check;
  }

  String summary() {
    return "%d written, %d equal, %d left out%s, %d still different%s"
        .formatted(
            written.size(),
            equal.size(),
            leftOut.size(),
            names(leftOut),
            different.size(),
            names(different));
  }

  private static String names(List<Transfer.Result> results) {
    return results.isEmpty()
        ? ""
        : results.stream()
            .limit(MAX_NAMES)
            .map(Transfer.Result::name)
            .collect(joining(", ", " (", results.size() > MAX_NAMES ? " and more)" : ")"));
  }
}
