package dev.invstream.engine.accelerate;

import dev.invstream.engine.Context;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.Definitions;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import dev.invstream.term.eval.Evaluator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Takes single steps, by the cheapest means that works: the next-state functions, the equations
 * that are left once the state is known, or the solver. Inputs keep their values where they can.
 */
final class Stepper {
  private final Context context;
  private final TransitionSystem system;
  private final Terms terms;
  private final Evaluator evaluator;
  private final Term move;
  private final Definitions functions;
  private final Term guard;

  /** Those that the model mentions. */
  private final Set<Term> inputs;

  private final Map<Term, Term> currentOf = new LinkedHashMap<>();
  private final Solver solver;
  private final int size;
  private long work;

  /** A step with its inputs chosen, and the next one with the same inputs. */
  record Move(Map<Term, Term> now, Map<Term, Term> next) {}

  Stepper(Context context, int size) {
    this.context = context;
    this.size = size;
    system = context.system();
    terms = system.terms();
    evaluator = new Evaluator(terms);
    inputs = Walk.variables(system.formulas());
    inputs.retainAll(new HashSet<>(system.inputs()));
    system.state().forEach(variable -> currentOf.put(variable.next(), variable.current()));
    move = terms.and(system.constraint(), system.trans());
    functions = Definitions.extract(terms, move, currentOf::containsKey);
    guard = terms.and(functions.rest());
    solver = context.resources().newSolver();
  }

  /** The constraint and the relation. */
  Term move() {
    return move;
  }

  /** The terms of the model. */
  int size() {
    return size;
  }

  long work() {
    return work;
  }

  void charge(long amount) {
    work += amount;
    context.resources().checkpoint();
  }

  /** A query that is counted as work. */
  Answer ask(Solver asked, List<Term> assumptions, int copies) {
    charge(copies * (Tuning.USED.queryCost() + (long) size * Tuning.USED.rewritingCost()));
    return asked.check(assumptions, Tuning.USED.queryMillis());
  }

  /** Whether the state alone decides all that follows. */
  boolean isDeterministic() {
    return inputs.isEmpty() && functions.values().size() == currentOf.size();
  }

  /** The symbol that a next-state variable stands for; any other is its own. */
  Term symbol(Term variable) {
    return currentOf.getOrDefault(variable, variable);
  }

  /** The value of a variable of the relation in a move. */
  Term value(Term variable, Map<Term, Term> now, Map<Term, Term> next) {
    return Objects.requireNonNull(
        (currentOf.containsKey(variable) ? next : now).get(symbol(variable)));
  }

  /** A move from the step's state. Its inputs are wishes, unless they are {@code fixed}. */
  Optional<Move> from(Map<Term, Term> step, boolean fixed) {
    charge(size);
    evaluator.interpret(variable -> step.get(symbol(variable)));
    if (evaluator.decide(guard).orElse(false)) {
      Map<Term, Term> next = new LinkedHashMap<>(step);
      functions
          .values()
          .forEach(
              (variable, term) -> next.put(symbol(variable), evaluator.scalar(term).orElse(null)));
      if (!next.containsValue(null)) {
        return Optional.of(new Move(step, next));
      }
    }
    Optional<Move> found = solve(move, step, true);
    return fixed || inputs.isEmpty() ? found : found.or(() -> solve(move, step, false));
  }

  /** The step with inputs that break the property, if there are any. */
  Optional<Map<Term, Term>> breaking(
      Property.Invariant property, Map<Term, Term> step, boolean fixed) {
    evaluator.interpret(
        variable -> !fixed && inputs.contains(variable) ? null : step.get(variable));
    return evaluator.decide(property.formula()).orElse(false)
        ? Optional.empty()
        : solve(terms.and(system.constraint(), terms.not(property.formula())), step, fixed)
            .map(Move::now);
  }

  private Optional<Move> solve(Term formula, Map<Term, Term> step, boolean keepInputs) {
    charge((long) size * Tuning.USED.rewritingCost());
    Term rest =
        new Substitution(
                terms,
                variable ->
                    keepInputs || !inputs.contains(variable)
                        ? step.getOrDefault(variable, variable)
                        : variable)
            .apply(formula);
    Definitions equations = Definitions.exhaust(terms, rest, variable -> true);
    Substitution kept = new Substitution(terms, variable -> value(variable, step, step));
    if (kept.apply(terms.and(equations.rest())).isTrue()) {
      return complete(
          step, variable -> kept.apply(equations.values().getOrDefault(variable, variable)));
    } else if (equations.rest().contains(terms.bool(false))
        || ask(solver, List.of(rest), 1) != Answer.SAT) {
      return Optional.empty();
    }
    Set<Term> chosen = Walk.variables(rest);
    return complete(
            step,
            variable ->
                chosen.contains(variable)
                    ? solver.value(variable).orElse(variable)
                    : kept.apply(variable))
        .filter(found -> holds(formula, found));
  }

  /** Each query may give division by zero another meaning, so no move may rest on one. */
  private boolean holds(Term formula, Move found) {
    evaluator.interpret(variable -> value(variable, found.now(), found.next()));
    return evaluator.decide(formula).orElse(false);
  }

  private Optional<Move> complete(Map<Term, Term> step, UnaryOperator<Term> values) {
    Map<Term, Term> now = new LinkedHashMap<>(step);
    system.inputs().forEach(input -> now.put(input, values.apply(input)));
    Map<Term, Term> next = new LinkedHashMap<>(now);
    currentOf.forEach((variable, current) -> next.put(current, values.apply(variable)));
    return Optional.of(new Move(now, next)).filter(found -> isModest(next));
  }

  /** Whether all values are literals of moderate size, or arrays of literals. */
  static boolean isModest(Map<Term, Term> step) {
    for (Term value : step.values()) {
      boolean modest =
          value.sort().isNumeric()
              ? value.isConst()
                  && value.value().numerator().bitLength() + value.value().denominator().bitLength()
                      < Tuning.USED.maxBits()
              : Walk.isValue(value);
      if (!modest) {
        return false;
      }
    }
    return true;
  }
}
