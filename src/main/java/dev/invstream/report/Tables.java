package dev.invstream.report;

import dev.invstream.compare.Benchmark;
import dev.invstream.compare.Configuration;
import dev.invstream.compare.Outcome;
import dev.invstream.compare.Results;
import dev.invstream.compare.Row;
import dev.invstream.compare.Strength;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of a report as cells of plain text. The first row of each is its header. */
final class Tables {
  private Tables() {}

  /** The summary tables that apply, by title. */
  static Map<String, List<List<String>>> summaries(Results results, Strength strength) {
    Map<String, List<List<String>>> tables = new LinkedHashMap<>();
    List<List<String>> scores =
        new ArrayList<>(List.of(List.of("configuration", "runs", "solved", "unique", "PAR-2")));
    results
        .scores()
        .forEach(
            score ->
                scores.add(
                    cells(
                        score.name(),
                        score.runs(),
                        score.solved(),
                        score.unique(),
                        decimal(score.par2()))));
    tables.put("Summary", scores);
    Map<String, Long> families =
        results.byModel().keySet().stream()
            .collect(Collectors.groupingBy(Benchmark::family, TreeMap::new, Collectors.counting()));
    if (families.size() > 1) {
      List<List<String>> table =
          new ArrayList<>(
              List.of(
                  Stream.concat(
                          Stream.of("configuration"),
                          families.entrySet().stream()
                              .map(family -> family.getKey() + " (" + family.getValue() + ")"))
                      .toList()));
      for (Configuration configuration : results.configurations()) {
        List<Row> solved = results.of(configuration).stream().filter(Row::isSolved).toList();
        table.add(
            Stream.concat(
                    Stream.of(configuration.name()),
                    families.keySet().stream()
                        .map(
                            family ->
                                Long.toString(
                                    solved.stream()
                                        .filter(
                                            row -> row.trial().benchmark().family().equals(family))
                                        .count())))
                .toList());
      }
      tables.put("Solved by family", table);
    }
    if (!strength.relations().isEmpty()) {
      tables.put("Logical strength of the invariants", strengths(results, strength));
    }
    return tables;
  }

  private static List<List<String>> strengths(Results results, Strength strength) {
    List<List<String>> table =
        new ArrayList<>(
            List.of(
                Stream.concat(
                        Stream.of("models on which", "than"),
                        Arrays.stream(Strength.Relation.values()).map(Strength.Relation::label))
                    .toList()));
    List<Configuration> all = results.configurations();
    for (int i = 0; i < all.size(); i++) {
      List<Row> runs = results.of(all.get(i));
      for (Configuration other : all.subList(i + 1, all.size())) {
        table.add(
            Stream.concat(
                    Stream.of(all.get(i).name() + " is", other.name()),
                    Arrays.stream(Strength.Relation.values())
                        .map(
                            relation ->
                                Long.toString(
                                    runs.stream()
                                        .filter(
                                            row -> strength.of(row).get(other.name()) == relation)
                                        .count())))
                .toList());
      }
    }
    return table;
  }

  /** A row for each run, those of models with a disagreement first. */
  static List<List<String>> runs(Results results, Strength strength) {
    Set<Benchmark> disputed = results.disagreements().keySet();
    List<List<String>> table =
        new ArrayList<>(
            List.of(
                List.of(
                    "model",
                    "configuration",
                    "verdict",
                    "expected",
                    "disagreement",
                    "wall_s",
                    "cpu_s",
                    "peak_mb",
                    "queries",
                    "solver_s",
                    "first_invariant_s",
                    "fixpoint_s",
                    "invariants",
                    "strength",
                    "detail",
                    "sha256")));
    for (Row row :
        results.rows().stream()
            .sorted(Comparator.comparing(run -> !disputed.contains(run.trial().benchmark())))
            .toList()) {
      Benchmark model = row.trial().benchmark();
      Outcome outcome = row.outcome();
      String relations =
          strength.of(row).entrySet().stream()
              .map(entry -> entry.getValue().label() + " vs " + entry.getKey())
              .collect(Collectors.joining("; "));
      table.add(
          cells(
              model.name(),
              row.trial().configuration().name(),
              outcome.verdict(),
              model.expected(),
              disputed.contains(model) ? "yes" : "",
              decimal(row.wallSeconds()),
              decimal(row.cpuSeconds()),
              row.peakBytes() >> 20,
              outcome.queries() < 0 ? "" : outcome.queries(),
              seconds(outcome.solverMillis()),
              seconds(outcome.firstInvariantMillis()),
              seconds(outcome.fixpointMillis()),
              outcome.invariantMillis().size(),
              relations,
              outcome.detail(),
              model.sha256()));
    }
    return table;
  }

  private static List<String> cells(Object... values) {
    return Arrays.stream(values).map(String::valueOf).toList();
  }

  private static String seconds(long millis) {
    return millis < 0 ? "" : decimal(millis / 1000.0);
  }

  static String decimal(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
