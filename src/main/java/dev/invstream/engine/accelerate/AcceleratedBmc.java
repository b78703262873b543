package dev.invstream.engine.accelerate;

import dev.invstream.engine.Context;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/**
 * Bounded model checking in which a move is a step or the {@link Closure} of a known loop (after
 * Frohn and Giesl), so the solver picks initial values, inputs and numbers of rounds. At each depth
 * it also asks for a step unlike those seen before, and runs on from there to meet more loops.
 */
final class AcceleratedBmc {
  /** Keeps the sum of all moves within the length of a trace. */
  private static final long MAX_ROUNDS = 1L << 48;

  private final Context context;
  private final TransitionSystem system;
  private final Terms terms;
  private final Stepper stepper;
  private final Set<Set<Map<Term, Term>>> known = new HashSet<>();
  private final List<Closure> closures = new ArrayList<>();

  /** The step, and then the closures. */
  private final List<Term> moves = new ArrayList<>();

  /** Inputs of our own: the index of the move, and how many rounds it makes. */
  private final Term choice;

  private final Term rounds;
  private final Unrolling unrolling;
  private final List<Term> atoms;

  /** For each step that was run on from, that the relation's atoms differ from it. */
  private final List<Term> unlike = new ArrayList<>();

  /** No open property fails within fewer of the known moves than this. */
  private int cleared;

  AcceleratedBmc(Context context, Stepper stepper) {
    this.context = context;
    this.stepper = stepper;
    system = context.system();
    terms = system.terms();
    choice = terms.fresh("move", Sort.INT);
    rounds = terms.fresh("rounds", Sort.INT);
    moves.add(terms.and(chosen(0), stepper.move()));
    List<Term> inputs = new ArrayList<>(system.inputs());
    inputs.addAll(List.of(choice, rounds));
    Term any = terms.bool(true);
    unrolling =
        new Unrolling(
            new TransitionSystem(
                terms, system.state(), inputs, any, any, any, List.of(), List.of()));
    Set<Op> comparisons = Set.of(Op.VAR, Op.EQ, Op.LE, Op.LT);
    atoms =
        Walk.subterms(List.of(stepper.move())).stream()
            .filter(term -> term.sort().isBool() && comparisons.contains(term.op()))
            .toList();
  }

  private Term chosen(int index) {
    return terms.eq(choice, terms.integer(index));
  }

  /** Takes note of a loop, and tells whether it is a new move. */
  boolean learn(Loop loop) {
    boolean fits =
        loop.period() <= Tuning.USED.shortPeriod()
            && loop.period() * stepper.size() <= Tuning.USED.maxClosureTerms()
            && closures.size() < Tuning.USED.maxClosures()
            && !loop.add().isEmpty()
            && loop.add().keySet().stream().allMatch(symbol -> symbol.sort().isNumeric());
    if (!fits || !known.add(Closure.moves(terms, loop))) {
      return false;
    }
    Closure closure = new Closure(system, loop);
    closures.add(closure);
    cleared = 0;
    moves.add(terms.and(chosen(moves.size()), closure.formula(stepper.move(), rounds)));
    return true;
  }

  /**
   * Reports the failures within so many moves. {@code runOn} gets prefixes with their next steps.
   * Returns false if the solver gave up.
   */
  boolean search(int depth, BooleanSupplier patience, BiConsumer<Prefix, Map<Term, Term>> runOn) {
    try (Solver solver = context.resources().newSolver()) {
      Term move = terms.and(terms.or(moves), terms.le(rounds, terms.integer(MAX_ROUNDS)));
      int width = moves.size();
      solver.add(system.init());
      for (int step = 0; step <= depth && patience.getAsBoolean(); step++) {
        int copies = 1 + step * width / 2;
        solver.add(unrolling.at(system.constraint(), step));
        for (Property.Invariant property : context.goals().open()) {
          Term bad = terms.not(unrolling.at(property.formula(), step));
          Answer answer =
              width == 1 || step < cleared
                  ? Answer.UNSAT
                  : stepper.ask(solver, List.of(bad), copies);
          if (answer == Answer.UNKNOWN) {
            return false;
          } else if (answer == Answer.SAT) {
            read(
                solver,
                step,
                (prefix, last) ->
                    context.goals().refute(prefix.trace(system, property.id(), last)));
          }
        }
        cleared = width == moves.size() ? Math.max(cleared, step + 1) : 0;
        solver.add(unrolling.at(move, step));
        Term novel = unrolling.at(terms.and(chosen(0), terms.and(unlike)), step);
        Answer answer = stepper.ask(solver, List.of(novel), copies);
        if (answer == Answer.UNKNOWN) {
          return false;
        } else if (answer == Answer.SAT) {
          Valuation model = new Valuation(terms, solver);
          int at = step;
          unlike.add(
              terms.or(
                  atoms.stream()
                      .map(atom -> model.isTrue(unrolling.at(atom, at)) ? terms.not(atom) : atom)
                      .toList()));
          read(solver, step, runOn);
        }
      }
    }
    return true;
  }

  /** Hands on the model's first moves and the step after them, if all values can be written. */
  private void read(Solver solver, int length, BiConsumer<Prefix, Map<Term, Term>> reader) {
    Prefix prefix = new Prefix(terms);
    List<Term> symbols = system.symbols();
    for (int step = 0; ; step++) {
      Map<Term, Term> values = new LinkedHashMap<>();
      for (Term symbol : symbols) {
        values.put(symbol, solver.value(unrolling.at(symbol, step)).orElse(symbol));
      }
      if (!Stepper.isModest(values)) {
        return;
      } else if (step == length) {
        reader.accept(prefix, values);
        return;
      }
      int index = (int) number(solver, choice, step);
      if (index == 0) {
        prefix.add(values);
      } else {
        closures.get(index - 1).unfold(prefix, values, number(solver, rounds, step));
      }
    }
  }

  private long number(Solver solver, Term input, int step) {
    return solver.value(unrolling.at(input, step)).orElseThrow().unsigned().longValueExact();
  }
}
