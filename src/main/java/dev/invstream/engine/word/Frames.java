package dev.invstream.engine.word;

import dev.invstream.engine.Context;
import dev.invstream.engine.Lemma;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.Definitions;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * IC3's frames in one solver, each behind a switch that implies the next frame's. A cube is listed
 * at the highest frame that excludes it. The stream's lemmas hold in all frames.
 */
final class Frames {

  private final Context context;
  private final TransitionSystem system;
  private final Terms terms;
  private final Unrolling unrolling;
  private final Term stepping;
  private final Definitions functions;
  private final Set<Term> kept;
  private final List<Term> anchors;
  private final List<List<List<Term>>> cubes = new ArrayList<>(List.of(List.of()));
  private final List<Lemma> lemmas = new ArrayList<>();
  private final Solver initial;
  private Solver solver;
  private int queries;

  /** The solver gave up. */
  static final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Undecided(String reason) {
      super(reason);
    }
  }

  Frames(Context context) {
    this.context = context;
    system = context.system();
    terms = system.terms();
    unrolling = new Unrolling(system);
    stepping = terms.var("step|", Sort.BOOL);
    Set<Term> next = system.state().stream().map(StateVariable::next).collect(Collectors.toSet());
    functions = Definitions.extract(terms, system.trans(), next::contains);
    kept = new HashSet<>(system.carried());
    anchors =
        Walk.subterms(system.invariants().stream().map(Property.Invariant::formula).toList())
            .stream()
            .filter(term -> term.op() == Op.SELECT && kept.contains(term.arg(1)))
            .map(read -> read.arg(1))
            .distinct()
            .toList();
    initial = context.resources().newSolver();
    initial.add(terms.and(system.init(), system.constraint()));
    solver = load();
  }

  private Solver load() {
    Solver fresh = context.newSolverForLemmas();
    fresh.add(system.constraint());
    fresh.add(terms.implies(stepping, terms.and(system.trans(), context.problem().assumption())));
    fresh.add(terms.implies(active(0), system.init()));
    lemmas.forEach(lemma -> fresh.add(lemma.formula()));
    for (int frame = 1; frame <= top(); frame++) {
      fresh.add(terms.implies(active(frame - 1), active(frame)));
      for (List<Term> cube : cubes.get(frame)) {
        fresh.add(terms.implies(active(frame), clause(cube)));
      }
    }
    return fresh;
  }

  private Term active(int frame) {
    return terms.var("frame|" + frame, Sort.BOOL);
  }

  Term clause(List<Term> cube) {
    return terms.or(
        cube.stream()
            .map(
                literal ->
                    Comparison.of(terms.not(literal))
                        .map(comparison -> comparison.toTerm(terms))
                        .orElse(terms.not(literal)))
            .toList());
  }

  int top() {
    return cubes.size() - 1;
  }

  List<List<Term>> at(int frame) {
    return cubes.get(frame);
  }

  List<Lemma> lemmas() {
    return lemmas;
  }

  void extend() {
    cubes.add(new ArrayList<>());
    solver.add(terms.implies(active(top() - 1), active(top())));
  }

  /** Takes the stream's new lemmas, and replaces a solver that old assumptions have slowed. */
  void refresh() {
    for (Lemma lemma : context.lemmas().since(lemmas.size())) {
      lemmas.add(lemma);
      solver.add(lemma.formula());
    }
    if (queries > Tuning.USED.queriesPerSolver()) {
      queries = 0;
      solver.close();
      solver = load();
    }
  }

  void exclude(List<Term> cube, int frame) {
    for (int lower = 1; lower <= frame; lower++) {
      cubes.get(lower).removeIf(listed -> listed.containsAll(cube));
    }
    cubes.get(frame).add(cube);
    solver.add(terms.implies(active(frame), clause(cube)));
  }

  /** Whether the frame has a state that satisfies all the formulas. */
  boolean meets(int frame, List<Term> formulas) {
    List<Term> query = in(frame);
    query.add(terms.not(stepping));
    query.addAll(formulas);
    return decide(solver, query);
  }

  boolean meetsInit(List<Term> cube) {
    return decide(initial, cube);
  }

  /** Whether no state of the frame before, outside the cube if so asked, leads into it. */
  boolean isBlocked(List<Term> cube, int frame, boolean inductive) {
    List<Term> query = in(frame - 1);
    query.add(stepping);
    if (inductive) {
      query.add(clause(cube));
    }
    cube.forEach(literal -> query.add(unrolling.at(literal, 1)));
    return !decide(solver, query);
  }

  /** After a blocked query on a cube without initial states: a part of it that is still both. */
  List<Term> core(List<Term> cube) {
    Set<Term> core = new HashSet<>(solver.core());
    List<Term> needed =
        cube.stream().filter(literal -> core.contains(unrolling.at(literal, 1))).toList();
    if (needed.size() == cube.size() || !meetsInit(needed)) {
      return needed;
    }
    Set<Term> apart = new HashSet<>(meetsInit(cube) ? cube : initial.core());
    return cube.stream()
        .filter(literal -> needed.contains(literal) || apart.contains(literal))
        .toList();
  }

  /**
   * After a query that found a state: a cube around it whose states can all satisfy the formula.
   */
  List<Term> around(Term formula) {
    return new Projection(
            terms, new Valuation(terms, solver), variable -> !kept.contains(variable), anchors)
        .project(terms.and(formula, system.constraint()));
  }

  /** After a query that was not blocked: a cube of states that can all step into this one. */
  List<Term> predecessor(List<Term> cube) {
    Term target =
        new Substitution(terms, functions.values()).apply(unrolling.at(terms.and(cube), 1));
    return around(terms.and(target, terms.and(functions.rest())));
  }

  /** After a query that was not blocked: the value of a form in the successor. */
  Optional<Rational> successorValue(Linear form) {
    Sort sort = form.overIntegers() && form.constant().isInteger() ? Sort.INT : Sort.REAL;
    return new Valuation(terms, solver)
        .of(unrolling.at(form.toTerm(terms, sort), 1))
        .map(Term::value);
  }

  private List<Term> in(int frame) {
    return new ArrayList<>(
        frame == 0 ? List.of(active(0)) : List.of(terms.not(active(frame - 1)), active(frame)));
  }

  private boolean decide(Solver asked, List<Term> query) {
    queries++;
    Answer answer = asked.check(query);
    if (answer == Answer.UNKNOWN) {
      throw new Undecided(asked.reasonUnknown());
    }
    return answer == Answer.SAT;
  }
}
