package io.nameplate.host.store;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where a device is in the plant, and what people have noted about it. Either may be empty.
 *
 * @param area a path of free text, such as {@code Line 1/Filler}
 */
public record Placement(String area, String remark) {
  public static final int MAX_AREA = 200;
  public static final int MAX_LEVELS = 10;
  public static final int MAX_REMARK = 2000;
  private static final Pattern BLANKS = Pattern.compile("[\\p{Cc}\\p{Z}]+");
  public static final Placement NONE = new Placement("", "");

  /** Throws {@link IllegalArgumentException} for a text past its limit. */
  public Placement {
    List<String> levels =
        Stream.of(area.split("/", -1))
            .map(Placement::plain)
            .filter(each -> !each.isEmpty())
            .toList();
    area = String.join("/", levels);
    remark = plain(remark);
    if (area.length() > MAX_AREA || levels.size() > MAX_LEVELS) {
      throw new IllegalArgumentException(
          "an area has at most " + MAX_AREA + " characters and " + MAX_LEVELS + " levels");
    }
    if (remark.length() > MAX_REMARK) {
      throw new IllegalArgumentException("a remark has at most " + MAX_REMARK + " characters");
    }
  }

  /** By device. */
  public static Map<String, Placement> all(Sql sql) throws SQLException {
    return sql.map(
        row -> new Placement(row.getString("area"), row.getString("remark")),
        "SELECT * FROM placement");
  }

  /** Whether a path is an area, or lies within it. */
  public static boolean isWithin(String path, String area) {
    return area.isEmpty() || path.equals(area) || path.startsWith(area + "/");
  }

  /** With another's texts where this has none. */
  public Placement or(Placement other) {
    return equals(NONE)
        ? other
        : new Placement(
            area.isEmpty() ? other.area : area, remark.isEmpty() ? other.remark : remark);
  }

  public int save(Sql sql, String device) throws SQLException {
    return sql.update("INSERT OR REPLACE INTO placement VALUES (?, ?, ?)", device, area, remark);
  }

  private static String plain(String text) {
    return BLANKS.matcher(text).replaceAll(" ").strip();
  }
}
