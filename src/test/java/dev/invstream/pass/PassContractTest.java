package dev.invstream.pass;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.blast.BitSolver;
import dev.invstream.certify.Checker;
import dev.invstream.certify.Finding;
import dev.invstream.engine.Induction;
import dev.invstream.pass.program.LargeSteps;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.InvariantStream;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomSystem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every pass and every ordering of passes, on seeded random systems: the verdict is that of
 * enumeration, and all lifted evidence is valid on the original.
 */
class PassContractTest {
  private static final List<Pass> PASSES =
      List.of(
          new Inlining(),
          new Constants(),
          new ConeOfInfluence(),
          new LargeSteps(LargeSteps.Goal.PROPERTIES),
          new LargeSteps(LargeSteps.Goal.STREAM));

  /** Each ordering goes to one of so many systems. They are finite, as those are quick to check. */
  private static final int FINITE = 20;

  private static final int SYSTEMS = 26;

  private static List<List<Pass>> orderings(List<Pass> passes) {
    List<List<Pass>> all = new ArrayList<>();
    for (Pass first : passes) {
      List<Pass> others = passes.stream().filter(pass -> pass != first).toList();
      (others.isEmpty() ? List.of(others) : orderings(others))
          .forEach(rest -> all.add(Stream.concat(Stream.of(first), rest.stream()).toList()));
    }
    return all;
  }

  static IntStream seeds() {
    return IntStream.range(0, SYSTEMS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void verdictsStayAndEvidenceLifts(int seed) throws Exception {
    boolean words = seed < FINITE || seed % 3 == 0;
    boolean symbols = seed >= FINITE && seed % 4 < 2;
    RandomSystem oracle = new RandomSystem(seed, words, 1);
    TransitionSystem system = disguised(Fixtures.system(oracle.vmt("invar")), seed, symbols);
    Supplier<Solver> solvers =
        () ->
            words && !symbols ? new BitSolver(system.terms()) : new Z3().create(system.terms(), 0);
    List<List<Pass>> orderings = orderings(PASSES);
    List<Pass> pipelines =
        new ArrayList<>(
            List.of(
                PASSES.get(seed % PASSES.size()),
                seed % 4 < 2 ? Pipeline.forProperties() : Pipeline.forStream()));
    for (int i = seed; seed < FINITE && i < orderings.size(); i += FINITE) {
      // These passes leave a linear system as it is, so one place in each ordering is enough.
      List<Pass> passes = new ArrayList<>(orderings.get(i));
      passes.addAll(i / FINITE, List.of(new DefinedState(), new NonLinearCases()));
      pipelines.add(new Pipeline(passes));
    }
    for (Pass pipeline : pipelines) {
      Reduction reduction = pipeline.apply(system, solvers, () -> {});
      boolean safe = oracle.safetyVerdicts().equals("safe");
      try (Solver solver = solvers.get()) {
        Optional<Trace> trace = counterexample(reduction.system(), solver, safe ? 3 : 40);
        assertEquals(safe, trace.isEmpty(), pipeline.toString());
        if (!safe) {
          Trace lifted = reduction.lift(trace.get(), solver).orElseThrow();
          assertValid(Checker.check(system, lifted, solvers), pipeline);
        }
      }
      assertValid(Checker.check(system, liftedLemmas(reduction, solvers), solvers), pipeline);
    }
  }

  private static void assertValid(Finding finding, Pass pipeline) {
    assertEquals(Finding.Status.VALID, finding.status(), finding.reason() + " after " + pipeline);
  }

  /**
   * The same runs, with a constant, a defined variable and an input that names a term. Some get a
   * counter that is one variable under a constraint, and some a rigid symbol that a quantifier ties
   * down.
   */
  private static TransitionSystem disguised(TransitionSystem system, int seed, boolean symbols) {
    Terms terms = system.terms();
    Sort sort = system.current().get(0).sort();
    Term one = terms.constant(Rational.ONE, sort);
    Term zero = terms.constant(Rational.ZERO, sort);
    StateVariable constant = new StateVariable(terms.var("k", sort), terms.var("k1", sort));
    Term name = terms.var("t", sort);
    Term x = system.current().get(0);
    List<StateVariable> state = new ArrayList<>(system.state());
    state.add(constant);
    List<Term> init = new ArrayList<>(List.of(system.init(), terms.eq(constant.current(), zero)));
    StateVariable copy = new StateVariable(terms.var("w", sort), terms.var("w1", sort));
    state.add(copy);
    init.add(terms.eq(copy.current(), x));
    Map<Term, Term> inRelation = new HashMap<>(Map.of(zero, constant.current(), x, name));
    if (symbols) {
      Term bound = terms.bound("q", sort);
      Term rigid = terms.var("r", sort);
      inRelation.put(one, rigid);
      init.add(
          terms.apply(
              Op.FORALL, bound, terms.implies(terms.eq(bound, rigid), terms.eq(bound, one))));
    }
    Map<Term, Term> bits = new HashMap<>();
    Term constraint = terms.bool(true);
    if (seed % 6 == 3) {
      Sort wide = sort.isInt() ? sort : new Sort.BitVec(4);
      StateVariable pc = new StateVariable(terms.var("pc", wide), terms.var("pc1", wide));
      for (int i = 0; i < 3; i++) {
        int bit = 1 << i;
        bits.put(
            system.state().get(3 + i).current(),
            among(terms, pc.current(), value -> (value & bit) != 0));
        bits.put(
            system.state().get(3 + i).next(), among(terms, pc.next(), value -> (value & bit) != 0));
      }
      state.removeIf(variable -> bits.containsKey(variable.current()));
      state.add(pc);
      init.add(among(terms, pc.current(), value -> value == 0));
      constraint = among(terms, pc.current(), value -> true);
      Term n = terms.var("n", sort);
      constraint =
          terms.and(constraint, sort.isInt() ? terms.le(zero, n) : terms.apply(Op.BVULE, zero, n));
    }
    Substitution encode = new Substitution(terms, bits);
    return new TransitionSystem(
        terms,
        state,
        Stream.concat(system.inputs().stream(), Stream.of(name)).toList(),
        encode.apply(terms.and(init)),
        terms.and(
            terms.eq(name, copy.current()),
            terms.eq(copy.next(), system.state().get(0).next()),
            terms.eq(constant.next(), constant.current()),
            encode.apply(new Substitution(terms, inRelation).apply(system.trans()))),
        constraint,
        List.of(new Property.Invariant("0", encode.apply(system.invariants().get(0).formula()))),
        List.of());
  }

  private static Term among(Terms terms, Term variable, IntPredicate wanted) {
    return terms.or(
        IntStream.range(0, 8)
            .filter(wanted)
            .mapToObj(
                value -> terms.eq(variable, terms.constant(Rational.of(value), variable.sort())))
            .toList());
  }

  private static Optional<Trace> counterexample(TransitionSystem system, Solver solver, int depth) {
    Terms terms = system.terms();
    Unrolling unrolling = new Unrolling(system);
    try (Solver.Scope scope = solver.push()) {
      solver.add(terms.and(system.init(), system.constraint()));
      for (int step = 0; step < depth; step++) {
        Term bad = terms.not(unrolling.at(system.invariants().get(0).formula(), step));
        if (solver.check(List.of(bad)) == Answer.SAT) {
          return Optional.of(new Valuation(terms, solver).trace("0", system, unrolling, step + 1));
        }
        solver.add(unrolling.transition(step));
      }
    }
    return Optional.empty();
  }

  /** What the passes know, and then two batches of lemmas, of which the second uses the first. */
  private static InvariantStream liftedLemmas(Reduction reduction, Supplier<Solver> solvers) {
    TransitionSystem system = reduction.system();
    Terms terms = system.terms();
    List<Term> guards = new ArrayList<>(List.of(terms.bool(true)));
    reduction
        .controlFlow()
        .ifPresent(flow -> flow.locations().forEach(at -> guards.add(at.condition())));
    List<Term> bounds = new ArrayList<>(List.of(terms.bool(false)));
    List<Term> relations = new ArrayList<>();
    List<Term> symbols = Stream.concat(system.current().stream(), system.rigid().stream()).toList();
    for (Term variable : symbols) {
      for (int value = 0; value < 4; value++) {
        Term equal = terms.eq(variable, terms.constant(Rational.of(value), variable.sort()));
        (value < 2 ? bounds : relations).add(terms.not(equal));
      }
      symbols.stream()
          .filter(other -> other.id() < variable.id() && other.sort().equals(variable.sort()))
          .forEach(other -> relations.add(terms.eq(variable, other)));
    }
    List<InvariantStream.Batch> batches = new ArrayList<>();
    try (Induction induction = new Induction(system, terms.bool(true), 1, solvers)) {
      for (List<Term> facts : List.of(List.<Term>of(), bounds, relations)) {
        List<Term> candidates =
            guards.stream()
                .flatMap(at -> facts.stream().map(fact -> terms.implies(at, fact)))
                .toList();
        Term lemmas = terms.and(induction.survivors(candidates, () -> Solver.NO_LIMIT));
        induction.assume(lemmas);
        batches.add(new InvariantStream.Batch(Walk.conjuncts(reduction.lift(lemmas)), 1));
      }
    }
    return new InvariantStream(batches);
  }
}
