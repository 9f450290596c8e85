package io.nameplate.server.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * The keys of one mapping. The keys that are asked for are the known ones; any other is an error.
 */
final class YamlSection {
  private final YamlValue owner;
  private final Map<String, YamlValue> given = new LinkedHashMap<>();
  private final Set<String> known = new LinkedHashSet<>();
  private @Nullable String missing;

  YamlSection(YamlValue owner, List<NodeTuple> entries) {
    this.owner = owner;
    List<YamlValue> merged = new ArrayList<>();
    for (NodeTuple entry : entries) {
      if (entry.getKeyNode().getTag().equals(Tag.MERGE)) {
        merged.addAll(owner.item(entry.getValueNode()).list(item -> item));
        continue;
      }
      String key = owner.item(entry.getKeyNode()).text();
      YamlValue value = owner.child(key, entry);
      if (Character.isDigit(key.charAt(0)) && entry.getValueNode().getTag().equals(Tag.NULL)) {
        // YAML reads {route: 1,3} as route 1 and a key 3.
        throw value.error("inside { }, put quotes round a value that holds a comma");
      }
      if (given.putIfAbsent(key, value) != null) {
        throw value.error(
            "this key is given twice"
                + (owner.key().equals("devices") && (key.equals("name") || key.equals("address"))
                    ? "; start each device with a dash, as in '- name: FT101'"
                    : ""));
      }
    }
    // YAML's "<<" supplies only the keys that are not given.
    merged.forEach(source -> source.keys().given.forEach(given::putIfAbsent));
  }

  YamlValue get(String key) {
    known.add(key);
    return given.getOrDefault(key, owner.absentChild(key));
  }

  /** For a mapping whose keys are the user's own. */
  Map<String, YamlValue> all() {
    return given;
  }

  /** A missing key is reported last, because a misspelling is its likeliest cause. */
  String required(String key, Function<YamlValue, String> reader) {
    if (missing == null && !given.containsKey(key)) {
      missing = key;
    }
    YamlValue setting = get(key);
    return given.containsKey(key) ? reader.apply(setting) : "";
  }

  void finish() {
    given.forEach(
        (key, value) -> {
          if (!known.contains(key)) {
            throw value
                .error("unknown key; " + KeyAdvice.forKey(owner.key(), key, value, known))
                .inPlaceOf(known);
          }
        });
    if (missing != null) {
      throw owner.error(
          "the key '"
              + missing
              + "' is missing"
              + (owner.isBlock() && owner.key().equals("devices")
                  ? "; indent the keys of a device alike, with a dash before only the first"
                  : ""));
    }
  }
}
