package dev.invstream.compare;

import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.format.model.Designs;
import dev.invstream.format.smt.TermReader;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.encoding.Encoding;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Which configuration's invariants are logically stronger on each model, decided by Z3.
 *
 * @param relations for each run, how its invariants relate to each other configuration's
 */
public record Strength(Map<Trial, Map<String, Relation>> relations) {

  private static final long QUERY_MILLIS = 10_000;

  /** How one conjunction relates to another. */
  public enum Relation {
    STRONGER,
    EQUIVALENT,
    WEAKER,
    INCOMPARABLE,
    UNDECIDED;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Strength of(Results results) {
    Map<Trial, Map<String, Relation>> relations = new HashMap<>();
    SolverFactory z3 = new Z3();
    results
        .byModel()
        .forEach(
            (benchmark, runs) -> {
              Answer[][] escapes =
                  runs.size() < 2 || runs.get(0).conditions().isCheck()
                      ? new Answer[0][]
                      : escapes(benchmark, runs, z3);
              for (int i = 0; i < escapes.length; i++) {
                for (int j = 0; j < escapes.length; j++) {
                  if (i != j) {
                    relations
                        .computeIfAbsent(runs.get(i).trial(), trial -> new LinkedHashMap<>())
                        .put(
                            runs.get(j).trial().configuration().name(),
                            relation(escapes[i][j], escapes[j][i]));
                  }
                }
              }
            });
    return new Strength(relations);
  }

  /** Whether some state satisfies the invariants of run i and not those of run j. */
  private static Answer[][] escapes(Benchmark benchmark, List<Row> runs, SolverFactory z3) {
    Answer[][] escapes = new Answer[runs.size()][runs.size()];
    Arrays.stream(escapes).forEach(row -> Arrays.fill(row, Answer.UNKNOWN));
    try {
      Path file = Path.of(benchmark.path());
      if (!Benchmark.sha256(Files.newInputStream(file)).equals(benchmark.sha256())) {
        return escapes;
      }
      Encoding encoding = Designs.read(Source.read(file)).encoding();
      TransitionSystem system = encoding.system();
      List<Term> conjunctions = new ArrayList<>();
      for (Row row : runs) {
        conjunctions.add(
            encoding.encode(
                TermReader.over(
                        encoding.vocabulary(),
                        Source.of(
                            benchmark.name(),
                            "(and true " + String.join(" ", row.outcome().invariants()) + ")"),
                        ignored -> {})
                    .readWhole(Sort.BOOL)));
      }
      try (Solver solver = z3.create(system.terms(), 0)) {
        solver.add(system.constraint());
        for (int i = 0; i < runs.size() * runs.size(); i++) {
          escapes[i / runs.size()][i % runs.size()] =
              solver.check(
                  List.of(
                      conjunctions.get(i / runs.size()),
                      system.terms().not(conjunctions.get(i % runs.size()))),
                  QUERY_MILLIS);
        }
      }
      return escapes;
    } catch (IOException | InputException gone) {
      return escapes;
    }
  }

  private static Relation relation(Answer escapes, Answer isEscaped) {
    if (escapes == Answer.UNKNOWN || isEscaped == Answer.UNKNOWN) {
      return Relation.UNDECIDED;
    } else if (escapes == isEscaped) {
      return escapes == Answer.UNSAT ? Relation.EQUIVALENT : Relation.INCOMPARABLE;
    }
    return escapes == Answer.UNSAT ? Relation.STRONGER : Relation.WEAKER;
  }

  public Map<String, Relation> of(Row row) {
    return relations.getOrDefault(row.trial(), Map.of());
  }
}
