package dev.invstream.summary;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.format.smt.TermReader;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.pipe.Pipe;
import dev.invstream.solver.z3.Z3;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A summary says exactly what its stream says, and says it briefly. */
class SummaryTest {
  private static final long NEVER = 600_000;
  static final Tuning SYNTACTIC = new Tuning(10, 6, 10_000_000, 0, NEVER, NEVER, NEVER, 0, 0, 0);
  private static final Tuning THOROUGH =
      new Tuning(10, 6, 10_000_000, 3000, NEVER, NEVER, NEVER, 0, 0, 0);

  private final Terms terms = new Terms();
  private final Z3 z3 = new Z3();
  private final List<Term> symbols = new ArrayList<>();

  SummaryTest() {
    List.of("pc", "x", "y", "z").forEach(name -> symbols.add(terms.var(name, Sort.INT)));
    List.of("r", "s").forEach(name -> symbols.add(terms.var(name, Sort.REAL)));
    List.of("a", "b", "c").forEach(name -> symbols.add(terms.var(name, Sort.BOOL)));
    List.of("u", "v").forEach(name -> symbols.add(terms.var(name, new Sort.BitVec(3))));
  }

  private Term read(String text) throws InputException {
    return TermReader.over(terms, symbols, Source.of("formula", text), ignored -> {})
        .readWhole(Sort.BOOL);
  }

  private List<Group> summarize(Tuning tuning, List<String> stream) throws InputException {
    Summary summary = new Summary(terms, tuning);
    for (String formula : stream) {
      summary.add(List.of(read(formula)));
    }
    return summary.groups(z3, () -> -1);
  }

  private static List<Group.Formula> formulas(List<Group> groups) {
    return groups.stream().flatMap(group -> group.formulas().stream()).toList();
  }

  private String text(Tuning tuning, String stream) throws InputException {
    return formulas(summarize(tuning, List.of(stream.split(";")))).stream()
        .map(Group.Formula::text)
        .collect(Collectors.joining("; "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          (<= 0 x); (< x 20); (<= x 10) # 0 <= x <= 10
          (<= x y); (>= x y) # x = y
          (< 0.5 r); (<= r 2.0); (< r s) # 1/2 < r <= 2; r < s
          (<= 0 x 9); (distinct x 4) # 0 <= x <= 9 && x != 4
          (<= (+ x 3) y); (= z (* 2 x)) # x + 3 <= y; 2 * x = z
          (<= 0 x 5); (<= 0 y 5); (<= (+ x y) 10) # 0 <= x <= 5; 0 <= y <= 5
          (=> (= pc 1) (<= 0 x)); (or (not (= pc 1)) (<= x 7)) # pc = 1 => 0 <= x <= 7
          (not (and (= pc 2) (< x y))); (=> (= pc 2) (<= x y)) # pc = 2 => x = y
          (=> a (<= x 0)); (<= 0 x) # 0 <= x; a => x = 0
          (=> (and a b) (<= x 9)); (=> a (<= x 5)) # a => x <= 5
          (=> a (<= x 5)); (not a) # !a
          (or a (not b)); (=> a b) # a = b
          (bvsle (_ bv6 3) u); (bvslt u (_ bv2 3)) # -2 <=s u <=s 1
          (bvule u v); (bvule v u) # u = v
          (bvule (bvadd ((_ zero_extend 1) u) (_ bv2 4)) ((_ zero_extend 1) v)) # nat(u) + 2 <= nat(v)
          (= (mod x 3) 1); (= (* x x) y) # x mod 3 = 1; y = x * x
          (< x 0); (< 0 x); a # false
          """)
  void withoutASolver(String stream, String summary) throws InputException {
    assertEquals(summary, text(SYNTACTIC, stream));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          (<= x y); (<= y z); (<= x z) # x <= y; y <= z
          (<= 0 x); (<= 0 y); (<= (+ x y) 0) # x = 0; y = 0
          (=> a (<= 0 x)); (=> (not a) (<= 0 x)) # 0 <= x
          (=> (and a (< x y) (< x (+ y z))) (< r s)); (<= 0 z) # 0 <= z; a && x < y => r < s
          """)
  void withASolver(String stream, String summary) throws InputException {
    assertEquals(summary, text(THOROUGH, stream));
  }

  @ParameterizedTest
  @CsvSource({"(= pc 1),pc = 1", "(= u #b101),u = 5", "(and a (not b)),a && !b"})
  void aCounterOfAnySortHeadsItsFacts(String guard, String location) throws InputException {
    List<Group> groups =
        summarize(
            SYNTACTIC,
            List.of(
                "(or (not " + guard + ") (<= 0 x))", "(=> (and " + guard + " (< y 3)) (= z 1))"));
    assertEquals(
        List.of(List.of(location, "", "0 <= x"), List.of(location, "y <= 2", "z = 1")),
        groups.stream()
            .map(group -> List.of(group.location(), group.condition(), group.facts().get(0)))
            .toList());
  }

  @Test
  void randomStreamsAreEquivalentToTheirSummaries() throws InputException {
    try (Solver solver = z3.create(terms, 0)) {
      for (int seed = 0; seed < 400; seed++) {
        Random random = new Random(seed);
        int family = random.nextInt(4);
        List<String> stream =
            Stream.generate(() -> formula(random, family, 2)).limit(1 + seed % 7).toList();
        List<Group.Formula> summary =
            formulas(summarize(seed % 8 == 0 ? THOROUGH : SYNTACTIC, stream));
        String both =
            "(distinct (and true "
                + String.join(" ", stream)
                + ") (and true "
                + summary.stream().map(Group.Formula::smt).collect(Collectors.joining(" "))
                + "))";
        assertEquals(Answer.UNSAT, solver.check(List.of(read(both))), both);
      }
    }
  }

  private static String pick(Random random, String choices) {
    String[] all = choices.split(";");
    return all[random.nextInt(all.length)];
  }

  private static String formula(Random random, int family, int depth) {
    if (depth > 0 && random.nextInt(4) > 0) {
      return pick(
              random,
              "(=> %s %s);(=> %s %s);(or %s %s);(and %s %s);(not (and %s %s));(not (or %s %s))")
          .formatted(formula(random, family, depth - 1), formula(random, family, depth - 1));
    } else if (family == 0 || random.nextInt(4) == 0) {
      return pick(random, "a;b;c;(not a);(not b);(= pc 0);(= pc 1);(< pc 2)");
    }
    String extended = pick(random, "((_ zero_extend 2) %s);((_ sign_extend 2) %s)");
    String sides =
        switch (family) {
          case 1 -> "x;y;(+ x y);(* 2 x);(- y 1);0;1;3;(- 2);(mod x 2)";
          case 2 -> "r;s;(* 2.0 r);(+ r s);(to_real x);0.5;1.0;0.0";
          default ->
              random.nextBoolean()
                  ? "u;v;(bvadd u v);(bvadd u #b001);#b000;#b011;#b100;#b111"
                  : "U;V;(bvadd U V);(bvsub U V);(bvadd U #b11110);(bvmul #b00011 V);(bvmul #b00101 V);#b00011;#b11101"
                      .replace("U", extended.formatted("u"))
                      .replace("V", extended.formatted("v"));
        };
    String relations = family == 3 ? "bvule;bvult;bvsle;bvslt;=;distinct" : "<=;<=;<;=;distinct";
    return "("
        + pick(random, relations)
        + " "
        + pick(random, sides)
        + " "
        + pick(random, sides)
        + ")";
  }

  @Test
  void aSolverThatFailsOnlyLeavesTheSummaryLonger() throws InputException {
    Summary summary = new Summary(terms, THOROUGH);
    summary.add(List.of(read("(<= x y z)"), read("(<= x z)")));
    assertEquals(3, formulas(summary.groups(new Pipe("false"), () -> -1)).size());
  }

  @Test
  void aLongStreamShrinksToItsLastBounds() {
    Summary summary = new Summary(terms, SYNTACTIC);
    List<Term> stream = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      Term at = terms.eq(symbols.get(0), terms.integer(i % 50));
      Term variable = terms.var("v" + i / 50 % 100, Sort.INT);
      stream.add(terms.implies(at, terms.le(variable, terms.integer(9 - i / 5000))));
    }
    summary.add(stream);
    List<Group> groups = summary.groups(z3, () -> 0);
    assertEquals(50, formulas(groups).size());
    assertEquals("pc = 49", groups.get(49).location());
    assertEquals(
        IntStream.range(0, 100).mapToObj(i -> "v" + i + " <= 6").toList(), groups.get(49).facts());
  }
}
