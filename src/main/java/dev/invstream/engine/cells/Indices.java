package dev.invstream.engine.cells;

import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Rigid variables that stand for arbitrary indices. A fact that mentions them is meant for all
 * their values.
 */
record Indices(Terms terms, List<Term> variables) {
  /** One index for each entry. The same entries give the same variables. */
  static Indices of(Terms terms, List<Sort> sorts) {
    List<Term> variables = new ArrayList<>();
    for (Sort sort : sorts) {
      long earlier = variables.stream().filter(index -> index.sort().equals(sort)).count();
      variables.add(terms.var("cell|" + earlier, sort));
    }
    return new Indices(terms, variables);
  }

  /** The sorts by which the system's arrays of scalars are indexed. */
  static List<Sort> sorts(TransitionSystem system) {
    return system.carried().stream()
        .map(Term::sort)
        .filter(Reads::isFlat)
        .map(sort -> ((Sort.Array) sort).index())
        .distinct()
        .toList();
  }

  /** The first index of the sort. */
  Optional<Term> ofSort(Sort sort) {
    return variables.stream().filter(index -> index.sort().equals(sort)).findFirst();
  }

  boolean occurIn(Term term) {
    return !Collections.disjoint(variables, Walk.variables(term));
  }

  /** Each way to put the terms for the indices. An index stays if no term has its sort. */
  List<Substitution> instances(Collection<Term> candidates) {
    List<Map<Term, Term>> choices = List.of(Map.of());
    for (Term index : variables) {
      List<Term> fitting =
          candidates.stream()
              .filter(term -> term.sort().equals(index.sort()))
              .distinct()
              .limit(Tuning.USED.reads())
              .toList();
      List<Map<Term, Term>> longer = new ArrayList<>();
      for (Map<Term, Term> choice : choices) {
        for (Term value : fitting.isEmpty() ? List.of(index) : fitting) {
          Map<Term, Term> extended = new HashMap<>(choice);
          extended.put(index, value);
          longer.add(extended);
        }
      }
      choices = longer;
    }
    return choices.stream().map(choice -> new Substitution(terms, choice)).toList();
  }

  /** The conjunction of the fact's instances. */
  Term at(List<Substitution> instances, Term fact) {
    return terms.and(instances.stream().map(instance -> instance.apply(fact)).toList());
  }

  /** The fact for all values of the indices that it mentions. */
  Term close(Term fact) {
    Set<Term> mentioned = Walk.variables(fact);
    Map<Term, Term> bound = new LinkedHashMap<>();
    for (Term index : variables) {
      if (mentioned.contains(index)) {
        bound.put(index, terms.bound(bound.isEmpty() ? "k" : "l", index.sort()));
      }
    }
    List<Term> operands = new ArrayList<>(bound.values());
    operands.add(new Substitution(terms, bound).apply(fact));
    return bound.isEmpty() ? fact : terms.apply(Op.FORALL, operands);
  }
}
