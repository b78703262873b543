package dev.invstream.engine.accelerate;

import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.Definitions;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Finds counterexamples of any depth in loops that add constants. Concrete runs leap over such
 * loops, which settles a deterministic system. Otherwise runs from varied initial states take turns
 * with a symbolic search that uses the loops they have met.
 */
public final class Accelerate implements Engine {
  private static final Tuning TUNING = Tuning.USED;

  @Override
  public void run(Context context) {
    TransitionSystem system = context.system();
    if (system.current().stream()
        .allMatch(term -> term.sort().isBool() || !term.sort().isScalar())) {
      return;
    }
    Term all = system.terms().and(system.formulas());
    List<Term> subterms = Walk.nearest(all, TUNING.maxTerms());
    if (subterms.size() < TUNING.maxTerms()
        && !all.mentionsBound()
        && system.symbols().stream()
            .allMatch(term -> system.terms().zero(term.sort()).isPresent())) {
      new Search(context, subterms).run();
    }
  }

  private static final class Search {
    private final Context context;
    private final TransitionSystem system;
    private final Terms terms;
    private final Stepper stepper;
    private final AcceleratedBmc bmc;
    private final Solver initial;
    private final Random random;
    private final Map<Sort, List<Term>> constants;

    /** For each first step, how many single steps were taken from it. */
    private final Map<Map<Term, Term>, Long> tried = new HashMap<>();

    private long workAtLastLoop;
    private boolean eager = true;

    Search(Context context, List<Term> subterms) {
      this.context = context;
      system = context.system();
      terms = system.terms();
      stepper = new Stepper(context, subterms.size());
      bmc = new AcceleratedBmc(context, stepper);
      initial = context.resources().newSolver();
      initial.add(terms.and(system.init(), system.constraint()));
      random = new Random(context.resources().seed());
      constants =
          subterms.stream().filter(Term::isConst).collect(Collectors.groupingBy(Term::sort));
    }

    void run() {
      Map<Term, Term> first = start(List.of()).orElse(null);
      if (first == null) {
        return;
      } else if (stepper.isDeterministic() && isOnlyStart(first)) {
        leap(new Prefix(terms), first, Long.MAX_VALUE);
        return;
      }
      boolean searching = system.current().stream().anyMatch(term -> term.sort().isNumeric());
      for (int run = 1; run <= TUNING.runs() && isPatient(); run++) {
        long steps = (long) TUNING.shortestRun() * Integer.lowestOneBit(run);
        Map<Term, Term> start = run == 1 ? first : start(wishes()).orElse(first);
        if (tried.getOrDefault(start, 0L) < steps) {
          tried.put(start, leap(new Prefix(terms), start, steps) ? steps : Long.MAX_VALUE);
        }
        if (searching && run % TUNING.runsPerSearch() == 0) {
          searching =
              bmc.search(
                  run / TUNING.runsPerSearch() * TUNING.depthStep(),
                  this::isPatient,
                  (prefix, next) -> leap(prefix, next, TUNING.shortestRun()));
        }
      }
    }

    private boolean leap(Prefix prefix, Map<Term, Term> next, long steps) {
      Consumer<Loop> learn =
          loop -> workAtLastLoop = bmc.learn(loop) ? stepper.work() : workAtLastLoop;
      return new LeapingRun(context, stepper, learn, prefix, next).advance(steps, this::isPatient);
    }

    private boolean isPatient() {
      if (eager
          && (stepper.work() > TUNING.eagerWork()
              || context.resources().workMillis() > TUNING.eagerMillis())) {
        eager = false;
        context.resources().yieldShare(TUNING.keptShare());
      }
      return stepper.work() - workAtLastLoop < TUNING.patience();
    }

    private boolean isOnlyStart(Map<Term, Term> start) {
      List<Term> same = new ArrayList<>();
      system
          .carried()
          .forEach(symbol -> same.add(terms.eq(symbol, start.getOrDefault(symbol, symbol))));
      return stepper.ask(initial, List.of(terms.not(terms.and(same))), 1) == Answer.UNSAT;
    }

    /** A first step that grants as many of the wishes as come easily. */
    private Optional<Map<Term, Term>> start(List<Term> wishes) {
      List<Term> left = new ArrayList<>(wishes);
      Answer answer = stepper.ask(initial, left, 1);
      while (answer == Answer.UNSAT && left.removeAll(initial.core())) {
        answer = stepper.ask(initial, left, 1);
      }
      if (answer != Answer.SAT) {
        return Optional.empty();
      }
      Map<Term, Term> step = new LinkedHashMap<>();
      system.symbols().forEach(symbol -> step.put(symbol, initial.value(symbol).orElse(symbol)));
      return Optional.of(step).filter(Stepper::isModest);
    }

    /** Values near the model's constants, for the symbols that no equation sets at first. */
    private List<Term> wishes() {
      Set<Term> set = Definitions.extract(terms, system.init(), symbol -> true).values().keySet();
      List<Term> wishes = new ArrayList<>();
      for (Term symbol : system.symbols()) {
        if (symbol.sort().isScalar() && !set.contains(symbol)) {
          List<Term> pool = constants.getOrDefault(symbol.sort(), List.of());
          Rational near =
              pool.isEmpty() || random.nextBoolean()
                  ? Rational.ZERO
                  : pool.get(random.nextInt(pool.size())).value();
          Rational value = near.add(Rational.of(random.nextInt(symbol.sort().isBool() ? 2 : 3)));
          wishes.add(terms.eq(symbol, terms.constant(value, symbol.sort())));
        }
      }
      return wishes;
    }
  }
}
