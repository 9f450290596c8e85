package io.nameplate.server.config;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The text of a device list, cut into cells at one delimiter.
 *
 * @param rows those that are not blank
 * @param header the index of the header among them, or -1 if this delimiter shows none
 * @param unclosed the line of a row whose quotation mark is never closed, or 0
 */
record CsvSheet(char delimiter, List<Row> rows, int header, int unclosed) {
  static final int MAX_TITLE_ROWS = 100;
  static final int MAX_COLUMNS = 16_384;
  static final String DELIMITERS = ",;\t|";

  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"\\w\\r\\n])");
  private static final Pattern BLANK_ENDS =
      Pattern.compile("^[\\h\\s\\p{Cf}]++|(?<![\\h\\s\\p{Cf}])[\\h\\s\\p{Cf}\\x1A]++$");
  private static final Pattern KEPT_AS_TEXT = Pattern.compile("^=\"(.*)\"$|^'(.*)$");

  /** {@code source} has the lines of the file that the row takes up. */
  record Row(int line, List<String> cells, List<String> source) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  /** The delimiters to try, with that of a first line such as {@code sep=;} first. */
  static List<Character> delimiters(String text) {
    Matcher declared = DECLARED.matcher(text);
    String all = (declared.lookingAt() ? declared.group(1) : "") + DELIMITERS;
    return all.chars().distinct().mapToObj(each -> (char) each).toList();
  }

  static CsvSheet parse(Path file, String text, char delimiter) {
    List<String> lines = text.lines().toList();
    List<Row> rows = new ArrayList<>();
    int header = -1;
    int line = 1;
    try (CSVParser parser = CSVParser.parse(text, format(delimiter, true))) {
      for (CSVRecord record : parser) {
        if (record.size() > MAX_COLUMNS) {
          throw new ConfigurationException(
              file + ", line " + line + ": there are more than " + MAX_COLUMNS + " columns");
        }
        List<String> cells = record.stream().map(CsvSheet::clean).toList();
        int last = (int) Math.min(parser.getCurrentLineNumber(), lines.size());
        if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
          if (header < 0 && rows.size() == MAX_TITLE_ROWS) {
            break;
          }
          header = header < 0 && DeviceColumns.isHeader(cells) ? rows.size() : header;
          rows.add(new Row(line, cells, lines.subList(line - 1, last)));
        }
        line = last + 1;
      }
    } catch (IOException | UncheckedIOException malformed) {
      return new CsvSheet(delimiter, rows, header, line);
    }
    return new CsvSheet(delimiter, rows, header, 0);
  }

  /** The cells of a line if its quotation marks meant nothing. */
  static List<String> split(String line, char delimiter) {
    return Stream.of(line.replace("\"", "").split(Pattern.quote(String.valueOf(delimiter)), -1))
        .map(CsvSheet::clean)
        .toList();
  }

  /** Whether text follows a closing quotation mark, which no spreadsheet writes. */
  boolean hasTextAfterQuote(Row row) {
    try (CSVParser strict =
        CSVParser.parse(String.join("\n", row.source()), format(delimiter, false))) {
      return strict.getRecords().isEmpty();
    } catch (IOException | UncheckedIOException malformed) {
      return true;
    }
  }

  /** Undoes the two ways in which a spreadsheet is told to leave a text alone: ="007" and '007. */
  private static String clean(String cell) {
    return KEPT_AS_TEXT.matcher(BLANK_ENDS.matcher(cell).replaceAll("")).replaceFirst("$1$2");
  }

  private static CSVFormat format(char delimiter, boolean lenient) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(delimiter != '\t')
        .setTrailingData(lenient)
        .get();
  }
}
