package dev.invstream.engine.cells;

import dev.invstream.engine.Context;
import dev.invstream.engine.Lemma;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Op;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Questions about facts that hold for all indices. A fact that is given is instantiated at the
 * indices themselves and wherever the step or the claim reads, so no solver sees its quantifier.
 */
final class Queries {
  private final Context context;
  private final Terms terms;
  private final Indices indices;
  private final Unrolling unrolling;
  private final Term claim;
  private final Solver initial;
  private final Solver first;
  private final Site step;
  private final Site state;
  private final List<Lemma> lemmas = new ArrayList<>();

  /** The solver gave up. */
  static final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** A solver, and the instances that it gets of each fact. */
  final class Site {
    private final Solver solver;
    private final List<Substitution> instances;
    private final Map<Term, Term> instantiated = new HashMap<>();

    private Site(Solver solver, List<Term> at) {
      this.solver = solver;
      instances = indices.instances(at);
    }

    /** The conjunction of the fact's instances. */
    Term given(Term fact) {
      return instantiated.computeIfAbsent(fact, open -> indices.at(instances, open));
    }

    private boolean admits(Collection<Term> facts, List<Term> more) {
      return decide(solver, Stream.concat(facts.stream().map(this::given), more.stream()).toList());
    }

    /** After a query without a model: those of the facts that it needed. */
    List<Term> needed(Collection<Term> facts) {
      Set<Term> core = new HashSet<>(solver.core());
      return facts.stream().filter(fact -> core.contains(given(fact))).toList();
    }

    /** After a query with a model: for each instance, the literals that are true of it. */
    List<List<Term>> cubes(List<Term> predicates) {
      Valuation model = new Valuation(terms, solver);
      return instances.stream()
          .map(
              instance ->
                  predicates.stream()
                      .map(atom -> model.isTrue(instance.apply(atom)) ? atom : terms.not(atom))
                      .toList())
          .toList();
    }
  }

  /** {@code fixed} are further indices at which a step gets instances. */
  Queries(Context context, Indices indices, Term claim, List<Term> fixed) {
    this.context = context;
    this.indices = indices;
    this.claim = claim;
    TransitionSystem system = context.system();
    terms = system.terms();
    unrolling = new Unrolling(system);
    Term transition = unrolling.transition(0);
    initial = solver(system.init(), system.constraint());
    first = solver(system.init(), system.constraint(), transition);
    List<Term> read = new ArrayList<>(indices.variables());
    read.addAll(Reads.indicesIn(List.of(system.constraint(), transition)));
    read.addAll(fixed);
    step = new Site(solver(system.constraint(), transition), read);
    List<Term> claimed = Reads.indicesIn(List.of(claim, system.constraint()));
    state = new Site(solver(system.constraint()), claimed);
  }

  private Solver solver(Term... formulas) {
    Solver solver = context.resources().newSolver();
    Stream.of(formulas).forEach(solver::add);
    return solver;
  }

  Site step() {
    return step;
  }

  Site state() {
    return state;
  }

  /** The other engines' lemmas that the answers so far rest on. */
  List<Lemma> lemmas() {
    return lemmas;
  }

  /** Takes the other engines' new lemmas. */
  void refresh() {
    for (Lemma lemma : context.lemmas().since(lemmas.size())) {
      lemmas.add(lemma);
      state.solver.add(lemma.formula());
      step.solver.add(lemma.formula());
    }
  }

  /** Whether the claim can fail where the facts hold. */
  boolean canFail(Collection<Term> facts) {
    return state.admits(facts, List.of(terms.not(claim)));
  }

  /** Whether a step leads into the cube from where the facts hold. */
  boolean canEnter(Collection<Term> facts, List<Term> cube) {
    return step.admits(facts, primed(cube));
  }

  /** Some facts of an inductive set, what they need of it to be inductive, and so on. */
  List<Term> support(List<Term> wanted, List<Term> inductive) {
    List<Term> needed = new ArrayList<>(wanted);
    for (int i = 0; i < needed.size(); i++) {
      List<Term> broken = List.of(terms.not(needed.get(i)));
      if (canEnter(needed, broken)) {
        if (canEnter(inductive, broken)) {
          return inductive;
        }
        step.needed(inductive).stream().filter(fact -> !needed.contains(fact)).forEach(needed::add);
      }
    }
    return needed;
  }

  /** One of some inductive facts, without the premises that it can do without. */
  Term shorten(Term fact, List<Term> inductive) {
    if (fact.op() != Op.IMPLIES) {
      return fact;
    }
    List<Term> premises = Walk.conjuncts(fact.arg(0));
    for (int i = premises.size() - 1; i >= 0; i--) {
      List<Term> fewer = new ArrayList<>(premises);
      fewer.remove(i);
      Term stronger = terms.implies(terms.and(fewer), fact.arg(1));
      List<Term> broken = List.of(terms.not(stronger));
      List<Term> given = Stream.concat(inductive.stream(), Stream.of(stronger)).toList();
      if (!canEnter(given, broken) && notInitial(broken).isPresent()) {
        premises = fewer;
      }
    }
    return terms.implies(terms.and(premises), fact.arg(1));
  }

  /** Whether the instances that the claim needs are inductive without the others. */
  boolean suffice(Term instances) {
    return !decide(step.solver, List.of(instances, terms.not(unrolling.at(instances, 1))));
  }

  /** A part of the cube that no step enters from where the facts hold, if there is one. */
  Optional<List<Term>> unentered(Collection<Term> facts, List<Term> cube) {
    return canEnter(facts, cube) ? Optional.empty() : Optional.of(core(step.solver, cube));
  }

  /** A part of the cube that no first step enters, if there is one. */
  Optional<List<Term>> unenteredAtFirst(List<Term> cube) {
    return decide(first, primed(cube)) ? Optional.empty() : Optional.of(core(first, cube));
  }

  /** A part of the cube that has no initial state, if there is one. */
  Optional<List<Term>> notInitial(List<Term> cube) {
    return decide(initial, cube) ? Optional.empty() : Optional.of(initial.core());
  }

  private List<Term> core(Solver solver, List<Term> cube) {
    Set<Term> core = new HashSet<>(solver.core());
    return cube.stream().filter(literal -> core.contains(unrolling.at(literal, 1))).toList();
  }

  private List<Term> primed(List<Term> cube) {
    return cube.stream().map(literal -> unrolling.at(literal, 1)).toList();
  }

  private static boolean decide(Solver solver, List<Term> query) {
    Answer answer = solver.check(query);
    if (answer == Answer.UNKNOWN) {
      throw new Undecided();
    }
    return answer == Answer.SAT;
  }
}
