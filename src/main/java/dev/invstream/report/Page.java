package dev.invstream.report;

import dev.invstream.compare.Benchmark;
import dev.invstream.compare.Results;
import dev.invstream.compare.Strength;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code report.html}: one file that loads nothing. */
final class Page {
  private static final String STYLE =
      """
      body { font: 15px/1.4 sans-serif; margin: 2em; color: #222; background: #fff }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums }
      th, td { padding: .25em .7em; border-bottom: 1px solid #ddd; text-align: left; white-space: nowrap }
      td { max-width: 42em; overflow: hidden; text-overflow: ellipsis }
      td.number { text-align: right }
      th button { all: unset; cursor: pointer } th button:focus-visible { outline: 2px solid #0072b2 }
      th[aria-sort=ascending]::after { content: " \\25b2" } th[aria-sort=descending]::after { content: " \\25bc" }
      .alarm { border-left: 5px solid #d55e00; background: #fdf0e8; padding: .2em 1em }
      .wide { overflow-x: auto } svg { max-width: 100%; height: auto; vertical-align: top }
      """;

  private static final String SCRIPT =
      """
      for (const header of document.querySelectorAll("th")) {
        header.addEventListener("click", () => {
          const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
          for (const other of header.parentNode.children) other.removeAttribute("aria-sort");
          header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
          const body = header.closest("table").tBodies[0];
          const cell = (row) => row.cells[header.cellIndex].textContent;
          body.append(...[...body.rows].sort((a, b) =>
            sign * (cell(a) - cell(b) || cell(a).localeCompare(cell(b)))));
        });
      }
      """;

  private Page() {}

  static String of(Results results, Strength strength) {
    StringBuilder html =
        new StringBuilder(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">");
    html.append(
        "<title>invstream comparison</title><style>\n"
            + STYLE
            + "</style></head><body><h1>invstream comparison</h1>\n");
    Map<Benchmark, String> disagreements = results.disagreements();
    if (!disagreements.isEmpty()) {
      html.append("<div class=\"alarm\"><h2>Disagreements</h2><ul>");
      disagreements.forEach(
          (model, claims) ->
              html.append("<li>" + escape(model.name() + ": " + claims) + "</li>\n"));
      html.append("</ul></div>\n");
    }
    results.rows().stream()
        .map(row -> row.conditions() + "; " + row.machine())
        .distinct()
        .forEach(setting -> html.append("<p>" + escape(setting) + "</p>\n"));
    Tables.summaries(results, strength).forEach((title, table) -> html.append(table(title, table)));
    Charts charts = new Charts(results);
    html.append(
        "<h2>Solved over time, and invariants over time</h2>\n"
            + charts.cactus()
            + charts.invariants());
    if (results.configurations().size() > 1) {
      html.append(
          "<h2>Model by model</h2><p>Unsolved runs are on the top and right edges.</p>\n"
              + String.join("", charts.scatters()));
    }
    return html.append(table("Runs", Tables.runs(results, strength)))
        .append("<script>\n" + SCRIPT + "</script></body></html>\n")
        .toString();
  }

  private static String table(String title, List<List<String>> rows) {
    StringBuilder html =
        new StringBuilder("<h2>" + escape(title) + "</h2><div class=\"wide\"><table><thead><tr>");
    rows.get(0).forEach(cell -> html.append("<th><button>" + escape(cell) + "</button></th>"));
    html.append("</tr></thead><tbody>\n");
    for (List<String> row : rows.subList(1, rows.size())) {
      html.append(
          row.stream()
              .map(
                  cell ->
                      (cell.matches("[0-9.]+") ? "<td class=\"number\">" : "<td>")
                          + escape(cell)
                          + "</td>")
              .collect(Collectors.joining("", "<tr>", "</tr>\n")));
    }
    return html.append("</tbody></table></div>\n").toString();
  }

  static String escape(String text) {
    return Report.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
