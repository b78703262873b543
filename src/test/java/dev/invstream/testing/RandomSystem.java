package dev.invstream.testing;

import static dev.invstream.testing.Expr.and;
import static dev.invstream.testing.Expr.choose;
import static dev.invstream.testing.Expr.equal;
import static dev.invstream.testing.Expr.not;
import static dev.invstream.testing.Expr.or;
import static dev.invstream.testing.Vocabulary.symbol;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A seeded random finite system as VMT text. Its answers come from explicit enumeration and share
 * no code with the product. It has deadlocks and inputs, and is over integers or words, in the
 * style of a circuit or of a program.
 */
public final class RandomSystem {
  public static final List<String> STATE = List.of("x", "y", "z", "a", "b", "c");
  private static final List<String> NUMBERS = STATE.subList(0, 3);

  private final Random random;
  private final Vocabulary vocabulary;
  private final Expr init;
  private final Expr trans;
  private final Enumeration runs;
  private final List<Expr> properties = new ArrayList<>();

  public RandomSystem(int seed, boolean words, int propertyCount) {
    this(seed, words, Theory.LINEAR, propertyCount);
  }

  public RandomSystem(int seed, boolean words, Theory theory, int propertyCount) {
    random = new Random(seed * 7919L + 1);
    vocabulary = new Vocabulary(words && theory != Theory.REALS, theory);
    boolean program = seed % 2 == 1;
    List<Expr> start = new ArrayList<>(NUMBERS.stream().map(vocabulary::inRange).toList());
    STATE.subList(3, 6).forEach(name -> start.add(not(symbol(name))));
    for (String name : NUMBERS) {
      start.add(random.nextInt(5) == 0 ? atom(!program) : vocabulary.is(name, random.nextInt(2)));
    }
    init = and(start);
    List<Expr> step = new ArrayList<>(List.of(program ? program() : circuit()));
    List.of("n", "x1", "y1", "z1").forEach(name -> step.add(vocabulary.inRange(name)));
    trans = and(step);
    runs = new Enumeration(init, trans);
    while (properties.size() < propertyCount) {
      // Most random properties fail at once, so those that hold or fail late are preferred.
      Expr property =
          or(
              List.of(
                  program ? not(location(1 + random.nextInt(5), "")) : atom(true),
                  atom(!program),
                  random.nextBoolean() ? atom(false) : not(symbol("a"))));
      if (runs.pairsThatBreak(property) < 3 + runs.pairs() / 10 || random.nextInt(10) == 0) {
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
            NUMBERS.contains(name)
                ? assign(
                    name,
                    choose(
                        condition,
                        number(true),
                        random.nextBoolean() ? vocabulary.variable(name) : number(false)))
                : equal(symbol(name + "1"), and(List.of(condition, atom(true)))));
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
        for (String name : NUMBERS) {
          if (random.nextInt(14) > 0) {
            parts.add(
                random.nextInt(3) == 0
                    ? assign(name, number(random.nextInt(5) == 0))
                    : equal(symbol(name + "1"), symbol(name)));
          }
        }
        edges.add(and(parts));
      }
    }
    return or(edges);
  }

  private Expr assign(String name, Expr value) {
    return name.equals("z") && vocabulary.theory() == Theory.ARRAYS
        ? vocabulary.write(atom(true), vocabulary.atMost(value, vocabulary.constant(1)))
        : equal(vocabulary.variable(name + "1"), value);
  }

  private static Expr location(int value, String suffix) {
    return and(
        IntStream.range(0, 3)
            .mapToObj(
                bit ->
                    (value >> bit & 1) == 1
                        ? symbol(STATE.get(3 + bit) + suffix)
                        : not(symbol(STATE.get(3 + bit) + suffix)))
            .toList());
  }

  private Expr atom(boolean inputs) {
    int kind = random.nextInt(6);
    Expr a = anyNumber();
    Expr b = number(false);
    Expr atom =
        switch (kind) {
          case 0 -> symbol(inputs ? "i" : "b");
          case 1 -> symbol(STATE.get(3 + random.nextInt(3)));
          case 2 -> equal(a, b);
          default -> vocabulary.atMost(a, b);
        };
    return random.nextBoolean() ? atom : not(atom);
  }

  private Expr anyNumber() {
    return vocabulary.variable(NUMBERS.get(random.nextInt(3)));
  }

  private Expr number(boolean inputs) {
    Expr a = inputs && random.nextInt(4) == 0 ? symbol("n") : anyNumber();
    if (vocabulary.theory() != Theory.LINEAR && random.nextInt(4) == 0) {
      return vocabulary.special(random, a, anyNumber());
    }
    Expr b = random.nextInt(3) == 0 ? anyNumber() : vocabulary.constant(1);
    int kind = random.nextInt(6);
    if (kind < 3) {
      return kind == 0 ? a : vocabulary.constant(random.nextInt(4));
    }
    return vocabulary.sum(a, kind == 3 ? -1 : 1, b);
  }

  /** The model, with its properties as {@code invar} or {@code live} ones. */
  public String vmt(String kind) {
    StringBuilder text = new StringBuilder(vocabulary.declarations());
    text.append("(define-fun init () Bool (! " + init.text() + " :init true))\n");
    text.append("(define-fun trans () Bool (! " + trans.text() + " :trans true))\n");
    for (int i = 0; i < properties.size(); i++) {
      text.append(
          "(define-fun p%s () Bool (! %s :%s-property %s))\n"
              .formatted(i, properties.get(i).text(), kind, i));
    }
    return text.toString();
  }

  /** The values of {@link #STATE} in each reachable state. */
  public List<int[]> reachableStates() {
    return runs.states();
  }

  /** A formula that is true in exactly the reachable states. */
  public String reachable() {
    List<Expr> states = new ArrayList<>();
    for (int[] state : runs.states()) {
      states.add(
          and(
              IntStream.range(0, STATE.size())
                  .mapToObj(i -> vocabulary.is(STATE.get(i), state[i]))
                  .toList()));
    }
    return or(states).text();
  }

  public String safetyVerdicts() {
    return verdicts(property -> runs.pairsThatBreak(property) == 0);
  }

  public String livenessVerdicts() {
    return verdicts(runs::settlesIn);
  }

  private String verdicts(Predicate<Expr> isSafe) {
    return properties.stream()
        .map(property -> isSafe.test(property) ? "safe" : "unsafe")
        .collect(Collectors.joining(","));
  }
}
