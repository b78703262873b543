package dev.invstream.summary;

import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes a set of clauses smaller without a solver, in time that is linear or bounded. Each step
 * gives an equivalent set.
 */
record Simplifier(Terms terms, Literals literals, Counters counters, Tuning tuning) {
  List<Clause> simplify(List<Clause> clauses) {
    List<Clause> merged = merge(propagate(clauses));
    return equivalences(Subsumption.reduce(withoutSumsOfRanges(merged), tuning.subsumptionWork()));
  }

  /** Unit propagation: the range of each subject everywhere, and what those leave open. */
  private List<Clause> propagate(List<Clause> clauses) {
    Map<Subject, Values> ranges = new LinkedHashMap<>();
    List<Clause> open = new ArrayList<>();
    for (Clause clause : clauses) {
      note(clause, ranges, open);
    }
    boolean grown = !ranges.isEmpty();
    for (int round = 0; grown && round < tuning.propagationRounds(); round++) {
      List<Clause> before = open;
      open = new ArrayList<>(before.size());
      grown = false;
      for (Clause clause : before) {
        Clause rest = clause.given(ranges);
        grown |= rest != null && note(rest, ranges, open);
      }
    }
    for (Map.Entry<Subject, Values> range : ranges.entrySet()) {
      Literal literal = new Literal(range.getKey(), range.getValue());
      open.add(range.getValue().isEmpty() ? Clause.FALSE : new Clause(List.of(), List.of(literal)));
    }
    return open.stream().anyMatch(clause -> clause.size() == 0) ? List.of(Clause.FALSE) : open;
  }

  /** Files the clause, and says whether it is a unit. */
  private static boolean note(Clause clause, Map<Subject, Values> ranges, List<Clause> open) {
    if (clause.size() != 1) {
      open.add(clause);
      return false;
    }
    Literal unit = clause.disjuncts().get(0);
    ranges.merge(unit.subject(), unit.values(), Values::meet);
    return true;
  }

  /** One range for each guard and subject, narrowed by the range that holds everywhere. */
  List<Clause> merge(List<Clause> clauses) {
    List<Clause> merged = new ArrayList<>(clauses.size());
    List<Clause> arranged = clauses.stream().map(counters::arrange).toList();
    arranged.stream().filter(clause -> clause.cases().size() != 1).forEach(merged::add);
    Map<List<Literal>, Map<Subject, Values>> ranges = ranges(arranged);
    Map<Subject, Values> everywhere = ranges.getOrDefault(List.<Literal>of(), Map.of());
    ranges.forEach(
        (guard, here) ->
            here.forEach(
                (subject, values) -> {
                  Values narrow = values.meet(everywhere.getOrDefault(subject, Values.ALL));
                  Literal fact =
                      new Literal(subject, narrow.intervals().size() <= 1 ? narrow : values);
                  merged.add(new Clause(guard, narrow.isEmpty() ? List.of() : List.of(fact)));
                }));
    return merged;
  }

  private static Map<List<Literal>, Map<Subject, Values>> ranges(List<Clause> clauses) {
    Map<List<Literal>, Map<Subject, Values>> ranges = new LinkedHashMap<>();
    for (Clause clause : clauses) {
      if (clause.cases().size() == 1) {
        Literal fact = clause.cases().get(0);
        ranges
            .computeIfAbsent(clause.guard(), guard -> new LinkedHashMap<>())
            .merge(fact.subject(), fact.values(), Values::meet);
      }
    }
    return ranges;
  }

  /** Drops the bounds on sums that follow from the summands' ranges under the same guard. */
  private List<Clause> withoutSumsOfRanges(List<Clause> clauses) {
    Map<List<Literal>, Map<Subject, Values>> ranges = ranges(clauses);
    Map<Subject, Values> everywhere = ranges.getOrDefault(List.<Literal>of(), Map.of());
    List<Clause> kept = new ArrayList<>(clauses.size());
    for (Clause clause : clauses) {
      Literal fact = clause.cases().size() == 1 ? clause.cases().get(0) : null;
      if (fact == null
          || fact.subject().size == 1
          || fact.subject().signed
          || !sum(fact.subject(), ranges.getOrDefault(clause.guard(), Map.of()), everywhere)
              .within(fact.values())) {
        kept.add(clause);
      }
    }
    return kept;
  }

  /** Interval arithmetic. */
  private Values sum(Subject sum, Map<Subject, Values> here, Map<Subject, Values> everywhere) {
    Rational least = Rational.ZERO;
    Rational greatest = Rational.ZERO;
    for (Map.Entry<Term, Rational> entry : sum.form.coefficients().entrySet()) {
      Subject summand = literals.single(entry.getKey());
      Values values = here.getOrDefault(summand, everywhere.get(summand));
      if (values == null) {
        return Values.ALL;
      }
      Values.Interval range = values.hull().intervals().get(0);
      Rational factor = entry.getValue();
      Rational low = factor.signum() > 0 ? summand.low(range) : summand.high(range);
      Rational high = factor.signum() > 0 ? summand.high(range) : summand.low(range);
      least = least == null || low == null ? null : least.add(factor.multiply(low));
      greatest = greatest == null || high == null ? null : greatest.add(factor.multiply(high));
    }
    return sum.normal(
        (least == null ? Values.ALL : Values.atLeast(least))
            .meet(greatest == null ? Values.ALL : Values.atMost(greatest)));
  }

  /** Writes two Booleans that imply each other as one equation. */
  private List<Clause> equivalences(List<Clause> clauses) {
    List<Clause> kept = new ArrayList<>(clauses.size());
    Map<Set<Literal>, Clause> pairs = new LinkedHashMap<>();
    for (Clause clause : clauses) {
      List<Literal> two = clause.size() == 2 ? clause.disjuncts() : List.of();
      if (two.isEmpty() || !two.get(0).subject().isBoolean() || !two.get(1).subject().isBoolean()) {
        kept.add(clause);
      } else if (pairs.remove(Set.of(two.get(0).negate(), two.get(1).negate())) == null) {
        pairs.put(Set.copyOf(two), clause);
      } else {
        Literal left = Collections.min(two);
        Literal right = Collections.max(two);
        boolean flip = left.values().fromBelow();
        Term same = terms.eq(left.subject().first, (flip ? right : right.negate()).toTerm(terms));
        kept.add(new Clause(List.of(), List.of(literals.of(same))));
      }
    }
    kept.addAll(pairs.values());
    return kept;
  }
}
