package io.nameplate.server.notify;

import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Notice;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Notices that go together, and the words for them.
 *
 * @param notices oldest first
 * @param remark a sentence of the server's own, or empty
 */
record NoticeMessage(List<Notice> notices, String remark) {
  private static final int MAX_LINE = 400;
  private static final int MAX_SUBJECT = 120;
  private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]+");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss xxx", Locale.ROOT);

  /** One line. */
  String subject() {
    String about =
        notices.isEmpty() ? remark : notices.size() == 1 ? about(notices.get(0)) : counts();
    return line("Nameplate: " + about, MAX_SUBJECT);
  }

  /** A line for each notice that fits in about {@code limit} characters, the worst first. */
  String text(int limit) {
    List<String> lines = new ArrayList<>();
    if (notices.size() > 1) {
      lines.add(subject());
    }
    if (!remark.isEmpty()) {
      lines.add(line(remark, MAX_LINE));
    }
    List<Notice> latest = latest();
    int room = limit;
    int shown = 0;
    for (Notice notice : latest) {
      String line =
          line(
              "- "
                  + TIME.format(notice.time().atZone(ZoneId.systemDefault()))
                  + " "
                  + about(notice),
              MAX_LINE);
      room -= line.length() + 1;
      if (room < 0) {
        lines.add(
            "and "
                + (latest.size() - shown)
                + " more; the console lists what still needs attention.");
        break;
      }
      lines.add(line);
      shown++;
    }
    if (latest.size() == 1 && !latest.get(0).cleared()) {
      lines.add(line(latest.get(0).matter().advice(), MAX_LINE));
    }
    return String.join("\n", lines);
  }

  /** Only the last word on each matter, so that sorting cannot put an end before its beginning. */
  private List<Notice> latest() {
    Map<List<Object>, Notice> byMatter = new HashMap<>();
    for (Notice each : notices) {
      byMatter.put(
          List.of(each.matter().device(), each.matter().kind(), each.matter().subject()), each);
    }
    return byMatter.values().stream()
        .sorted(
            Comparator.comparing(Notice::cleared).thenComparing(Notice::matter, Matter.WORST_FIRST))
        .toList();
  }

  private String counts() {
    List<Notice> latest = latest();
    long ended = latest.stream().filter(Notice::cleared).count();
    long open = latest.size() - ended;
    String needing = open + (open == 1 ? " matter needs attention" : " matters need attention");
    if (open == 0) {
      return ended + (ended == 1 ? " matter has ended" : " matters have ended");
    }
    return ended == 0 ? needing : needing + ", " + ended + " ended";
  }

  private static String about(Notice notice) {
    Matter matter = notice.matter();
    return (notice.cleared() ? "Ended: " : "")
        + (matter.device().isEmpty() ? "Server" : matter.device())
        + (notice.area().isEmpty() ? "" : " (" + notice.area() + ")")
        + ": "
        + matter.text();
  }

  /** Text from a device or a user cannot start a line of its own, or turn the writing round. */
  private static String line(String text, int limit) {
    String plain = BREAKS.matcher(text).replaceAll(" ");
    return plain.codePointCount(0, plain.length()) <= limit
        ? plain
        : plain.substring(0, plain.offsetByCodePoints(0, limit - 1)) + "…";
  }
}
