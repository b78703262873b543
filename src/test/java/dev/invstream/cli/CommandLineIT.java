package dev.invstream.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.schedule.Memory;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher as users call it: statuses, formats, and every way of stopping. */
class CommandLineIT {
  /** Property 1 fails later than any trace can say. */
  static final String ENDLESS =
      """
      (declare-fun x () Int) (define-fun s () Int (! x :next y))
      (define-fun i () Bool (! (= x 0) :init)) (define-fun t () Bool (! (= y (+ x 1)) :trans))
      (define-fun p () Bool (! (<= 0 x) :invar-property 0)) (define-fun q () Bool (! (< x 1000000000000000000000) :invar-property 1))
      """;

  private static final Path COUNTER = Fixtures.BENCHMARKS.resolve("double-counter.vmt");

  @TempDir Path folder;

  private Path endless() throws IOException {
    return Files.writeString(folder.resolve("endless.vmt"), ENDLESS);
  }

  @Test
  void eachOutcomeHasItsStatus() throws Exception {
    Shell.invstream("check", COUNTER).expect(0);
    assertTrue(
        Shell.invstream("check", Fixtures.BENCHMARKS.resolve("token-pool.vmt"))
            .expect(40)
            .out()
            .matches("(?s).*\n  busy( +\\d)* +7\n.*"));
    assertTrue(
        Shell.invstream("check", endless(), "--timeout", 3)
            .expect(30)
            .out()
            .contains("property 1: unknown (timeout"));
    assertTrue(
        Shell.invstream("check", Fixtures.CASES.resolve("malformed/truncated.vmt"))
            .expect(3)
            .err()
            .contains("truncated.vmt:8:1: "));
    assertTrue(
        Shell.invstream("check", COUNTER, "--solver", "smtlib:no-such-solver")
            .expect(4)
            .err()
            .contains("no-such-solver"));
    for (String wrong :
        List.of(
            "--engine=magic",
            "--domain=cubes",
            "--property=9",
            "--partition=(< z 1)",
            "--timeout=-1",
            "--threads=0",
            "--solver=yices",
            "--output=x")) {
      assertEquals("", Shell.invstream("check", COUNTER, wrong).expect(2).out());
    }
    Shell.invstream().expect(2);
  }

  @Test
  void withoutElinaAskingForItSaysWhereItWasSought() throws Exception {
    String listed = Shell.bash("unset ELINA_HOME LD_LIBRARY_PATH; \"$0\" backends").expect(0).out();
    assertTrue(listed.contains("4.14.1") && listed.contains("cvc5 1.3"), listed);
    org.junit.jupiter.api.Assumptions.assumeTrue(listed.contains("missing"), "ELINA is installed");
    assertTrue(
        Shell.bash(
                "unset ELINA_HOME LD_LIBRARY_PATH; \"$0\" invariants \"$1\" --library elina",
                COUNTER)
            .expect(4)
            .err()
            .contains("native-libs"));
  }

  @Test
  void aStreamFromStandardInputIsCertifiedAndAsSmtLibIsAssertions() throws Exception {
    Path stream = folder.resolve("stream.jsonl");
    Shell.bash("gzip -c \"$1\" | \"$0\" invariants - --format jsonl >\"$2\"", COUNTER, stream)
        .expect(0);
    assertTrue(
        Files.readString(stream)
            .matches(
                "(?s).*\\{\"event\":\"invariant\",\"ms\":\\d+,\"formula\":\"\\(<= 0 x\\)\",\"batch\":\\d,\"k\":1,\"source\":\"[a-z+]+\"}\n.*\"event\":\"done\".*"));
    assertTrue(
        Shell.invstream("certify", COUNTER, stream)
            .expect(0)
            .out()
            .matches("valid: \\d+ invariants .*hold; .* \\(cvc5\\)\n"));
    Files.writeString(stream, Files.readString(stream).replace("(<= 0 x)", "(<= 1 x)"));
    Shell.invstream("certify", COUNTER, stream).expect(40);
    assertTrue(
        Shell.invstream("invariants", COUNTER, "--format", "smt2")
            .expect(0)
            .out()
            .matches("(\\(assert .*\\)\n)+"));
  }

  @Test
  void theSummaryComesAloneAndWithAReport() throws Exception {
    Path report = folder.resolve("report.html");
    String out =
        Shell.invstream(
                "invariants",
                COUNTER,
                "--summary",
                "--format",
                "jsonl",
                "--report",
                report,
                "--domain",
                "interval")
            .expect(0)
            .out();
    assertTrue(
        out.matches(
            "\\{\"event\":\"summary\",\"ms\":\\d+,\"formulas\":\\[\"\\(.*\"]}\n\\{\"event\":\"done\".*\n"),
        out);
    assertTrue(Files.readString(report).contains("\"arrivals\":[{"));
  }

  @Test
  void itRunsThroughALinkOnAnOddPathAndLeavesNothingInTheTemporaryFolder() throws Exception {
    Path model = Files.copy(COUNTER, folder.resolve("my model.TXT"));
    Files.createSymbolicLink(folder.resolve("link"), Path.of(Shell.LAUNCHER));
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    for (String cache : List.of(folder.resolve("cache").toString(), "none")) {
      Shell.bash(
              "cd \"$1\" && INVSTREAM_CACHE=$2 INVSTREAM_JAVA_OPTS=-Djava.io.tmpdir=$3 ./link check \"$4\"",
              folder,
              cache,
              temporary,
              model.getFileName())
          .expect(0);
      assertEquals(0, temporary.toFile().list().length);
    }
    assertTrue(
        Stream.of(folder.resolve("cache").toFile().list()).anyMatch(n -> n.startsWith("z3-")));
  }

  @ParameterizedTest
  @CsvSource({"INT,z3", "TERM,cvc5", "TERM,smtlib:z3 -in", "KILL,smtlib:z3 -in"})
  void aSignalEndsItWithWhatItHasProvedAndNoChild(String signal, String solver) throws Exception {
    Fixtures.needs(solver.startsWith("smtlib") ? "z3" : "env");
    Path out = folder.resolve("out");
    Path evidence = folder.resolve("evidence");
    Process process =
        Shell.builder(
                "env",
                "--default-signal",
                Shell.LAUNCHER,
                "check",
                endless(),
                "--solver",
                solver,
                "--evidence",
                evidence)
            .redirectOutput(out.toFile())
            .start();
    try {
      Shell.await("the first verdict", () -> Files.readString(out).contains("property 0: safe"));
      List<ProcessHandle> children = process.descendants().toList();
      Shell.bash("kill -$1 $2", signal, process.pid()).expect(0);
      assertTrue(process.waitFor(60, TimeUnit.SECONDS));
      Shell.await(
          "the children to end",
          () -> children.stream().allMatch(child -> Memory.ofProcess(child.pid(), "VmRSS:") == 0));
      assertEquals(signal.equals("KILL") ? 137 : 30, process.exitValue());
      assertTrue(
          signal.equals("KILL")
              || Files.readString(out).contains("property 1: unknown (interrupted"));
      assertEquals(List.of("property-0.smt2"), List.of(evidence.toFile().list()));
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void theTimeoutAlsoEndsAWaitForInput() throws Exception {
    Shell.bash("mkfifo \"$1\"; \"$0\" check - --timeout 1 <>\"$1\"", folder.resolve("fifo"))
        .expect(30);
  }

  @Test
  void aClosedPipeEndsItQuietly() throws Exception {
    assertEquals(
        "",
        Shell.bash("set -o pipefail; \"$0\" invariants \"$1\" | true", COUNTER).expect(0).err());
  }

  @Test
  void aFullDiskIsAnErrorAndLeavesNoPartOfAFile() throws Exception {
    assertTrue(
        Shell.bash("\"$0\" invariants \"$1\" >/dev/full", COUNTER)
            .expect(1)
            .err()
            .contains("No space left"));
    Path evidence = folder.resolve("evidence");
    // A limit on the size of files fails a write half-way, as a full disk does.
    Shell run =
        Shell.bash(
                "set -o pipefail; (trap '' XFSZ; ulimit -f 1; \"$0\" check \"$1\" --evidence \"$2\") | wc -l",
                Fixtures.BENCHMARKS.resolve("deep-bug.vmt"),
                evidence)
            .expect(1);
    assertTrue(run.err().contains("cannot write " + evidence), run.err());
    assertEquals(0, evidence.toFile().list().length);
  }

  @Test
  void aTerminalGetsAProgressLine() throws Exception {
    Fixtures.needs("script");
    assertTrue(
        Shell.bash("script -qec \"$0 check $1 --timeout 3\" /dev/null", endless())
            .expect(30)
            .out()
            .matches("(?s).*\r\u001b\\[K\\d s, \\d+ invariants, \\d+ queries.*"));
  }

  @Test
  void completionOffersTheOptions() throws Exception {
    assertEquals(
        "--evidence\n",
        Shell.bash(
                "source <(\"$0\" completion); COMP_WORDS=(invstream check --evi); COMP_CWORD=2; COMP_LINE='invstream check --evi'; _complete_invstream 2>/dev/null; echo $COMPREPLY")
            .expect(0)
            .out());
  }
}
