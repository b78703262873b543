package dev.invstream.engine.word;

import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.Machine;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Random concrete runs of growing length. A step costs microseconds and no solver, so this reaches
 * bugs that are deep but not rare, which unrolling does not.
 */
public final class Simulation implements Engine {
  private static final int TRIES_PER_STEP = 12;

  /** The values kept for one run, which bounds the size of its trace. */
  private static final int MAX_VALUES = 400_000;

  /** So many runs in a row that get nowhere mean that guessing inputs is hopeless here. */
  private static final int MAX_BARREN_RUNS = 200;

  /** Every number met stays in the term table, and one that doubles at each step is no bug's. */
  private static final int MAX_NEW_TERMS = 1_000_000;

  private static final int MAX_NUMBER_BITS = 256;

  @Override
  public void run(Context context) {
    TransitionSystem system = context.problem().executable();
    Set<Term> constrained = Walk.variables(List.of(system.init()));
    Map<Term, Term> start = new HashMap<>();
    try (Solver solver = context.resources().newSolver()) {
      solver.add(system.terms().and(system.init(), system.constraint()));
      if (!system.symbols().stream()
              .allMatch(symbol -> system.terms().zero(symbol.sort()).isPresent())
          || solver.check(List.of()) != Answer.SAT) {
        return;
      }
      constrained.forEach(
          variable -> solver.value(variable).ifPresent(value -> start.put(variable, value)));
    }
    Runs runs = new Runs(context, system, start);
    int barren = 0;
    for (int run = 1; barren < MAX_BARREN_RUNS && runs.literals.size() < MAX_NEW_TERMS; run++) {
      int length =
          Math.min(64 * Integer.lowestOneBit(run), MAX_VALUES / (1 + system.variables().size()));
      barren = runs.run(length) ? 0 : barren + 1;
    }
  }

  private static final class Runs {
    private final Context context;
    private final Terms terms;
    private final Machine machine;
    private final Map<Term, Term> start;
    private final Random random;
    private final Map<Sort, List<Term>> constants;

    /** The numbers met so far. */
    private final Set<Term> literals = new HashSet<>();

    /** The hashes of the states met so far. */
    private final BitSet states = new BitSet();

    Runs(Context context, TransitionSystem system, Map<Term, Term> start) {
      this.context = context;
      this.start = start;
      terms = context.terms();
      machine = new Machine(system);
      random = new Random(context.resources().seed());
      constants =
          Walk.subterms(context.system().formulas()).stream()
              .filter(Term::isConst)
              .collect(Collectors.groupingBy(Term::sort));
    }

    /** Makes one run, and tells whether it met a state not seen before. */
    boolean run(int length) {
      // Some bugs need an input to keep one value for long, so each run has its own habits.
      Map<Term, Term> habits = new HashMap<>();
      machine.inputs().stream()
          .filter(input -> random.nextInt(3) == 0)
          .forEach(input -> habits.put(input, guess(input.sort())));
      List<Term> state =
          machine.registers().stream()
              .map(
                  register ->
                      register.reset() != null
                          ? register.reset()
                          : start.getOrDefault(
                              register.variable(), guess(register.variable().sort())))
              .toList();
      List<Map<Term, Term>> steps = new ArrayList<>();
      Map<List<Term>, Integer> visited = new HashMap<>();
      int known = states.cardinality();
      for (int step = 0; step < length && state != null; step++) {
        // A loop is cut out, to keep the trace short.
        Integer earlier = visited.get(state);
        if (earlier != null && earlier > 0) {
          steps.subList(earlier, steps.size()).clear();
          visited.values().removeIf(index -> index >= earlier);
        }
        visited.put(state, steps.size());
        states.set((state.hashCode() * 0x9E3779B1) >>> 10);
        state = step(state, habits, steps);
      }
      return states.cardinality() > known;
    }

    /** Tries inputs until some lead on. Adds the step and returns the next state, or null. */
    private @Nullable List<Term> step(
        List<Term> state, Map<Term, Term> habits, List<Map<Term, Term>> steps) {
      Map<Term, Term> values = new HashMap<>();
      IntStream.range(0, state.size())
          .forEach(i -> values.put(machine.registers().get(i).variable(), state.get(i)));
      for (int attempt = 0; attempt < TRIES_PER_STEP; attempt++) {
        for (Term input : machine.inputs()) {
          Term usual =
              steps.isEmpty() && start.containsKey(input)
                  ? start.get(input)
                  : attempt == 0 ? habits.get(input) : null;
          values.put(input, usual != null ? usual : guess(input.sort()));
        }
        Substitution evaluation =
            new Substitution(terms, variable -> values.getOrDefault(variable, variable));
        if (!evaluation.apply(machine.constraint()).isTrue()) {
          continue;
        }
        steps.add(values);
        for (Property.Invariant property : context.goals().open()) {
          if (evaluation.apply(property.formula()).isFalse()) {
            context
                .goals()
                .refute(new Trace(property.id(), steps).restrictedTo(machine.system().variables()));
          }
        }
        if (evaluation.apply(machine.guard()).isTrue()) {
          List<Term> next =
              machine.registers().stream()
                  .map(register -> evaluation.apply(register.next()))
                  .toList();
          literals.addAll(next);
          return next.stream().allMatch(Runs::isModest) ? next : null;
        }
        steps.remove(steps.size() - 1);
      }
      return null;
    }

    private static boolean isModest(Term value) {
      return value.sort().isNumeric()
          ? value.isConst()
              && value.value().numerator().bitLength() + value.value().denominator().bitLength()
                  < MAX_NUMBER_BITS
          : Walk.isValue(value);
    }

    /** A constant of the model, a neighbour of one, or a small number. */
    private Term guess(Sort sort) {
      if (sort.isBool() || !sort.isScalar()) {
        return sort.isBool() ? terms.bool(random.nextBoolean()) : terms.zero(sort).orElseThrow();
      }
      List<Term> pool = constants.getOrDefault(sort, List.of());
      Rational base =
          pool.isEmpty() || random.nextBoolean()
              ? Rational.ZERO
              : pool.get(random.nextInt(pool.size())).value();
      return terms.constant(
          base.add(Rational.of(random.nextBoolean() ? 0 : random.nextInt(4) - 1)), sort);
    }
  }
}
