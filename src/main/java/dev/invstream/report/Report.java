package dev.invstream.report;

import dev.invstream.compare.Results;
import dev.invstream.compare.Strength;
import dev.invstream.format.WholeFile;
import dev.invstream.format.infix.TraceTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a campaign's files, and gives its summary for the terminal. */
public final class Report {
  private Report() {}

  /**
   * Writes {@code results.csv}, {@code report.html} and {@code cactus.svg}. There must be a row.
   */
  public static void write(Path folder, Results results, Strength strength) throws IOException {
    WholeFile.write(
        folder.resolve("results.csv"),
        Tables.runs(results, strength).stream()
            .map(
                row -> row.stream().map(Report::csvCell).collect(Collectors.joining(",", "", "\n")))
            .collect(Collectors.joining()));
    WholeFile.write(folder.resolve("report.html"), Page.of(results, strength));
    WholeFile.write(folder.resolve("cactus.svg"), new Charts(results).cactus());
  }

  /** A spreadsheet would take a cell that starts like a formula for one, even in quotes. */
  private static String csvCell(String text) {
    String inert = text.matches("(?s)\\s*[=+@-].*|[\t\r].*") ? "'" + text : text;
    return inert.matches("(?s).*[\",;\r\n].*") ? "\"" + inert.replace("\"", "\"\"") + "\"" : inert;
  }

  /** The disagreements, then the tables. */
  public static List<String> summary(Results results, Strength strength) {
    List<String> lines = new ArrayList<>();
    results
        .disagreements()
        .forEach(
            (model, claims) ->
                lines.add(printable("DISAGREEMENT on " + model.name() + ": " + claims)));
    Tables.summaries(results, strength)
        .forEach(
            (title, table) -> {
              lines.addAll(lines.isEmpty() ? List.of(title) : List.of("", title));
              lines.addAll(
                  TraceTable.align(
                      IntStream.range(0, table.get(0).size())
                          .mapToObj(
                              column ->
                                  table.stream().map(row -> printable(row.get(column))).toList())
                          .toList()));
            });
    return lines;
  }

  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
