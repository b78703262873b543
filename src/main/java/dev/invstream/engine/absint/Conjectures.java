package dev.invstream.engine.absint;

import dev.invstream.engine.sample.Sample;
import dev.invstream.term.Term;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What holds on all samples but is not proved, for IC3 and k-induction to decide. */
record Conjectures(Workbench bench) {
  /** After a stage has become stable at {@code a}. */
  void propose(Stage stage, Partition a) {
    List<Term> formulas =
        (stage.role() == Stage.Role.SURVEY ? unreached(a) : lost(stage))
            .limit(Tuning.DEFAULT.sizes().conjectures())
            .toList();
    if (!formulas.isEmpty()) {
      bench.context().lemmas().conjecture(formulas);
    }
  }

  /** The locations that no run came to. Dead ends come first, since errors are of that kind. */
  private Stream<Term> unreached(Partition a) {
    Set<List<Term>> visited =
        bench.samples().all().keySet().stream().map(Sample::location).collect(Collectors.toSet());
    return a.phases().stream()
        .filter(phase -> !visited.contains(phase.cell.location))
        .sorted(
            Comparator.comparing(
                phase -> phase.exits.cells.stream().anyMatch(next -> next != phase.cell)))
        .map(phase -> bench.context().terms().not(phase.cell.place));
  }

  /**
   * The constraints of the hull of the first half of the samples that the second half keeps. A
   * bound that only marks how far the runs got does not pass this.
   */
  private Stream<Term> lost(Stage stage) {
    Map<Sample, State> half = new LinkedHashMap<>();
    Map<Sample, State> all = bench.samples().all();
    all.entrySet().stream()
        .limit((all.size() + 1) / 2)
        .forEach(entry -> half.put(entry.getKey(), entry.getValue()));
    Partition hull = new Partition(stage, bench.features().space, bench.locations());
    hull.seed(half, bench.context().resources()::checkpoint);
    return half.isEmpty()
        ? Stream.of()
        : new Conjuncts(hull, bench.features().space)
            .invariant().stream()
                .limit(Tuning.DEFAULT.sizes().candidates())
                .filter(formula -> bench.publisher().isNew(formula))
                .filter(bench.samples()::allow);
  }
}
