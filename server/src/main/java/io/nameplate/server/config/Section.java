package io.nameplate.server.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * The keys of one mapping. The keys that are asked for are the known ones; any other is an error.
 */
final class Section {
  private final Setting owner;
  private final Map<String, Setting> given = new LinkedHashMap<>();
  private final Set<String> known = new LinkedHashSet<>();
  private @Nullable String missing;

  Section(Setting owner, List<NodeTuple> entries) {
    this.owner = owner;
    List<Setting> merged = new ArrayList<>();
    for (NodeTuple entry : entries) {
      if (entry.getKeyNode().getTag().equals(Tag.MERGE)) {
        merged.addAll(owner.item(entry.getValueNode()).list(item -> item));
        continue;
      }
      String key = owner.item(entry.getKeyNode()).text();
      Setting value = owner.child(key, entry);
      if (Character.isDigit(key.charAt(0)) && entry.getValueNode().getTag().equals(Tag.NULL)) {
        // YAML reads {route: 1,3} as route 1 and a key 3.
        throw value.error("inside { }, put quotes round a value that holds a comma");
      }
      if (given.putIfAbsent(key, value) != null) {
        throw value.error("this key is given twice");
      }
    }
    // YAML's "<<" supplies only the keys that are not given.
    merged.forEach(source -> source.keys().given.forEach(given::putIfAbsent));
  }

  Setting get(String key) {
    known.add(key);
    return given.getOrDefault(key, Setting.none());
  }

  /** For a mapping whose keys are the user's own. */
  Map<String, Setting> all() {
    return given;
  }

  /** A missing key is reported last, because a misspelling is its likeliest cause. */
  String required(String key, Function<Setting, String> reader) {
    if (missing == null && !given.containsKey(key)) {
      missing = key;
    }
    Setting setting = get(key);
    return given.containsKey(key) ? reader.apply(setting) : "";
  }

  Set<String> known() {
    return Collections.unmodifiableSet(known);
  }

  void finish() {
    given.forEach(
        (key, value) -> {
          if (!known.contains(key)) {
            throw value.error("unknown key; " + advice(key)).inPlaceOf(known);
          }
        });
    if (missing != null) {
      throw owner.error("the key '" + missing + "' is missing");
    }
  }

  private String advice(String key) {

    String typed = Setting.shorten(key).toLowerCase(Locale.ROOT);
    return "the nearest known key is '"
        + Collections.min(
            known, Comparator.comparingInt(name -> distance(typed, name.toLowerCase(Locale.ROOT))))
        + "'";
  }

  /** Letters not shared, less letters shared, so that "lock" is near "requireLock". */
  private static int distance(String a, String b) {
    return a.length() + b.length() - 4 * shared(a, b);
  }

  /** The most letters that both have in the same order. */
  static int shared(String a, String b) {
    int[][] common = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i < a.length(); i++) {
      for (int j = 0; j < b.length(); j++) {
        common[i + 1][j + 1] =
            a.charAt(i) == b.charAt(j)
                ? common[i][j] + 1
                : Math.max(common[i][j + 1], common[i + 1][j]);
      }
    }
    return common[a.length()][b.length()];
  }
}
