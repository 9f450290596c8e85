package io.nameplate.server.cli.support;

import io.nameplate.edd.source.SourceText;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Rows printed in aligned columns. Cells may come from devices and files, so controls are removed.
 */
public final class Table {
  /** A longer cell pushes its own row aside, and not the whole column. */
  private static final int MAX_ALIGNED = 44;

  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... header) {
    if (header.length > 0) {
      row((Object[]) header);
    }
  }

  public void row(Object... cells) {
    rows.add(Stream.of(cells).map(cell -> SourceText.printable(cell.toString())).toList());
  }

  public void print(PrintWriter out) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        int length = row.get(i).length();
        widths[i] = length > MAX_ALIGNED ? widths[i] : Math.max(widths[i], length);
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        line.append(row.get(i))
            .append(" ".repeat(2 + Math.max(0, widths[i] - row.get(i).length())));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
