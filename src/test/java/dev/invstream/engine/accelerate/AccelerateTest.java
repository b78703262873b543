package dev.invstream.engine.accelerate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Deep failures are found whatever their depth, with traces that certify. */
class AccelerateTest {
  private static final Options OPTIONS = Fixtures.OPTIONS.engines(List.of("accelerate"));

  @TempDir Path folder;

  /** Over the state x, y, z of one sort, and the inputs i and go. */
  private static Model model(String sort, String init, String trans, String property)
      throws Exception {
    StringBuilder text = new StringBuilder("(declare-fun i () $) (declare-fun go () Bool)\n");
    for (String name : List.of("x", "y", "z")) {
      text.append("(declare-fun # () $) (define-fun .# () $ (! # :next #1))\n".replace("#", name));
    }
    text.append("(define-fun init () Bool (! (and true " + init + ") :init true))\n");
    text.append("(define-fun trans () Bool (! (and true " + trans + ") :trans true))\n");
    text.append("(define-fun p () Bool (! " + property + " 0))\n");
    return Fixtures.model(text.toString().replace("$", sort));
  }

  private static Model counter(long depth) throws Exception {
    return model(
        "Int",
        "(= x 0) (= y 0) (= z 7)",
        "(= x1 (+ x 1)) (= y1 (- y 2)) (= z1 z)",
        "(< x " + depth + ") :invar-property");
  }

  private List<Event> refute(Model model) throws Exception {
    List<Event> events = Fixtures.run(Analysis.check(model, OPTIONS.evidence(folder)));
    assertEquals("unsafe", Fixtures.verdicts(model, events));
    assertEquals(1, Fixtures.certifyAll(model, folder));
    return events;
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '~',
      value = {
        "phases ~ Int ~ (= x 0) (= y 0) ~ (= x1 (+ x 1)) (= y1 (ite (< x 500000000) (+ y 1) (- y 3))) ~ (>= y 0)",
        "a period ~ Int ~ (= x 0) (= y 0) ~ (= x1 (+ x 1)) (= y1 (ite (= (mod x 7) 3) (+ y 5) y)) ~ (distinct y 1000000000)",
        "remainders that agree ~ Int ~ (= x 0) (= y 0) ~ (= x1 (+ x 1)) (= y1 (ite (= (mod x 5) (mod y 5)) (+ y 1) 0)) ~ (< y 1000000000)",
        "nested loops ~ Int ~ (= x 0) (= y 0) ~ (= x1 (ite (< x 99) (+ x 1) 0)) (= y1 (ite (< x 99) y (+ y 1))) ~ (< y 1000000000)",
        "a program ~ Int ~ (= z 0) (= x 0) (= y 0) ~ (or (and (= z 0) (< x 1000000000) (= z1 1) (= x1 (+ x 1)) (= y1 y)) (and (= z 1) (= z1 0) (= x1 x) (= i (+ y 2)) (= y1 i)) (and (= z 0) (>= x 1000000000) (= z1 2) (= x1 x) (= y1 y))) ~ (distinct z 2)",
        "a parameter ~ Int ~ (= x 0) (= y 0) (> z 0) ~ (= z1 z) (= x1 (+ x 1)) (= y1 (ite (< x z) (+ y 3) (- y 1))) ~ (not (and (= y 1234567) (= x 987654321)))",
        "inputs ~ Int ~ (= x 0) (= y 0) ~ (= x1 (ite go (+ x 1) x)) (= y1 (ite go y (+ y 1))) ~ (not (and (= x 123456789) (= y 987654321)))",
        "a parameter and a period ~ Int ~ (= x 0) (= y 0) ~ (= z1 z) (= x1 (+ x 1)) (= y1 (ite (and (< x z) (= (mod x 2) 0)) (+ y 1) y)) ~ (not (and (= (* 3 y) x) (> x 900000000)))",
        "reals ~ Real ~ (= x 0.0) (= y 0.0) ~ (= x1 (+ x 0.001)) (= y1 (ite (< x 5000.5) y (+ y (/ 1 3)))) ~ (< y 1000000.0)",
        "words that wrap ~ (_ BitVec 32) ~ (= x #x70000000) ~ (= x1 (bvadd x #x00000003)) ~ (distinct x #x00000001)",
        "signed words ~ (_ BitVec 64) ~ (= x (_ bv0 64)) ~ (= x1 (bvsub x (_ bv4096 64))) ~ (bvsle x (_ bv0 64))"
      })
  void findsAFailureBeyondAnyUnrolling(
      String kind, String sort, String init, String trans, String property) throws Exception {
    refute(model(sort, init, trans, property + " :invar-property"));
    assertTrue(Files.readString(folder.resolve("property-0.json")).startsWith("{\"format\":2,"));
  }

  @Test
  void divisionByZeroHasOneMeaningInARun() throws Exception {
    Model model =
        model(
            "Int",
            "(= x 0) (= y (div 1 x)) (= z 0)",
            "(= x1 x) (= y1 y) (= z1 (+ z 1))",
            "(= y (div 1 x)) :invar-property");
    assertEquals("unknown", Fixtures.verdicts(model, OPTIONS));
  }

  @Test
  void findsALassoAfterALongStem() throws Exception {
    refute(
        model(
            "Int",
            "(= x 0)",
            "(= x1 (ite (< x 1000000) (+ x 1) x)) (= y1 y) (= z1 z)",
            "(< x 1000000) :live-property"));
  }

  @Test
  void repeatsAreFoldedInTheTableAndTheWaveform() throws Exception {
    List<String> table =
        Fixtures.only(Event.Verdict.class, refute(counter(1_000_000_000))).get(0).trace();
    assertTrue(
        table.contains("... steps 4 to 999999999: each like the step before, with x += 1, y -= 2"),
        table.toString());
    assertTrue(table.contains("step   1000000000"), table.toString());
    String vcd = Files.readString(folder.resolve("property-0.vcd"));
    assertTrue(
        vcd.contains("#4\n$comment 999999996 steps are folded $end\nbx s0\nbx s1\n#1000000000\n"),
        vcd);
  }

  @Test
  void whatFormatOneCanSayIsWrittenInFormatOne() throws Exception {
    refute(counter(999));
    List<String> lines = Files.readAllLines(folder.resolve("property-0.json"));
    assertTrue(lines.get(0).startsWith("{\"format\":1,"));
    assertEquals(1002, lines.size());
  }

  @Test
  void aCircuitsTraceCountsOnlyIfItsWitnessCanBeWritten() throws Exception {
    Model model =
        Fixtures.model(
            "1 sort bitvec 32\n2 sort bitvec 1\n3 zero 1\n4 state 1\n5 init 1 4 3\n6 inc 1 4\n"
                + "7 next 1 4 6\n8 constd 1 1000000000\n9 eq 2 4 8\n10 bad 9\n");
    assertEquals("unsafe", Fixtures.verdicts(model, OPTIONS));
    List<Event> events = Fixtures.run(Analysis.check(model, OPTIONS.evidence(folder)));
    String reason = Fixtures.only(Event.Verdict.class, events).get(0).reason();
    assertTrue(reason.contains("1000000001 steps, too many for a .wit"), reason);
  }

  /** The target is the state after so many steps, or else a value that y never has then. */
  @Test
  void agreesWithRunningRandomLoops() throws Exception {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      int modulus = 2 + random.nextInt(20);
      int below = random.nextInt(modulus);
      int threshold = random.nextInt(200_000);
      int[] steps = random.ints(3, 0, 4).toArray();
      int depth = 200_000 + random.nextInt(200_000);
      long y = 0;
      for (int x = 0; x < depth; x++) {
        y +=
            y < threshold ? steps[0] : Math.floorMod(x - y, modulus) <= below ? steps[1] : steps[2];
      }
      Model model =
          model(
              "Int",
              "(= x 0) (= y 0) (= z 0)",
              "(= z1 z) (= x1 (+ x 1)) (= y1 (+ y (ite (< y %s) %s (ite (<= (mod (- x y) %s) %s) %s %s))))"
                  .formatted(threshold, steps[0], modulus, below, steps[1], steps[2]),
              "(not (and (= x %s) (= y %s))) :invar-property".formatted(depth, y + seed % 2));
      assertEquals(
          seed % 2 == 0 ? "unsafe" : "unknown", Fixtures.verdicts(model, OPTIONS), "seed " + seed);
    }
  }
}
