package dev.invstream.report;

import dev.invstream.compare.Benchmark;
import dev.invstream.compare.Configuration;
import dev.invstream.compare.Results;
import dev.invstream.compare.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The charts of a campaign that has at least one row. */
final class Charts {
  private final Results results;
  private final double limit;
  private final double shortest;

  Charts(Results results) {
    this.results = results;
    limit = results.rows().get(0).conditions().timeoutSeconds();
    shortest = Math.min(0.1, limit / 10);
  }

  /** How many models each configuration has solved by each time. */
  String cactus() {
    Plot plot =
        new Plot(
            time("wall time (s)", limit),
            new Plot.Axis("models solved", 0, results.byModel().size(), false));
    results
        .configurations()
        .forEach(
            configuration ->
                plot.steps(configuration.name(), rising(solvedTimes(results.of(configuration)))));
    if (results.configurations().size() > 1) {
      plot.steps("virtual best", rising(solvedTimes(results.virtualBest())));
    }
    return plot.svg("Models solved within a given time");
  }

  /** The first configuration against each other one. Unsolved runs sit on the edge. */
  List<String> scatters() {
    Configuration first = results.configurations().get(0);
    Map<Benchmark, Row> reference =
        results.of(first).stream()
            .collect(Collectors.toMap(row -> row.trial().benchmark(), row -> row));
    return results.configurations().stream()
        .skip(1)
        .map(
            other -> {
              List<Plot.Mark> marks = new ArrayList<>();
              for (Row row : results.of(other)) {
                Row base = reference.get(row.trial().benchmark());
                if (base != null) {
                  marks.add(
                      new Plot.Mark(
                          base.penalizedSeconds(),
                          row.penalizedSeconds(),
                          row.trial().benchmark().name()));
                }
              }
              return new Plot(
                      time(first.name() + " (s)", 2 * limit),
                      time(other.name() + " (s)", 2 * limit))
                  .scatter(marks)
                  .svg(first.name() + " against " + other.name());
            })
        .toList();
  }

  /** How many invariants each configuration has streamed by each time, over all models. */
  String invariants() {
    Map<String, List<Plot.Mark>> lines = new LinkedHashMap<>();
    for (Configuration configuration : results.configurations()) {
      if (configuration.command().isEmpty()) {
        lines.put(
            configuration.name(),
            rising(
                results.of(configuration).stream()
                    .flatMap(row -> row.outcome().invariantMillis().stream())
                    .map(millis -> millis / 1000.0)));
      }
    }
    Plot plot =
        new Plot(
            time("time from process start (s)", limit),
            new Plot.Axis(
                "invariants streamed",
                0,
                lines.values().stream().mapToInt(List::size).max().orElse(0) + 1,
                false));
    lines.forEach(
        (name, marks) ->
            plot.steps(
                name,
                IntStream.range(0, marks.size())
                    .filter(i -> i % (1 + marks.size() / 1000) == 0 || i == marks.size() - 1)
                    .mapToObj(marks::get)
                    .toList()));
    return plot.svg("Invariants over time");
  }

  private Plot.Axis time(String label, double high) {
    return new Plot.Axis(label, shortest, high, true);
  }

  private static Stream<Double> solvedTimes(List<Row> runs) {
    return runs.stream().filter(Row::isSolved).map(Row::wallSeconds);
  }

  private static List<Plot.Mark> rising(Stream<Double> times) {
    List<Double> sorted = times.sorted().toList();
    return IntStream.range(0, sorted.size())
        .mapToObj(i -> new Plot.Mark(sorted.get(i), i + 1, ""))
        .toList();
  }
}
