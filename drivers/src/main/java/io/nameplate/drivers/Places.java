package io.nameplate.drivers;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The slots or ports that a user has listed, such as {@code 0-3,7}, or {@code none}. */
public final class Places {
  private static final Pattern RUN =
      Pattern.compile("(\\d{1,5})(?:(?:-|\\.\\.|\u2013)(\\d{1,5}))?");

  private Places() {}

  /** In rising order. Throws {@link IllegalArgumentException} with words for the user. */
  public static List<Integer> parse(String text, int lowest, int highest) {
    Set<Integer> places = new TreeSet<>();
    for (String item :
        text.strip().equalsIgnoreCase("none") ? new String[0] : text.split(",", -1)) {
      Matcher run = RUN.matcher(item.strip().replaceAll("\\s*([-\u2013])\\s*", "$1"));
      int first = run.matches() ? Integer.parseInt(run.group(1)) : -1;
      int last = first < 0 || run.group(2) == null ? first : Integer.parseInt(run.group(2));
      if (first < lowest || last < first || last > highest) {
        throw new IllegalArgumentException(
            "expected numbers from %d to %d, such as %d-%d or %d,%d, or none"
                .formatted(lowest, highest, lowest, lowest + 3, lowest, lowest + 2));
      }
      IntStream.rangeClosed(first, last).forEach(places::add);
    }
    return List.copyOf(places);
  }
}
