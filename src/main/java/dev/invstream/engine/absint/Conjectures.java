package dev.invstream.engine.absint;

import dev.invstream.engine.sample.Sample;
import dev.invstream.system.ControlFlow;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What holds on all samples but is not proved, for IC3 and k-induction to decide. */
record Conjectures(Workbench bench) {
  /** The locations that no run came to, and the Booleans that no run changed. */
  void proposeControl() {
    propose(() -> Stream.concat(unreached(), constants()));
  }

  /** The constraints of the samples' hull in the stage's domain. */
  void proposeHull(Stage stage) {
    propose(() -> hull(stage));
  }

  /** Where there are properties, those are the conjectures. */
  private void propose(Supplier<Stream<Term>> guesses) {
    if (bench.context().goals().open().isEmpty() && !bench.samples().all().isEmpty()) {
      List<Term> formulas =
          guesses
              .get()
              .limit(Tuning.DEFAULT.sizes().candidates())
              .filter(bench.publisher()::isNew)
              .filter(bench.samples()::allow)
              .limit(Tuning.DEFAULT.sizes().conjectures())
              .toList();
      if (!formulas.isEmpty()) {
        bench.context().lemmas().conjecture(formulas);
      }
    }
  }

  /** Dead ends come first, since errors are of that kind. */
  private Stream<Term> unreached() {
    ControlFlow flow = bench.context().problem().controlFlow().orElse(null);
    if (flow == null) {
      return Stream.of();
    }
    Set<Integer> passed = new HashSet<>();
    flow.edges().stream()
        .filter(edge -> edge.source() != edge.target())
        .forEach(edge -> passed.add(edge.source()));
    return IntStream.range(0, flow.locations().size())
        .boxed()
        .sorted(Comparator.comparing(passed::contains))
        .map(index -> bench.context().terms().not(flow.locations().get(index).condition()));
  }

  /** Those that the relation does not read come first, since observers are of that kind. */
  private Stream<Term> constants() {
    Set<Term> read = Walk.variables(bench.context().system().trans());
    State first = bench.samples().all().values().iterator().next();
    return bench.features().booleans.stream()
        .sorted(Comparator.comparing(read::contains))
        .map(bit -> first.isTrue(bit) ? bit : bench.context().terms().not(bit));
  }

  /**
   * While the runs still find new states, the hull is that of the earlier half. A bound that only
   * marks how far they got is then broken by the later half.
   */
  private Stream<Term> hull(Stage stage) {
    Map<Sample, State> early = new LinkedHashMap<>();
    Map<Sample, State> all = bench.samples().all();
    all.entrySet().stream()
        .limit(bench.samples().areComplete() ? all.size() : (all.size() + 1) / 2)
        .forEach(entry -> early.put(entry.getKey(), entry.getValue()));
    Partition hull = new Partition(stage, bench.features().space, bench.locations());
    hull.seed(early, bench.context().resources()::checkpoint);
    return hull.isOvergrown()
        ? Stream.of()
        : new Conjuncts(hull, bench.features().space)
            .invariant().stream()
                .filter(formula -> bench.samples().areComplete() || hasPlainNumbers(formula));
  }

  /** Any other number is where the runs happened to stop, and would take a deep trace to refute. */
  private boolean hasPlainNumbers(Term formula) {
    Rational small = Rational.of(Tuning.DEFAULT.sizes().enumeration());
    return !Walk.anyMatch(
        List.of(formula),
        term ->
            term.isConst()
                && !bench.features().constants.contains(term)
                && bench.features().space.read(term).abs().compareTo(small) > 0);
  }
}
