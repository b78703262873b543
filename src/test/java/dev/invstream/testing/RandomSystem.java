package dev.invstream.testing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A seeded random finite system, as VMT text and, made side by side with it, as Java functions. Its
 * answers come from explicit enumeration and share no code with the product. It has deadlocks and
 * inputs, and is over integers or words, in the style of a circuit or of a program.
 */
public final class RandomSystem {
  public static final List<String> STATE = List.of("x", "y", "z", "a", "b", "c");
  private static final List<String> NAMES =
      Stream.of(STATE.stream(), Stream.of("n", "i"), STATE.stream().map(name -> name + "1"))
          .flatMap(names -> names)
          .toList();
  private static final int STATES = 512;
  private static final int INPUTS = 8;

  private final Random random;
  private final boolean words;
  private final Expr init;
  private final Expr trans;
  private final List<Expr> properties = new ArrayList<>();
  private final List<BitSet> successors = new ArrayList<>();

  /** The reachable pairs of a state and an input, as {@code state * INPUTS + input}. */
  private final BitSet reachable = new BitSet();

  private record Expr(String text, ToIntFunction<int[]> value) {
    boolean holds(int[] values) {
      return value.applyAsInt(values) != 0;
    }
  }

  public RandomSystem(int seed, boolean words, int propertyCount) {
    random = new Random(seed * 7919L + 1);
    this.words = words;
    boolean program = seed % 2 == 1;
    List<Expr> start =
        new ArrayList<>(
            List.of(
                inRange("x"),
                inRange("y"),
                inRange("z"),
                not(variable("a")),
                not(variable("b")),
                not(variable("c"))));
    List.of("x", "y", "z")
        .forEach(
            name ->
                start.add(
                    random.nextInt(5) == 0
                        ? atom(!program)
                        : equal(variable(name), constant(random.nextInt(2)))));
    init = and(start);
    trans =
        and(
            List.of(
                program ? program() : circuit(),
                inRange("n"),
                inRange("x1"),
                inRange("y1"),
                inRange("z1")));
    explore();
    while (properties.size() < propertyCount) {
      // Most random properties fail at once, so those that hold or fail late are preferred.
      Expr property =
          or(
              List.of(
                  program ? not(location(1 + random.nextInt(5), "")) : atom(true),
                  atom(!program),
                  random.nextBoolean() ? atom(false) : not(variable("a"))));
      if (reachable.stream().filter(pair -> !property.holds(values(pair, 0))).count()
              < 3 + reachable.cardinality() / 10
          || random.nextInt(10) == 0) {
        properties.add(property);
      }
    }
  }

  private Expr circuit() {
    List<Expr> parts = new ArrayList<>(List.of(or(List.of(atom(true), atom(true), atom(true)))));
    for (String name : STATE) {
      if (random.nextInt(8) > 0) {
        Expr condition = atom(true);
        parts.add(
            equal(
                variable(name + "1"),
                STATE.indexOf(name) >= 3
                    ? and(List.of(condition, atom(true)))
                    : choose(
                        condition,
                        number(true),
                        random.nextBoolean() ? variable(name) : number(false))));
      }
    }
    return and(parts);
  }

  private Expr program() {
    List<Expr> edges = new ArrayList<>();
    for (int from = 0; from < 6; from++) {
      Expr branch = atom(random.nextInt(4) == 0);
      for (Expr guard :
          random.nextBoolean() ? List.of(branch, not(branch)) : List.of(and(List.of()))) {
        List<Expr> parts =
            new ArrayList<>(
                List.of(
                    location(from, ""),
                    guard,
                    location(guard == branch ? random.nextInt(6) : (from + 1) % 6, "1")));
        for (String name : List.of("x", "y", "z")) {
          if (random.nextInt(14) > 0) {
            parts.add(
                equal(
                    variable(name + "1"),
                    random.nextInt(3) == 0 ? number(random.nextInt(5) == 0) : variable(name)));
          }
        }
        edges.add(and(parts));
      }
    }
    return or(edges);
  }

  private Expr location(int value, String suffix) {
    return and(
        IntStream.range(0, 3)
            .mapToObj(
                bit ->
                    (value >> bit & 1) == 1
                        ? variable(STATE.get(3 + bit) + suffix)
                        : not(variable(STATE.get(3 + bit) + suffix)))
            .toList());
  }

  private Expr atom(boolean inputs) {
    int kind = random.nextInt(6);
    Expr a = variable(STATE.get(random.nextInt(3)));
    Expr b = number(false);
    Expr atom =
        kind == 0
            ? variable(inputs ? "i" : "b")
            : kind == 1
                ? variable(STATE.get(3 + random.nextInt(3)))
                : kind == 2
                    ? equal(a, b)
                    : new Expr(
                        "(" + (words ? "bvule " : "<= ") + a.text + " " + b.text + ")",
                        v -> a.value.applyAsInt(v) <= b.value.applyAsInt(v) ? 1 : 0);
    return random.nextBoolean() ? atom : not(atom);
  }

  private Expr number(boolean inputs) {
    Expr a = variable(inputs && random.nextInt(4) == 0 ? "n" : STATE.get(random.nextInt(3)));
    Expr b = random.nextInt(3) == 0 ? variable(STATE.get(random.nextInt(3))) : constant(1);
    int kind = random.nextInt(6);
    if (kind < 3) {
      return kind == 0 ? a : constant(random.nextInt(4));
    }
    int sign = kind == 3 ? -1 : 1;
    String operator = words ? (sign > 0 ? "bvadd" : "bvsub") : sign > 0 ? "+" : "-";
    return new Expr(
        "(" + operator + " " + a.text + " " + b.text + ")",
        v -> (a.value.applyAsInt(v) + sign * b.value.applyAsInt(v)) & (words ? 3 : -1));
  }

  private Expr inRange(String name) {
    return new Expr(words ? "true" : "(<= 0 " + name + " 3)", v -> 1);
  }

  private Expr constant(int value) {
    return new Expr(words ? "(_ bv" + value + " 2)" : "" + value, v -> value);
  }

  private static Expr variable(String name) {
    int index = NAMES.indexOf(name);
    return new Expr(name, v -> v[index]);
  }

  private static Expr equal(Expr a, Expr b) {
    return new Expr(
        "(= " + a.text + " " + b.text + ")",
        v -> a.value.applyAsInt(v) == b.value.applyAsInt(v) ? 1 : 0);
  }

  private static Expr choose(Expr c, Expr a, Expr b) {
    return new Expr(
        "(ite " + c.text + " " + a.text + " " + b.text + ")",
        v -> (c.holds(v) ? a : b).value.applyAsInt(v));
  }

  private static Expr not(Expr a) {
    return new Expr("(not " + a.text + ")", v -> a.holds(v) ? 0 : 1);
  }

  private static Expr and(List<Expr> parts) {
    return junction("and true", parts, false);
  }

  private static Expr or(List<Expr> parts) {
    return junction("or false", parts, true);
  }

  private static Expr junction(String head, List<Expr> parts, boolean decisive) {
    return new Expr(
        parts.stream().map(Expr::text).collect(Collectors.joining(" ", "(" + head + " ", ")")),
        v -> {
          for (Expr part : parts) {
            if (part.holds(v) == decisive) {
              return decisive ? 1 : 0;
            }
          }
          return decisive ? 0 : 1;
        });
  }

  private static int[] values(int pair, int next) {
    int s = pair / INPUTS;
    return new int[] {
      s & 3,
      s >> 2 & 3,
      s >> 4 & 3,
      s >> 6 & 1,
      s >> 7 & 1,
      s >> 8,
      pair & 3,
      pair >> 2 & 1,
      next & 3,
      next >> 2 & 3,
      next >> 4 & 3,
      next >> 6 & 1,
      next >> 7 & 1,
      next >> 8
    };
  }

  private void explore() {
    Deque<Integer> pending = new ArrayDeque<>();
    for (int pair = 0; pair < STATES * INPUTS; pair++) {
      successors.add(new BitSet());
      if (init.holds(values(pair, 0))) {
        reachable.set(pair);
        pending.add(pair);
      }
    }
    while (!pending.isEmpty()) {
      int pair = pending.remove();
      IntStream.range(0, STATES)
          .filter(next -> trans.holds(values(pair, next)))
          .forEach(next -> successors.get(pair).set(next * INPUTS, (next + 1) * INPUTS));
      successors.get(pair).stream().filter(next -> !reachable.get(next)).forEach(pending::add);
      reachable.or(successors.get(pair));
    }
  }

  /** The model, with its properties as {@code invar} or {@code live} ones. */
  public String vmt(String kind) {
    StringBuilder text = new StringBuilder();
    for (String name : NAMES) {
      String sort = "xyzn".indexOf(name.charAt(0)) < 0 ? "Bool" : words ? "(_ BitVec 2)" : "Int";
      text.append("(declare-fun " + name + " () " + sort + ")\n");
      text.append(
          STATE.contains(name)
              ? "(define-fun ." + name + " () " + sort + " (! " + name + " :next " + name + "1))\n"
              : "");
    }
    text.append(
        "(define-fun init () Bool (! "
            + init.text
            + " :init true))\n(define-fun trans () Bool (! "
            + trans.text
            + " :trans true))\n");
    IntStream.range(0, properties.size())
        .forEach(
            i ->
                text.append(
                    "(define-fun p"
                        + i
                        + " () Bool (! "
                        + properties.get(i).text
                        + " :"
                        + kind
                        + "-property "
                        + i
                        + "))\n"));
    return text.toString();
  }

  /** The values of {@link #STATE} in each reachable state. */
  public List<int[]> reachableStates() {
    return reachable.stream()
        .map(pair -> pair / INPUTS)
        .distinct()
        .mapToObj(state -> values(state * INPUTS, 0))
        .toList();
  }

  public String safetyVerdicts() {
    return verdicts(
        property -> reachable.stream().allMatch(pair -> property.holds(values(pair, 0))));
  }

  /** {@code F G p} fails if a reachable pair that breaks p lies on a cycle. */
  public String livenessVerdicts() {
    return verdicts(
        property ->
            reachable.stream()
                .noneMatch(pair -> !property.holds(values(pair, 0)) && returnsTo(pair)));
  }

  private String verdicts(Predicate<Expr> isSafe) {
    return properties.stream()
        .map(property -> isSafe.test(property) ? "safe" : "unsafe")
        .collect(Collectors.joining(","));
  }

  private boolean returnsTo(int pair) {
    BitSet seen = (BitSet) successors.get(pair).clone();
    for (int size = -1; size < seen.cardinality() && !seen.get(pair); ) {
      size = seen.cardinality();
      ((BitSet) seen.clone()).stream().forEach(other -> seen.or(successors.get(other)));
    }
    return seen.get(pair);
  }
}
