package dev.invstream.domain.quantified;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A disjunction that holds for all values of its variables.
 *
 * @param sorts of the variables 0, 1, 2 and so on, by their positions in the vocabulary
 */
public record Clause(List<Integer> sorts, List<Literal> literals) {
  public static final Clause FALSE = new Clause(List.of(), List.of());

  /** Fewest literals first, then most variables, so that a clause comes before its instances. */
  public static final Comparator<Clause> SIMPLEST =
      Comparator.comparingInt((Clause clause) -> clause.literals.size())
          .thenComparingInt(clause -> -clause.sorts.size());

  private static final Comparator<Literal> BY_RELATION =
      Comparator.comparingInt(Literal::relation).thenComparing(Literal::positive);

  /** Canonical forms try all orders of literals with one relation, up to so many literals. */
  private static final int MAX_PERMUTED = 6;

  /** The literals at these positions, less the equalities of variables that no relation has. */
  public Clause keeping(IntPredicate positions) {
    List<Literal> kept = new ArrayList<>();
    Set<Integer> related = new HashSet<>();
    for (int i = 0; i < literals.size(); i++) {
      if (positions.test(i)) {
        kept.add(literals.get(i));
        related.addAll(literals.get(i).isEquality() ? List.of() : literals.get(i).arguments());
      }
    }
    kept.removeIf(literal -> !related.containsAll(literal.arguments()));
    return renumbered(kept);
  }

  /** The same for clauses that differ only in the order of literals and the variables' numbers. */
  public Clause canonical() {
    List<Literal> order = new ArrayList<>(literals);
    order.sort(BY_RELATION);
    return order.size() > MAX_PERMUTED ? renumbered(order) : least(order, 0);
  }

  private Clause least(List<Literal> order, int from) {
    if (from >= order.size() - 1) {
      return renumbered(order);
    }
    Clause best = least(order, from + 1);
    for (int i = from + 1;
        i < order.size() && BY_RELATION.compare(order.get(from), order.get(i)) == 0;
        i++) {
      Collections.swap(order, from, i);
      Clause other = least(order, from + 1);
      Collections.swap(order, from, i);
      best = Arrays.compare(other.arguments(), best.arguments()) < 0 ? other : best;
    }
    return best;
  }

  private int[] arguments() {
    IntStream.Builder all = IntStream.builder();
    literals.forEach(literal -> literal.arguments().forEach(all::add));
    return all.build().toArray();
  }

  /** A clause of some of the literals, with the variables numbered as they first occur. */
  Clause renumbered(List<Literal> chosen) {
    int[] names = new int[sorts.size()];
    Arrays.fill(names, -1);
    List<Integer> used = new ArrayList<>();
    List<Literal> renamed = new ArrayList<>();
    for (Literal literal : chosen) {
      for (int variable : literal.arguments()) {
        if (names[variable] < 0) {
          names[variable] = used.size();
          used.add(sorts.get(variable));
        }
      }
      renamed.add(literal.renamed(names));
    }
    return new Clause(used, renamed);
  }
}
