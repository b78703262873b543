package dev.invstream.testing;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A seeded system over one declared sort, with two unary relations, a binary one and a constant,
 * and the reachable states of its small instances. It shares no code with the product.
 */
public final class RandomProtocol {
  private static final int ACTIONS = 3;

  private final Random random;
  private final List<Action> actions = new ArrayList<>();
  private final Formula property;

  /** The relations p, q and r as bit masks, and the constant c. */
  public record State(int size, int p, int q, int r, int c) {}

  /** As text, and as a test of a state for values of the variables a, b, X and Y. */
  private record Formula(String text, BiPredicate<State, int[]> holds) {}

  private record Action(Formula guard, List<Formula> updates, boolean moves) {}

  public RandomProtocol(int seed) {
    random = new Random(seed * 7919L);
    for (int i = 0; i < ACTIONS; i++) {
      Formula guard = i == 0 ? nowhere(atom("aX")) : both(atom("ab"), literal("ab"));
      actions.add(
          new Action(
              guard,
              List.of(update("p", "X"), update("q", "X"), update("r", "XY")),
              random.nextBoolean()));
    }
    property = negation(both(atom("XY"), both(atom("XY"), literal("XY"))));
  }

  private static int slot(char variable) {
    return "abXY".indexOf(variable);
  }

  private static Formula apply(String relation, String variables) {
    int x = slot(variables.charAt(0));
    int y = slot(variables.charAt(variables.length() - 1));
    return new Formula(
        "(" + relation + variables.replaceAll(".", " $0") + ")",
        (state, values) ->
            switch (relation) {
              case "p" -> (state.p() >> values[x] & 1) == 1;
              case "q" -> (state.q() >> values[x] & 1) == 1;
              case "r" -> (state.r() >> (values[x] * state.size() + values[y]) & 1) == 1;
              case "=" -> values[x] == values[y];
              default -> state.c() == values[x];
            });
  }

  private Formula atom(String variables) {
    String order =
        random.nextBoolean() ? variables : new StringBuilder(variables).reverse().toString();
    String relation = List.of("p", "q", "r").get(random.nextInt(3));
    return apply(relation, relation.equals("r") ? order : order.substring(1));
  }

  private Formula literal(String variables) {
    return switch (random.nextInt(4)) {
      case 0 -> negation(apply("=", variables));
      case 1 -> negation(apply("= c", variables.substring(1)));
      default -> negation(atom(variables));
    };
  }

  private static Formula negation(Formula formula) {
    return new Formula("(not " + formula.text() + ")", formula.holds().negate());
  }

  private static Formula both(Formula left, Formula right) {
    return new Formula(
        "(and " + left.text() + " " + right.text() + ")", left.holds().and(right.holds()));
  }

  private static Formula nowhere(Formula formula) {
    return new Formula(
        "(forall ((X s)) (not " + formula.text() + "))",
        (state, values) ->
            IntStream.range(0, state.size())
                .noneMatch(
                    x -> formula.holds().test(state, new int[] {values[0], values[1], x, 0})));
  }

  /** Keeps the relation, adds a tuple to it, or takes one out. */
  private Formula update(String relation, String variables) {
    Formula old = apply(relation, variables);
    Formula at =
        variables.length() == 1
            ? apply("=", random.nextBoolean() ? "Xa" : "Xb")
            : both(apply("=", "Xa"), apply("=", "Yb"));
    return switch (random.nextInt(3)) {
      case 0 -> old;
      case 1 -> both(old, negation(at));
      default -> negation(both(negation(old), negation(at)));
    };
  }

  public String vmt() {
    StringBuilder text =
        new StringBuilder(
            """
            (declare-sort s 0) (declare-fun c () s) (declare-fun c1 () s)
            (declare-fun p (s) Bool) (declare-fun q (s) Bool) (declare-fun r (s s) Bool)
            (declare-fun p1 (s) Bool) (declare-fun q1 (s) Bool) (declare-fun r1 (s s) Bool)
            (define-fun .c () s (! c :next c1))
            (define-fun .p ((X s)) Bool (! (p X) :next p1))
            (define-fun .q ((X s)) Bool (! (q X) :next q1))
            (define-fun .r ((X s) (Y s)) Bool (! (r X Y) :next r1))
            (define-fun i () Bool (! (forall ((X s) (Y s)) (not (or (p X) (q X) (r X Y)))) :init true))
            """);
    for (int i = 0; i < ACTIONS; i++) {
      Action action = actions.get(i);
      text.append(
          """
          (define-fun act%d () Bool (! (exists ((a s) (b s)) (and %s (= c1 %s)
            (forall ((X s) (Y s)) (and (= (p1 X) %s) (= (q1 X) %s) (= (r1 X Y) %s))))) :action act%d))
          """
              .formatted(
                  i,
                  action.guard().text(),
                  action.moves() ? "a" : "c",
                  action.updates().get(0).text(),
                  action.updates().get(1).text(),
                  action.updates().get(2).text(),
                  i));
    }
    return text
        + "(define-fun safe () Bool (! (forall ((X s) (Y s)) "
        + property.text()
        + ") :invar-property 0))";
  }

  /** The reachable states of the instance with so many elements. */
  public Set<State> reachable(int size) {
    List<State> queue = new ArrayList<>();
    IntStream.range(0, size).forEach(c -> queue.add(new State(size, 0, 0, 0, c)));
    Set<State> seen = new HashSet<>(queue);
    for (int i = 0; i < queue.size(); i++) {
      State state = queue.get(i);
      for (Action action : actions) {
        for (int pair = 0; pair < size * size; pair++) {
          int a = pair / size;
          int b = pair % size;
          if (action.guard().holds().test(state, new int[] {a, b, 0, 0})) {
            int[] masks = new int[3];
            Arrays.setAll(
                masks, k -> mask(action.updates().get(k), state, a, b, k == 2 ? size : 1));
            State next =
                new State(size, masks[0], masks[1], masks[2], action.moves() ? a : state.c());
            if (seen.add(next)) {
              queue.add(next);
            }
          }
        }
      }
    }
    return seen;
  }

  private static int mask(Formula formula, State state, int a, int b, int columns) {
    int mask = 0;
    for (int bit = 0; bit < state.size() * columns; bit++) {
      mask |=
          formula.holds().test(state, new int[] {a, b, bit / columns, bit % columns})
              ? 1 << bit
              : 0;
    }
    return mask;
  }

  public boolean isSafe(int size) {
    return reachable(size).stream()
        .allMatch(state -> Integer.bitCount(mask(property, state, 0, 0, size)) == size * size);
  }

  /** Whether a closed formula over p, q, r and c holds in the state. */
  public static boolean holds(Term formula, State state) {
    return value(formula, state, new HashMap<>()) == 1;
  }

  private static int value(Term term, State state, Map<Term, Integer> bound) {
    IntUnaryOperator arg = i -> value(term.arg(i), state, bound);
    IntStream args = IntStream.range(0, term.args().size()).map(arg);
    return switch (term.op()) {
      case CONST -> term.isTrue() ? 1 : 0;
      case VAR -> state.c();
      case BOUND -> Objects.requireNonNull(bound.get(term));
      case NOT -> 1 - arg.applyAsInt(0);
      case AND -> args.min().orElseThrow();
      case OR -> args.max().orElseThrow();
      case IMPLIES -> Math.max(1 - arg.applyAsInt(0), arg.applyAsInt(1));
      case EQ -> arg.applyAsInt(0) == arg.applyAsInt(1) ? 1 : 0;
      case FORALL, EXISTS -> quantified(term, 0, state, bound);
      default ->
          switch (term.arg(0).name()) {
            case "p" -> state.p() >> arg.applyAsInt(1) & 1;
            case "q" -> state.q() >> arg.applyAsInt(1) & 1;
            default -> state.r() >> (arg.applyAsInt(1) * state.size() + arg.applyAsInt(2)) & 1;
          };
    };
  }

  private static int quantified(Term term, int position, State state, Map<Term, Integer> bound) {
    if (position == term.args().size() - 1) {
      return value(term.arg(position), state, bound);
    }
    int usual = term.op() == Op.FORALL ? 1 : 0;
    for (int element = 0; element < state.size(); element++) {
      bound.put(term.arg(position), element);
      if (quantified(term, position + 1, state, bound) != usual) {
        return 1 - usual;
      }
    }
    return usual;
  }
}
