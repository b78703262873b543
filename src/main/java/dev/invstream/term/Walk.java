package dev.invstream.term;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** Traversals of the term graph, each visiting a shared term once, with a stack on the heap. */
public final class Walk {
  private Walk() {}

  /**
   * Fills {@code memo} for the root and all below it, operands first, and returns the root's entry.
   * Terms that already have an entry are not entered. {@code compute} gets a term and the entries
   * of its operands.
   */
  public static <T> T fold(Term root, Map<Term, T> memo, BiFunction<Term, List<T>, T> compute) {
    T known = memo.get(root);
    if (known != null) {
      return known;
    }
    Deque<Term> stack = new ArrayDeque<>();
    stack.push(root);
    while (!stack.isEmpty()) {
      Term term = stack.peek();
      if (memo.containsKey(term)) {
        stack.pop();
        continue;
      }
      Term[] operands = term.operands;
      List<T> results = new ArrayList<>(operands.length);
      for (int i = operands.length - 1; i >= 0; i--) {
        T result = memo.get(operands[i]);
        if (result == null) {
          stack.push(operands[i]);
        } else {
          results.add(result);
        }
      }
      if (results.size() == operands.length) {
        Collections.reverse(results);
        memo.put(stack.pop(), compute.apply(term, results));
      }
    }
    return Objects.requireNonNull(memo.get(root));
  }

  /** The roots and all their subterms, operands before parents. */
  public static List<Term> subterms(Collection<Term> roots) {
    List<Term> found = unordered(roots);
    Collections.sort(found);
    return found;
  }

  /** Whether one of the roots or their subterms passes the test. */
  public static boolean anyMatch(Collection<Term> roots, Predicate<Term> test) {
    for (Term term : unordered(roots)) {
      if (test.test(term)) {
        return true;
      }
    }
    return false;
  }

  private static List<Term> unordered(Collection<Term> roots) {
    TermTable seen = new TermTable();
    List<Term> found = new ArrayList<>();
    Term[] next = roots.toArray(new Term[0]);
    for (int i = 0; ; next = found.get(i++).operands) {
      for (Term term : next) {
        if (seen.get(term) == null) {
          seen.put(term, term);
          found.add(term);
        }
      }
      if (i == found.size()) {
        return found;
      }
    }
  }

  /** The root and its subterms, breadth first, stopping soon after {@code limit} of them. */
  public static List<Term> nearest(Term root, int limit) {
    List<Term> found = new ArrayList<>(List.of(root));
    Set<Term> seen = new HashSet<>(found);
    for (int i = 0; i < found.size() && found.size() < limit; i++) {
      found.get(i).args().stream().filter(seen::add).forEach(found::add);
    }
    return found;
  }

  /** The declared constants and functions in the roots, oldest first. */
  public static Set<Term> variables(Collection<Term> roots) {
    List<Term> found = unordered(roots);
    found.removeIf(term -> !term.isVar());
    Collections.sort(found);
    return new LinkedHashSet<>(found);
  }

  public static Set<Term> variables(Term root) {
    return variables(List.of(root));
  }

  /** Whether every bound variable in the term is under its binder. */
  public static boolean isClosed(Term root) {
    return !root.mentionsBound()
        || Walk.<Set<Term>>fold(
                root,
                new HashMap<>(),
                (term, below) -> {
                  Set<Term> free = new HashSet<>(term.op() == Op.BOUND ? List.of(term) : List.of());
                  below.forEach(free::addAll);
                  if (term.op().isBinder()) {
                    term.args().subList(0, below.size() - 1).forEach(free::remove);
                  }
                  return free;
                })
            .isEmpty();
  }

  /**
   * Whether the term is a literal, an irrational number, or stores of values into a constant array.
   */
  public static boolean isValue(Term root) {
    return root.isConst()
        || subterms(List.of(root)).stream()
            .allMatch(
                term ->
                    term.isConst()
                        || term.op() == Op.ROOT
                        || term.op() == Op.STORE
                        || term.op() == Op.CONST_ARRAY);
  }

  /** The operands of nested conjunctions, left to right; none for {@code true}. */
  public static List<Term> conjuncts(Term formula) {
    return formula.isTrue() ? List.of() : operands(Op.AND, formula);
  }

  /** The operands of nested disjunctions, left to right; none for {@code false}. */
  public static List<Term> disjuncts(Term formula) {
    return formula.isFalse() ? List.of() : operands(Op.OR, formula);
  }

  private static List<Term> operands(Op op, Term root) {
    List<Term> found = new ArrayList<>();
    TermTable seen = new TermTable();
    ArrayDeque<Term> stack = new ArrayDeque<>();
    for (Term term = root; term != null; term = stack.poll()) {
      if (seen.get(term) != null) {
        continue;
      }
      seen.put(term, term);
      if (term.op() != op) {
        found.add(term);
      }
      for (int i = term.operands.length - 1; i >= 0 && term.op() == op; i--) {
        stack.push(term.operands[i]);
      }
    }
    return found;
  }
}
