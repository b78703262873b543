package dev.invstream.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A campaign's rows, and what follows from them.
 *
 * @param rows in the order of the models, then of the configurations; a run not yet made has none
 */
public record Results(List<Configuration> configurations, List<Row> rows) {
  /** One line of the summary. */
  public record Score(String name, int solved, int unique, double par2, int runs) {}

  /** The rows take their model's place and expectation from the grid, which may have changed. */
  static Results of(List<Benchmark> benchmarks, List<Configuration> configurations, ResultLog log) {
    List<Row> rows = new ArrayList<>();
    for (Benchmark benchmark : benchmarks) {
      for (Configuration configuration : configurations) {
        Trial trial = new Trial(benchmark, configuration);
        log.find(trial)
            .ifPresent(
                row ->
                    rows.add(
                        new Row(
                            row.format(),
                            row.conditions(),
                            row.machine(),
                            trial,
                            row.outcome(),
                            row.wallSeconds(),
                            row.cpuSeconds(),
                            row.peakBytes())));
      }
    }
    return new Results(configurations, rows);
  }

  public List<Row> of(Configuration configuration) {
    return rows.stream().filter(row -> row.trial().configuration().equals(configuration)).toList();
  }

  public Map<Benchmark, List<Row>> byModel() {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> row.trial().benchmark(), LinkedHashMap::new, Collectors.toList()));
  }

  /** For each model, its fastest solved run, or any if none solved it. */
  public List<Row> virtualBest() {
    return byModel().values().stream()
        .map(runs -> Collections.min(runs, Comparator.comparingDouble(Row::penalizedSeconds)))
        .toList();
  }

  /** A line for each configuration, then the virtual best. PAR-2 is the mean penalized time. */
  public List<Score> scores() {
    Map<Benchmark, Long> solvers =
        rows.stream()
            .filter(Row::isSolved)
            .collect(Collectors.groupingBy(row -> row.trial().benchmark(), Collectors.counting()));
    List<Score> scores = new ArrayList<>();
    configurations.forEach(
        configuration ->
            scores.add(
                score(
                    configuration.name(),
                    of(configuration),
                    row -> solvers.getOrDefault(row.trial().benchmark(), 0L) == 1)));
    scores.add(score("virtual best", virtualBest(), row -> false));
    return scores;
  }

  private static Score score(String name, List<Row> runs, Predicate<Row> alone) {
    List<Row> solved = runs.stream().filter(Row::isSolved).toList();
    return new Score(
        name,
        solved.size(),
        (int) solved.stream().filter(alone).count(),
        runs.stream().mapToDouble(Row::penalizedSeconds).average().orElse(0),
        runs.size());
  }

  /** The models on which one says safe and another, or the expectation, says unsafe; in words. */
  public Map<Benchmark, String> disagreements() {
    Map<Benchmark, String> found = new LinkedHashMap<>();
    byModel()
        .forEach(
            (benchmark, runs) -> {
              Map<String, List<String>> claims = new LinkedHashMap<>();
              if (!benchmark.expected().isEmpty()) {
                claims.put("expected", List.of(benchmark.expected().split(",")));
              }
              for (Row row : runs) {
                claims.put(
                    row.trial().configuration().name() + " says",
                    row.outcome().results().isEmpty()
                        ? List.of(row.outcome().verdict())
                        : row.outcome().results());
              }
              if (claims.values().stream()
                  .anyMatch(a -> claims.values().stream().anyMatch(b -> contradict(a, b)))) {
                found.put(
                    benchmark,
                    claims.entrySet().stream()
                        .map(claim -> claim.getKey() + " " + String.join(",", claim.getValue()))
                        .collect(Collectors.joining("; ")));
              }
            });
    return found;
  }

  /** Claims about equally many properties are compared one by one, others as a whole. */
  private static boolean contradict(List<String> a, List<String> b) {
    if (a.size() == b.size()) {
      return IntStream.range(0, a.size())
          .anyMatch(i -> a.get(i).equals("safe") && b.get(i).equals("unsafe"));
    }
    return a.stream().allMatch("safe"::equals) && b.contains("unsafe");
  }
}
