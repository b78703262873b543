package dev.invstream.pass.program;

import dev.invstream.system.StateVariable;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Gives each location of a program its invariant, from those of the locations that were kept.
 *
 * <p>A merged location gets the weakest precondition of what its successors need, which makes the
 * whole inductive. For a reader that says little, so where the small edges are given, it first gets
 * the facts that flow to it along them, and then only the preconditions that these do not show.
 */
final class Annotation {
  private final Terms terms;
  private final ProgramCounter counter;
  private final List<List<Term>> locations;
  private final Term visited;
  private final Set<Term> data;
  private final Map<List<Term>, Set<Term>> kept;
  private final Map<List<Term>, List<Edge>> merged;

  /** The merged locations, each after those that its edges lead to. */
  private final List<List<Term>> backward;

  /** The small edges into merged locations, each after those into its source. */
  private final List<Postcondition> forward = new ArrayList<>();

  /**
   * @param kept the locations that are left, with their live data
   * @param merged the others in the order of merging, with the edges that left them then
   * @param small the edges before merging, or none if the result is not meant for a reader
   */
  Annotation(
      FlowGraph graph,
      Map<List<Term>, Set<Term>> kept,
      Map<List<Term>, List<Edge>> merged,
      List<Edge> small) {
    this.kept = kept;
    this.merged = merged;
    counter = graph.counter;
    terms = counter.terms();
    locations = List.copyOf(graph.locations);
    visited = counter.isAmong(locations);
    data = graph.data.stream().map(StateVariable::current).collect(Collectors.toSet());
    backward = new ArrayList<>(merged.keySet());
    Collections.reverse(backward);
    List<Edge> open = new ArrayList<>(small);
    open.removeIf(edge -> !merged.containsKey(edge.to()));
    while (!open.isEmpty()) {
      Set<List<Term>> waiting = open.stream().map(Edge::to).collect(Collectors.toSet());
      // Merged locations form a cycle only if no run gets round it. Then nothing flows into it.
      boolean stuck = open.stream().allMatch(edge -> waiting.contains(edge.from()));
      Predicate<Edge> ready = edge -> stuck || !waiting.contains(edge.from());
      open.stream()
          .filter(ready)
          .forEach(edge -> forward.add(new Postcondition(graph, edge, !stuck)));
      open.removeIf(ready);
    }
  }

  /** The invariant of the whole program; {@code inputs} are those of the reduced system. */
  Term of(Term invariant, List<Term> inputs) {
    Map<List<Term>, Set<Term>> needed = new LinkedHashMap<>();
    Set<Term> unread = new HashSet<>(inputs);
    unread.addAll(data);
    kept.forEach(
        (location, live) -> {
          Map<Term, Term> values = counter.valuation(location);
          Substitution here =
              new Substitution(
                  terms,
                  variable ->
                      unread.contains(variable) && !live.contains(variable)
                          ? terms.zero(variable.sort()).orElse(variable)
                          : values.getOrDefault(variable, variable));
          needed.put(location, split(here.apply(invariant)));
        });
    Map<List<Term>, Set<Term>> facts = new LinkedHashMap<>(needed);
    for (Postcondition post : forward) {
      Set<Term> before = facts.getOrDefault(post.edge().from(), Set.of());
      facts.merge(post.edge().to(), post.of(before), Postcondition::join);
    }
    for (List<Term> location : backward) {
      Set<Term> known = facts.computeIfAbsent(location, unseen -> new LinkedHashSet<>());
      Set<Term> own = new LinkedHashSet<>();
      for (Edge edge : Objects.requireNonNull(merged.get(location))) {
        Substitution before = new Substitution(terms, edge.updates());
        for (Term fact : Objects.requireNonNull(needed.get(edge.to()))) {
          split(before.apply(fact)).stream()
              .filter(part -> !Postcondition.shows(known, part))
              .forEach(part -> own.add(terms.implies(edge.guard(), part)));
        }
      }
      needed.put(location, forward.isEmpty() ? Set.of(terms.and(own)) : own);
      known.addAll(own);
    }
    return conjunction(facts);
  }

  /** For a reader, the conjuncts in normal form. Else the formula stays whole, and shares more. */
  private Set<Term> split(Term formula) {
    return forward.isEmpty() ? Set.of(formula) : Postcondition.facts(terms, formula);
  }

  /** What holds at all locations is said once. */
  private Term conjunction(Map<List<Term>, Set<Term>> facts) {
    Set<Term> everywhere = new LinkedHashSet<>(conjuncts(facts, counter.start()));
    locations.forEach(location -> everywhere.retainAll(conjuncts(facts, location)));
    List<Term> parts = new ArrayList<>(List.of(visited));
    parts.addAll(everywhere);
    for (List<Term> location : locations) {
      Set<Term> own = conjuncts(facts, location);
      own.removeAll(everywhere);
      Term at = counter.isAt(location);
      (own.contains(terms.bool(false)) ? Set.of(terms.bool(false)) : own)
          .forEach(fact -> parts.add(terms.implies(at, fact)));
    }
    return terms.and(parts);
  }

  private Set<Term> conjuncts(Map<List<Term>, Set<Term>> facts, List<Term> location) {
    return new LinkedHashSet<>(Walk.conjuncts(terms.and(facts.getOrDefault(location, Set.of()))));
  }
}
