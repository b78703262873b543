package dev.invstream.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.testing.Shell;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Past each limit comes a refusal within a small heap. Below it, large input works. */
class LimitsIT {
  private static final String HEAD = "(declare-fun x () Int)(define-fun s () Int (! x :next y))\n";

  @TempDir Path folder;

  private static String chain(int count, IntFunction<String> link) {
    return IntStream.range(0, count).mapToObj(link).collect(Collectors.joining());
  }

  static Stream<Arguments> excesses() {
    return Stream.of(
        Arguments.of("nesting", "(".repeat(3_000_000)),
        Arguments.of(
            "quantifiers",
            "(assert " + "(forall ((b Bool)) ".repeat(5000) + "b" + ")".repeat(5001)),
        Arguments.of("width", "(declare-fun w () (_ BitVec 999999999))"),
        Arguments.of(
            "computed width",
            "(define-fun p () Bool (let ((w #xff)) "
                + chain(40, i -> "(let ((w (concat w w))) ")
                + "true"
                + ")".repeat(42)),
        Arguments.of("numeral", HEAD + "(assert (= x " + "9".repeat(2_000_000) + "))"),
        Arguments.of(
            "computed numeral",
            "(define-fun n0 () Int 3)"
                + chain(60, i -> "(define-fun n" + (i + 1) + " () Int (* n" + i + " n" + i + "))")),
        Arguments.of(
            "expansion",
            "(define-fun f0 ((a Int)) Int (* a a))"
                + chain(
                    60,
                    i ->
                        "(define-fun f" + (i + 1) + " ((a Int)) Int (f" + i + " (f" + i + " a)))")),
        Arguments.of(
            "sort",
            "(define-sort S0 () Int)"
                + chain(60, i -> "(define-sort S" + (i + 1) + " () (Array S" + i + " S" + i + "))")
                + "(declare-fun a () S60)"),
        Arguments.of("BTOR2 width", "1 sort bitvec 2000000000\n"),
        Arguments.of("AIGER inputs", "aig 40000000 40000000 0 0 0\n"),
        Arguments.of("AIGER counts", "aag 2000000000 0 0 0 2000000000\n"));
  }

  private static Shell withSmallHeap(String heap, Path model) throws Exception {
    return Shell.bash("INVSTREAM_HEAP=$1 \"$0\" check \"$2\"", heap, model);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("excesses")
  void anExcessIsRefused(String name, String text) throws Exception {
    String message =
        withSmallHeap("400m", Files.writeString(folder.resolve("model"), text)).expect(3).err();
    assertTrue(message.matches(".*model:\\d+:\\d+: .*limit.*\n"), message);
  }

  @Test
  void aCompressionBombIsRefused() throws Exception {
    Path part = folder.resolve("part.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(part))) {
      out.write(new byte[16 << 20]);
    }
    Shell.bash("for i in $(seq 70); do cat \"$1\"; done >\"$1.all\"", part).expect(0);
    assertTrue(
        withSmallHeap("64m", folder.resolve("part.gz.all")).expect(3).err().contains("limit"));
  }

  @Test
  void runningOutOfMemoryIsSaidInOneLine() throws Exception {
    Path model =
        Files.writeString(
            folder.resolve("model"),
            HEAD + chain(400_000, i -> "(define-fun d" + i + " () Int (+ x " + i + "))\n"));
    assertEquals(
        "invstream: out of memory; set INVSTREAM_HEAP, for example to 8g\n",
        withSmallHeap("48m", model).expect(1).err());
  }

  @Test
  void aHundredThousandNestedLetsWorkFromEndToEnd() throws Exception {
    String sum =
        "(let ((a x)) "
            + chain(100_000, i -> "(let ((a (+ a 1))) ")
            + "(= y a)"
            + ")".repeat(100_001);
    Path model =
        Files.writeString(
            folder.resolve("model"),
            HEAD
                + "(define-fun i () Bool (! (= x 0) :init))(define-fun t () Bool (! "
                + sum
                + " :trans))(define-fun p () Bool (! (<= 0 x) :invar-property 0))(define-fun q () Bool (! (< x 150000) :invar-property 1))");
    Shell.invstream("convert", model, "--to", "vmt", "-o", folder.resolve("again")).expect(0);
    String out =
        Shell.invstream("check", folder.resolve("again"), "--evidence", folder).expect(40).out();
    assertTrue(out.contains("property 0: safe") && out.contains("200000"), out);
    Shell.invstream("certify", model, folder.resolve("property-0.smt2"), "--solver", "z3")
        .expect(0);
    Shell.invstream("certify", model, folder.resolve("property-1.json")).expect(0);
  }
}
