package dev.invstream.engine.quantified;

import dev.invstream.aig.Aig;
import dev.invstream.domain.quantified.FreeVariables;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Turns formulas into gates, for all instances with up to so many elements of each sort at once. A
 * formula is one literal, and an element has a literal for each value, of which exactly one is
 * true. Every assignment to the leaves is a structure, so there are no side conditions.
 */
final class Grounder {
  private static final int CHECKPOINT_EVERY = 4096;

  private final Aig aig = new Aig();
  private final Runnable checkpoint;
  private final Map<Sort, int[]> presence = new HashMap<>();
  private final FreeVariables free = new FreeVariables();
  private final Map<Term, Integer> values = new HashMap<>();
  private final Map<Key, int[]> memo = new HashMap<>();

  /** A term with the values of its free variables, or a function with its arguments. */
  private record Key(Term term, List<Integer> values) {}

  Grounder(List<Sort> sorts, List<Integer> bounds, Runnable checkpoint) {
    this.checkpoint = checkpoint;
    for (int sort = 0; sort < sorts.size(); sort++) {
      int[] present = new int[bounds.get(sort)];
      present[0] = Aig.TRUE;
      for (int i = 1; i < present.length; i++) {
        present[i] = aig.and(present[i - 1], aig.leaf());
      }
      presence.put(sorts.get(sort), present);
    }
    presence.put(Sort.BOOL, new int[] {Aig.TRUE, Aig.TRUE});
  }

  Aig aig() {
    return aig;
  }

  /** For each element, that the instance has it. The present ones are the first. */
  int[] presence(Sort sort) {
    return Objects.requireNonNull(presence.get(sort));
  }

  int formula(Term formula) {
    return ground(formula)[0];
  }

  int formula(Term body, List<Term> parameters, int[] elements) {
    for (int i = 0; i < elements.length; i++) {
      values.put(parameters.get(i), elements[i]);
    }
    return formula(body);
  }

  int[] ground(Term term) {
    List<Integer> context = new ArrayList<>();
    free.of(term).forEach(variable -> context.add(values.get(variable)));
    Key key = new Key(term, context);
    int[] known = memo.get(key);
    return known != null ? known : remember(key, compute(term));
  }

  private int[] remember(Key key, int[] literals) {
    memo.put(key, literals);
    if (memo.size() > Tuning.USED.maxGround() || aig.size() > 4 * Tuning.USED.maxGround()) {
      throw new TooLarge();
    } else if (memo.size() % CHECKPOINT_EVERY == 0) {
      checkpoint.run();
    }
    return literals;
  }

  private int[] compute(Term term) {
    return switch (term.op()) {
      case VAR -> unknown(term.sort());
      case BOUND -> constant(term.sort(), Objects.requireNonNull(values.get(term)));
      case APPLY -> {
        int[] result = new int[term.sort().isBool() ? 1 : presence(term.sort()).length];
        lookUp(term, new ArrayList<>(), Aig.TRUE, result);
        yield result;
      }
      case ITE -> {
        int condition = formula(term.arg(0));
        int[] then = ground(term.arg(1));
        int[] otherwise = ground(term.arg(2));
        int[] result = new int[then.length];
        Arrays.setAll(result, i -> aig.ite(condition, then[i], otherwise[i]));
        yield result;
      }
      default -> new int[] {connective(term)};
    };
  }

  private int connective(Term term) {
    return switch (term.op()) {
      case CONST -> term.isTrue() ? Aig.TRUE : Aig.FALSE;
      case NOT -> formula(term.arg(0)) ^ 1;
      case AND -> all(term.args(), 0);
      case OR -> all(term.args(), 1) ^ 1;
      case IMPLIES -> aig.or(formula(term.arg(0)) ^ 1, formula(term.arg(1)));
      case EQ -> equal(term.arg(0), term.arg(1));
      case FORALL -> always(term, 0, 0);
      case EXISTS -> always(term, 0, 1) ^ 1;
      default -> throw new IllegalArgumentException(term.op() + " has no place in a protocol");
    };
  }

  private int all(List<Term> formulas, int negation) {
    int all = Aig.TRUE;
    for (int i = 0; i < formulas.size() && all != Aig.FALSE; i++) {
      all = aig.and(all, formula(formulas.get(i)) ^ negation);
    }
    return all;
  }

  private int equal(Term left, Term right) {
    int[] a = ground(left);
    int[] b = ground(right);
    if (left.sort().isBool()) {
      return aig.xor(a[0], b[0]) ^ 1;
    }
    int same = Aig.FALSE;
    for (int i = 0; i < a.length; i++) {
      same = aig.or(same, aig.and(a[i], b[i]));
    }
    return same;
  }

  /** That the body, or its negation, holds for all values of the variables from this one on. */
  private int always(Term quantifier, int position, int negation) {
    Term operand = quantifier.arg(position);
    if (position == quantifier.args().size() - 1) {
      return formula(operand) ^ negation;
    }
    int[] present = presence(operand.sort());
    Integer outer = values.get(operand);
    int all = Aig.TRUE;
    for (int value = 0; value < present.length; value++) {
      values.put(operand, value);
      all = aig.and(all, aig.or(present[value] ^ 1, always(quantifier, position + 1, negation)));
    }
    values.put(operand, outer);
    return all;
  }

  private void lookUp(Term call, List<Integer> chosen, int condition, int[] result) {
    if (chosen.size() == call.args().size() - 1) {
      Key key = new Key(call.arg(0), List.copyOf(chosen));
      int[] known = memo.get(key);
      int[] cell = known != null ? known : remember(key, unknown(call.sort()));
      Arrays.setAll(result, i -> aig.or(result[i], aig.and(condition, cell[i])));
      return;
    }
    int[] argument = ground(call.arg(chosen.size() + 1));
    for (int value = 0; value < argument.length; value++) {
      if (argument[value] != Aig.FALSE) {
        chosen.add(value);
        lookUp(call, chosen, aig.and(condition, argument[value]), result);
        chosen.remove(chosen.size() - 1);
      }
    }
  }

  private int[] constant(Sort sort, int value) {
    if (sort.isBool()) {
      return new int[] {value};
    }
    int[] element = new int[presence(sort).length];
    element[value] = Aig.TRUE;
    return element;
  }

  private int[] unknown(Sort sort) {
    if (sort.isBool()) {
      return new int[] {aig.leaf()};
    }
    int[] present = presence(sort);
    int[] element = new int[present.length];
    element[0] = Aig.TRUE;
    for (int i = present.length - 1; i > 0; i--) {
      int wanted = aig.and(present[i], aig.leaf());
      element[i] = aig.and(element[0], wanted);
      element[0] = aig.and(element[0], wanted ^ 1);
    }
    return element;
  }
}
