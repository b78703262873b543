package dev.invstream.pass;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Definitions;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The control-flow graph of a program that was flattened into one relation: the values that its
 * counter can reach, and the relation between each two of them.
 */
final class FlowGraph {
  private static final int MAX_LOCATIONS = 600;
  private static final int MAX_EDGES = 4000;
  private static final int MAX_PROBED_CLAUSES = 8;
  private static final int MIN_INTERLEAVED = 16;
  private static final int MAX_LIFTS = 4;
  private static final long QUERY_MILLIS = 200;

  final List<Term> counter;
  final List<StateVariable> data;
  final List<Boolean> start;
  final Set<List<Boolean>> locations = new LinkedHashSet<>();
  final List<Edge> edges = new ArrayList<>();

  private final Terms terms;
  private final Solver solver;
  private final Junctions junctions;
  private final Assignments assignments;

  /** The variables that the current edge's definitions read, which must keep their meaning. */
  private final Set<Term> referenced = new HashSet<>();

  private final List<Term> nextCounter;
  private final Set<Term> locals;
  private final Map<List<Boolean>, Term> cofactors = new HashMap<>();
  private final Map<Term, Boolean> possible = new HashMap<>();

  private FlowGraph(TransitionSystem system, List<Term> counter, Solver solver) {

    this.counter = counter;
    this.solver = solver;
    terms = system.terms();
    junctions = new Junctions(terms);
    data =
        system.state().stream().filter(variable -> !counter.contains(variable.current())).toList();
    nextCounter =
        system.state().stream()
            .filter(variable -> counter.contains(variable.current()))
            .map(StateVariable::next)
            .toList();
    locals = new HashSet<>(system.inputs());
    data.forEach(variable -> locals.add(variable.next()));
    Set<Term> next = data.stream().map(StateVariable::next).collect(Collectors.toSet());
    assignments =
        new Assignments(
            terms,
            junctions,
            locals,
            variable ->
                locals.contains(variable)
                    && !next.contains(variable)
                    && !referenced.contains(variable));
    start = counter.stream().map(Walk.conjuncts(system.init())::contains).toList();
    cofactors.put(List.of(), system.trans());
  }

  /** Empty if the graph is large, or inputs matter outside the relation. */
  static Optional<FlowGraph> recover(
      TransitionSystem system, ControlFlow flow, Solver solver, Runnable pulse) {
    List<Term> outside = new ArrayList<>(system.formulas());
    outside.remove(1);
    if (!system.constraint().isTrue()
        || !Collections.disjoint(Walk.variables(outside), system.inputs())) {
      return Optional.empty();
    }
    return Optional.of(new FlowGraph(system, flow.counter(), solver))
        .filter(graph -> graph.explore(pulse));
  }

  /** The formula with the counter at a location. */
  Term at(List<Boolean> location, Term formula) {
    Map<Term, Term> values = new HashMap<>();
    IntStream.range(0, counter.size())
        .forEach(i -> values.put(counter.get(i), terms.bool(location.get(i))));
    return new Substitution(terms, values).apply(formula);
  }

  /** That the counter is at a location. */
  Term isAt(List<Boolean> location) {
    return terms.and(
        IntStream.range(0, counter.size())
            .mapToObj(i -> terms.eq(counter.get(i), terms.bool(location.get(i))))
            .toList());
  }

  private boolean explore(Runnable pulse) {
    Deque<List<Boolean>> pending = new ArrayDeque<>(List.of(start));
    locations.add(start);
    while (!pending.isEmpty()
        && locations.size() <= MAX_LOCATIONS
        && edges.size() <= MAX_EDGES
        && !looksInterleaved(locations.size() - pending.size())) {
      pulse.run();
      int known = edges.size();
      List<Boolean> from = pending.remove();
      split(from, List.of(), cofactor(from));
      edges.subList(known, edges.size()).stream()
          .map(Edge::to)
          .filter(locations::add)
          .forEach(pending::add);
    }
    return pending.isEmpty() && edges.size() <= MAX_EDGES;
  }

  /** Many locations that each branch several ways are a product of threads, best left implicit. */
  private boolean looksInterleaved(int explored) {
    return explored >= MIN_INTERLEAVED
        && locations.size() > 2 * MIN_INTERLEAVED
        && 2 * edges.size() > 5 * explored;
  }

  /** One bit at a time, so that locations with a common prefix share most of the work. */
  private Term cofactor(List<Boolean> prefix) {
    Term known = cofactors.get(prefix);
    if (known == null) {
      int last = prefix.size() - 1;
      known = assign(cofactor(prefix.subList(0, last)), counter.get(last), prefix.get(last));
      cofactors.put(prefix, known);
    }
    return known;
  }

  private Term assign(Term formula, Term bit, boolean value) {
    return new Substitution(terms, Map.of(bit, terms.bool(value))).apply(formula);
  }

  private void split(List<Boolean> from, List<Boolean> prefix, Term relation) {
    Term flat = terms.and(Walk.conjuncts(relation));
    if (flat.isFalse() || edges.size() > MAX_EDGES) {
      return;
    } else if (prefix.size() == counter.size()) {
      addEdge(from, prefix, flat);
      return;
    }
    for (boolean value : List.of(false, true)) {
      Term half = assign(flat, nextCounter.get(prefix.size()), value);
      // A relation that no longer cares about a bit would fan out, so it is tested early.
      if (half != flat
          || Walk.conjuncts(flat).size() > 4 * MAX_PROBED_CLAUSES
          || isPossible(flat)) {
        split(from, Stream.concat(prefix.stream(), Stream.of(value)).toList(), half);
      }
    }
  }

  private void addEdge(List<Boolean> from, List<Boolean> to, Term relation) {
    Map<Term, Term> values = new HashMap<>();
    Term guard = relation;
    int lifts = 0;
    for (Term before = null; guard != before; ) {
      before = guard;
      Definitions definitions = Definitions.extract(terms, guard, locals::contains);
      Substitution inline = new Substitution(terms, definitions.values());
      values.replaceAll((variable, value) -> inline.apply(value));
      values.putAll(definitions.values());
      guard = junctions.propagate(junctions.normalize(terms.and(definitions.rest())));
      if (!isPossible(guard)) {
        return;
      }
      guard = withoutImpossibleCases(guard);
      if (guard == before && lifts++ < MAX_LIFTS) {
        referenced.clear();
        referenced.addAll(Walk.variables(values.values()));
        guard = assignments.lift(guard);
      }
    }
    Substitution renaming =
        new Substitution(
            terms,
            variable ->
                locals.contains(variable)
                    ? terms.var(variable.name() + "|local", variable.sort())
                    : variable);
    Map<Term, Term> updates = new LinkedHashMap<>();
    data.forEach(
        variable ->
            updates.put(
                variable.current(),
                renaming.apply(values.getOrDefault(variable.next(), variable.next()))));
    edges.add(
        new Edge(from, to, renaming.apply(guard), updates, List.of(new Edge.Step(relation, to))));
  }

  /** Of a few clauses "guard fails, or assignments happen", often only the second case is left. */
  private Term withoutImpossibleCases(Term guard) {
    List<Term> conjuncts = new ArrayList<>(Walk.conjuncts(guard));
    if (conjuncts.stream().filter(conjunct -> conjunct.op() == Op.OR).count()
        <= MAX_PROBED_CLAUSES) {
      conjuncts.replaceAll(
          conjunct ->
              conjunct.op() != Op.OR || Collections.disjoint(Walk.variables(conjunct), locals)
                  ? conjunct
                  : terms.or(
                      Walk.disjuncts(conjunct).stream()
                          .filter(
                              option ->
                                  !Collections.disjoint(Walk.variables(option), locals)
                                      || isPossible(terms.and(guard, option)))
                          .toList()));
    }
    return terms.and(conjuncts);
  }

  private boolean isPossible(Term formula) {
    return possible.computeIfAbsent(formula, unseen -> isPossible(solver, formula));
  }

  /** False only if the formula is surely unsatisfiable. A large one is not worth asking about. */
  static boolean isPossible(Solver solver, Term formula) {
    if (formula.isConst() || Walk.nearest(formula, 300).size() >= 300) {
      return !formula.isFalse();
    }
    try (Solver.Scope scope = solver.push()) {
      solver.add(formula);
      return solver.check(List.of(), QUERY_MILLIS) != Answer.UNSAT;
    }
  }
}
