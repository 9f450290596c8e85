package io.nameplate.server.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** A CSV file for a spreadsheet, in which no text becomes a formula. */
public final class CsvFile {
  public static final String MEDIA_TYPE = "text/csv; charset=utf-8";

  /** Apostrophes before it get one more, so that {@link #withoutInnerMarks} finds just ours. */
  private static final String SIGN =
      "(?='*+[\"\\s\\p{Z}\\p{C}&&[^\\r\\n]]*+[=+@\\uFF1D\\uFF0B\\uFF0D\\uFF20-])";

  /**
   * A spreadsheet that expects semicolons overlooks our quotes, and splits at those and at line
   * ends.
   */
  private static final Pattern FORMULA = Pattern.compile("(^|[;\\r\\n])" + SIGN);

  private static final Pattern INNER_MARK = Pattern.compile("(?<=[;\\r\\n])'" + SIGN);
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?(E-?\\d+)?");

  /**
   * What a spreadsheet would save as a number, date or truth value, and what has a mark of its own.
   */
  private static final Pattern CONVERTED =
      Pattern.compile(
          "(?is)(?!\\d+(\\.\\d+){3}(:\\d+)?$)[\\d.,:/ -]+(e[+-]?\\d+|%)?|true|false|'.*"
              + "|(\\d+[ -])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[ -]?\\d+");

  private final CSVPrinter csv;

  public CsvFile(OutputStream out) throws IOException {
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    writer.write('\uFEFF'); // without it Excel does not take the file as UTF-8
    csv = new CSVPrinter(writer, CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get());
  }

  /** A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text. */
  public static String cell(@Nullable Object value) {
    String text = value == null ? "" : value.toString();
    return NUMBER.matcher(text).matches() ? text : FORMULA.matcher(text).replaceAll("$1'");
  }

  /**
   * The same for text that must also come back from a spreadsheet unchanged, such as 007 or 1,10.
   */
  public static String textCell(String text) {
    String cell = cell(text);
    return CONVERTED.matcher(text).matches()
            && !(cell.startsWith("'") && FORMULA.matcher(text).lookingAt())
        ? "'" + cell
        : cell;
  }

  /** Removes the apostrophes that {@link #cell} put within a text. */
  public static String withoutInnerMarks(String cell) {
    return INNER_MARK.matcher(cell).replaceAll("");
  }

  /** Takes what {@link #cell} or {@link #textCell} gave. */
  public void printRecord(Stream<String> cells) throws IOException {
    csv.printRecord(cells);
  }

  public void flush() throws IOException {
    csv.flush();
  }
}
