package dev.invstream.pass.program;

import dev.invstream.pass.Tuning;
import dev.invstream.system.Definitions;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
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
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The control-flow graph of a program that was flattened into one relation: the values that its
 * counter can reach, and the relation between each two of them.
 */
final class FlowGraph {
  final ProgramCounter counter;
  final List<StateVariable> data;
  final Set<List<Term>> locations = new LinkedHashSet<>();
  final List<Edge> edges = new ArrayList<>();

  /** The variables that each edge chooses for itself. */
  final Set<Term> choices = new HashSet<>();

  private final Terms terms;
  private final Predicate<Term> isPossible;
  private final Junctions junctions;
  private final Assignments assignments;

  /** The variables that the current edge's definitions read, which must keep their meaning. */
  private final Set<Term> referenced = new HashSet<>();

  private final Set<Term> locals;
  private final Map<List<Term>, Term> cofactors = new HashMap<>();
  private int splits;

  /** The constraint must not read inputs. {@code isPossible} is false only of contradictions. */
  FlowGraph(TransitionSystem system, ProgramCounter counter, Predicate<Term> isPossible) {
    this.counter = counter;
    this.isPossible = isPossible;
    terms = system.terms();
    junctions = new Junctions(terms);
    data = system.state().stream().filter(each -> !counter.variables().contains(each)).toList();
    Set<Term> next = data.stream().map(StateVariable::next).collect(Collectors.toSet());
    locals = new HashSet<>(system.inputs());
    locals.addAll(next);
    assignments =
        new Assignments(
            terms,
            junctions,
            locals,
            variable ->
                locals.contains(variable)
                    && !next.contains(variable)
                    && !referenced.contains(variable));
    cofactors.put(List.of(), counter.branching(new Unrolling(system).transition(0)));
  }

  /** Finds the locations and edges. False if there are too many, or the counter is none. */
  boolean explore(boolean threads, Runnable checkpoint) {
    Deque<List<Term>> pending = new ArrayDeque<>(List.of(counter.start()));
    locations.add(counter.start());
    while (!pending.isEmpty()) {
      checkpoint.run();
      int known = edges.size();
      if (locations.size() > Tuning.USED.maxLocations()
          || (!threads && looksInterleaved(locations.size() - pending.size()))
          || escapes(cofactor(pending.element()))) {
        return false;
      }
      List<Term> from = pending.remove();
      split(from, List.of(), cofactor(from));
      if (edges.size() > Tuning.USED.maxEdges() || splits > Tuning.USED.maxSplits()) {
        return false;
      }
      edges.subList(known, edges.size()).stream()
          .map(Edge::to)
          .filter(locations::add)
          .forEach(pending::add);
    }
    return true;
  }

  /** Many locations that each branch several ways are a product of threads. */
  private boolean looksInterleaved(int explored) {
    return explored >= Tuning.USED.interleaved()
        && locations.size() > 2 * Tuning.USED.interleaved()
        && 2 * edges.size() > 5 * explored;
  }

  /** Whether a counter that is a number or a word might get a value that is not known. */
  private boolean escapes(Term relation) {
    Term next = counter.variables().get(0).next();
    Map<Term, Term> excluded = new HashMap<>();
    counter
        .values()
        .get(0)
        .forEach(value -> excluded.put(terms.eq(next, value), terms.bool(false)));
    return !next.sort().isBool()
        && isPossible.test(
            terms.and(
                terms.not(terms.or(new TreeSet<>(excluded.keySet()))),
                new Substitution(terms, excluded).apply(relation)));
  }

  /** One variable at a time, so that locations with a common prefix share most of the work. */
  private Term cofactor(List<Term> prefix) {
    Term known = cofactors.get(prefix);
    if (known == null) {
      int last = prefix.size() - 1;
      Term variable = counter.variables().get(last).current();
      known = assign(cofactor(prefix.subList(0, last)), variable, prefix.get(last));
      cofactors.put(prefix, known);
    }
    return known;
  }

  private Term assign(Term formula, Term variable, Term value) {
    return new Substitution(terms, Map.of(variable, value)).apply(formula);
  }

  private void split(List<Term> from, List<Term> prefix, Term relation) {
    Term flat = terms.and(Walk.conjuncts(relation));
    if (flat.isFalse() || splits++ > Tuning.USED.maxSplits()) {
      return;
    } else if (prefix.size() == from.size()) {
      addEdge(from, prefix, flat);
      return;
    }
    Map<List<Term>, Term> parts = new LinkedHashMap<>();
    for (Term value : counter.values().get(prefix.size())) {
      parts.put(
          Stream.concat(prefix.stream(), Stream.of(value)).toList(),
          assign(flat, counter.variables().get(prefix.size()).next(), value));
    }
    parts.values().removeIf(Term::isFalse);
    // A contradiction that substitution does not show would fan out, so it is looked for early.
    if (parts.size() < 2 || prefix.isEmpty() || isPossible.test(flat)) {
      parts.forEach((longer, part) -> split(from, longer, part));
    }
  }

  private void addEdge(List<Term> from, List<Term> to, Term relation) {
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
      if (!isPossible.test(guard)) {
        return;
      }
      guard = withoutImpossibleCases(guard);
      if (guard == before && lifts++ < Tuning.USED.assignmentRounds()) {
        referenced.clear();
        referenced.addAll(Walk.variables(values.values()));
        guard = assignments.lift(guard);
      }
    }
    Substitution renaming =
        new Substitution(
            terms, variable -> locals.contains(variable) ? choice(variable) : variable);
    Map<Term, Term> updates = new LinkedHashMap<>();
    for (StateVariable variable : data) {
      updates.put(
          variable.current(),
          renaming.apply(values.getOrDefault(variable.next(), variable.next())));
    }
    edges.add(
        new Edge(from, to, renaming.apply(guard), updates, List.of(new Edge.Step(relation, to))));
  }

  private Term choice(Term local) {
    Term choice = terms.var(local.name() + "|local", local.sort());
    choices.add(choice);
    return choice;
  }

  /** Of a few clauses "guard fails, or assignments happen", often only the second case is left. */
  private Term withoutImpossibleCases(Term guard) {
    List<Term> conjuncts = new ArrayList<>(Walk.conjuncts(guard));
    if (conjuncts.stream().filter(conjunct -> conjunct.op() == Op.OR).count()
        <= Tuning.USED.probedClauses()) {
      conjuncts.replaceAll(
          conjunct ->
              conjunct.op() != Op.OR || Collections.disjoint(Walk.variables(conjunct), locals)
                  ? conjunct
                  : terms.or(
                      Walk.disjuncts(conjunct).stream()
                          .filter(
                              option ->
                                  !Collections.disjoint(Walk.variables(option), locals)
                                      || isPossible.test(terms.and(guard, option)))
                          .toList()));
    }
    return terms.and(conjuncts);
  }
}
