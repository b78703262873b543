package dev.invstream.analysis;

import dev.invstream.solver.SolverFactory;
import dev.invstream.summary.Group;
import dev.invstream.summary.Summary;
import dev.invstream.summary.Tuning;
import dev.invstream.term.Term;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** The readable side of one stream: its batches in groups, and its summary. */
final class Summarizer {
  private final SolverFactory solvers;
  private final BooleanSupplier hurry;
  private final Summary summary;

  /** {@code hurry} says whether the run's time is up or it was stopped. */
  Summarizer(Model model, SolverFactory solvers, BooleanSupplier hurry) {
    this.solvers = solvers;
    this.hurry = hurry;
    summary =
        new Summary(model.system().terms(), Tuning.DEFAULT, model.design().encoding()::decode);
  }

  /** The event with its formulas, which are the batch's, in groups. */
  Event.Invariants grouped(Event.Invariants event, List<Term> batch) {
    return new Event.Invariants(
        event.millis(),
        event.formulas(),
        event.batch(),
        event.k(),
        event.source(),
        texts(summary.add(batch)));
  }

  Event.Summary finish(LongSupplier clock) {
    List<Group> groups = summary.groups(solvers, hurry);
    List<Event.Formula> formulas =
        groups.stream()
            .flatMap(group -> group.formulas().stream())
            .map(formula -> new Event.Formula(formula.smt(), formula.text()))
            .toList();
    return new Event.Summary(clock.getAsLong(), formulas, texts(groups));
  }

  private static List<Event.Facts> texts(List<Group> groups) {
    return groups.stream()
        .map(group -> new Event.Facts(group.location(), group.condition(), group.facts()))
        .toList();
  }
}
