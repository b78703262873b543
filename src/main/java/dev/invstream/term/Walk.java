package dev.invstream.term;

import java.util.HashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;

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
      List<Term> args = term.args();
      int height = stack.size();
      for (int i = args.size() - 1; i >= 0; i--) {
        if (!memo.containsKey(args.get(i))) {
          stack.push(args.get(i));
        }
      }
      if (stack.size() == height) {
        List<T> results = new ArrayList<>(args.size());
        for (int i = 0; i < args.size(); i++) {
          results.add(memo.get(args.get(i)));
        }
        memo.put(stack.pop(), compute.apply(term, results));
      }
    }
    return Objects.requireNonNull(memo.get(root));
  }

  /** The roots and all their subterms, operands before parents. */
  public static List<Term> subterms(Collection<Term> roots) {
    Set<Term> seen = new HashSet<>(roots);
    List<Term> found = new ArrayList<>(seen);
    for (int i = 0; i < found.size(); i++) {
      for (Term arg : found.get(i).args()) {
        if (seen.add(arg)) {
          found.add(arg);
        }
      }
    }
    Collections.sort(found);
    return found;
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
    Set<Term> found = new LinkedHashSet<>();
    for (Term term : subterms(roots)) {
      if (term.isVar()) {
        found.add(term);
      }
    }
    return found;
  }

  public static Set<Term> variables(Term root) {
    return variables(List.of(root));
  }

  /** Whether every bound variable in the term is under its binder. */
public static boolean isClosed(Term root) {
  return !root.mentionsBound() || Walk.<Set<Term>>fold(root, new HashMap<>(), (term, below) -> {
    Set<Term> free = new HashSet<>(term.op() == Op.BOUND ? List.of(term) : List.of());
    below.forEach(free::addAll);
    if (term.op().isBinder()) {
      term.args().subList(0, below.size() - 1).forEach(free::remove);
    }
    return free;
  }).isEmpty();
}

/** Whether the term is a literal, or stores of values into a constant array. */
public static boolean isValue(Term root) {
  return root.isConst() || subterms(List.of(root)).stream().allMatch(term -> term.isConst() || term.op() == Op.STORE || term.op() == Op.CONST_ARRAY);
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
    Set<Term> seen = new HashSet<>();
    Deque<Term> stack = new ArrayDeque<>(List.of(root));
    while (!stack.isEmpty()) {
      Term term = stack.pop();
      if (!seen.add(term)) {
        continue;
      }
      if (term.op() == op) {
        for (int i = term.args().size() - 1; i >= 0; i--) {
          stack.push(term.arg(i));
        }
      } else {
        found.add(term);
      }
    }
    return found;
  }
}
