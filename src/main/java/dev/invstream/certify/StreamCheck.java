package dev.invstream.certify;

import dev.invstream.solver.Solver;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Checks the batches of a stream as they come, each given those that were accepted before. */
public final class StreamCheck implements AutoCloseable {
  private final TransitionSystem system;

  private final InductionCheck induction;
  private final Unrolling unrolling;
  private final Set<Term> next;
  private final List<Term> accepted = new ArrayList<>();
  private final Solver base;
  private final Solver step;

  public StreamCheck(TransitionSystem system, Supplier<Solver> solvers) {
    this.system = system;

    induction = new InductionCheck(system, solvers);
    unrolling = new Unrolling(system);
    next = system.state().stream().map(StateVariable::next).collect(Collectors.toSet());
    base = induction.newSolver();
    base.add(system.init());
    base.add(system.constraint());
    step = induction.newSolver();
    step.add(system.constraint());
    step.add(unrolling.transition(0));
  }

  /** Whether the batch is k-inductive. If so, it is given from now on. */
  public Finding accept(List<Term> batch, int k) {
    Term all = system.terms().and(batch);
    Finding finding =
        k == 1 && Collections.disjoint(next, Walk.variables(all))
            ? inductive(all)
            : induction.run(system.terms().and(accepted), all, k);
    if (finding.isValid()) {
      accepted.add(all);
      step.add(all);
      step.add(unrolling.at(all, 1));
    }
    return finding;
  }

  /** The usual case keeps its two solvers, so that the relation is asserted only once. */
  private Finding inductive(Term all) {
    return induction
        .entails(base, all, "it is false in a reachable state at step 0")
        .then(
            () -> {
              try (Solver.Scope scope = step.push()) {
                step.add(all);
                return induction.entails(step, unrolling.at(all, 1), "it is not 1-inductive");
              }
            });
  }

  @Override
  public void close() {
    base.close();
    step.close();
  }
}
