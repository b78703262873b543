package dev.invstream.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.testing.Browser;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Campaigns from the command line. */
class CompareIT {
  private static final String ODD_NAME =
      "=1+1 'a' \"b\" <img src=x onerror=alert(1)> $(touch pwned), %j.vmt";

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out 'dir' %j");
  }

  private Path list(String... expected) throws IOException {
    Files.copy(
        Fixtures.BENCHMARKS.resolve("guarded-reset.vmt"),
        folder.resolve(ODD_NAME),
        java.nio.file.StandardCopyOption.REPLACE_EXISTING);
    Files.copy(
        Fixtures.BENCHMARKS.resolve("double-counter-bug.vmt"),
        folder.resolve("bug.vmt"),
        java.nio.file.StandardCopyOption.REPLACE_EXISTING);
    Files.writeString(folder.resolve("broken.vmt"), "(");
    return Files.writeString(
        folder.resolve("list.tsv"),
        "file\texpected\n"
            + ODD_NAME
            + "\t"
            + expected[0]
            + "\nbug.vmt\t"
            + expected[1]
            + "\nbroken.vmt\t?\n");
  }

  private List<String> log() throws IOException {
    Path file = out().resolve("results.jsonl");
    return Files.exists(file) ? Files.readAllLines(file) : List.of();
  }

  private Object[] compare(Object... arguments) {
    return Stream.concat(Stream.of("compare", "--out", out()), Arrays.stream(arguments)).toArray();
  }

  private String csv() throws IOException {
    return Files.readString(out().resolve("results.csv"));
  }

  @Test
  void everyRunIsARowAndNamesStayText() throws Exception {
    Fixtures.needs("z3");
    String summary =
        Shell.invstream(
                compare(
                    list("safe", "unsafe"),
                    "--solver",
                    "z3",
                    "--solver",
                    "cvc5",
                    "--tool",
                    "spacer=z3 {horn}",
                    "--tool",
                    "dies=sh -c 'kill -9 $$'",
                    "--timeout",
                    30))
            .expect(0)
            .out();
    assertTrue(
        summary.matches(
            "(?s).*\nz3 +3 +2 +0 .*\ncvc5 +3 +2 .*\nspacer +3 +2 .*\ndies +3 +0 .*\nvirtual best +3 +2 .*"),
        summary);
    assertEquals(13, csv().lines().count());
    assertTrue(
        csv().contains("\n\"'" + ODD_NAME.replace("\"", "\"\"") + "\",z3,safe,safe,,"), csv());
    assertTrue(
        csv().contains("broken.vmt,z3,error")
            && csv().contains("broken.vmt,spacer,unsupported")
            && csv().contains("bug.vmt,dies,crash"),
        csv());
    assertFalse(Files.exists(out().resolve("converted/pwned")) || Files.exists(Path.of("pwned")));
    assertPageSortsAndKeepsNamesAsText();
  }

  private void assertPageSortsAndKeepsNamesAsText() throws Exception {
    String probe =
        """
        <script>
        const table = [...document.querySelectorAll("table")].pop();
        const first = () => table.tBodies[0].rows[0].cells[2].textContent;
        const header = table.tHead.rows[0].cells[2];
        header.click(); const up = first(); header.click();
        document.title = [up, first(), document.images.length, document.querySelectorAll("svg").length,
          performance.getEntriesByType("resource").length].join();
        </script>
        """;
    String dom = Browser.dom(Files.readString(out().resolve("report.html")), probe, folder);
    assertTrue(dom.contains("<title>crash,unsupported,0,5,0</title>"), dom);
    assertTrue(dom.contains("<td>" + ODD_NAME.replace("<", "&lt;").replace(">", "&gt;") + "</td>"));
  }

  @Test
  void aDisagreementComesFirstAndFailsTheCampaign() throws Exception {
    assertTrue(
        Shell.invstream(compare(list("safe", "safe")))
            .expect(40)
            .out()
            .startsWith("DISAGREEMENT on bug.vmt: expected safe; default says unsafe\n"));
    assertTrue(csv().lines().toList().get(1).startsWith("bug.vmt,default,unsafe,safe,yes"));
    assertTrue(
        Shell.invstream(compare(list("?", "?"), "--tool", "liar=sh -c 'echo unsat'"))
            .expect(40)
            .out()
            .contains("default says unsafe; liar says safe"));
  }

  @Test
  void limitsEndARunAndNotTheCampaign() throws Exception {
    list("?", "?");
    Shell.invstream(
            compare(
                folder.resolve("bug.vmt"),
                "--timeout",
                4,
                "--memory",
                300,
                "--tool",
                "slow=sh -c 'sleep 600'",
                "--tool",
                "greedy=sh -c 'head -c 2G /dev/zero | tail'"))
        .expect(0);
    assertTrue(csv().contains(",slow,timeout,") && csv().contains(",greedy,memout,"), csv());
  }

  @Test
  void aCampaignKilledInMidLineResumesWithOneRowForEachRun() throws Exception {
    Object[] arguments =
        compare(
            list("safe", "unsafe"),
            "--engine",
            "kind",
            "--engine",
            "ic3",
            "--seed",
            1,
            "--seed",
            2);
    Process first =
        Shell.builder(Stream.concat(Stream.of(Shell.LAUNCHER), Arrays.stream(arguments)).toArray())
            .start();
    Shell.await("some rows", () -> log().size() >= 4);
    first.destroyForcibly().waitFor();
    List<String> kept = log().subList(0, 3);
    Files.writeString(
        out().resolve("results.jsonl"),
        String.join("\n", kept) + "\n" + log().get(3).substring(0, 100));
    Shell.invstream(arguments).expect(0);
    assertEquals(kept, log().subList(0, 3));
    assertEquals(12, log().size());
    assertEquals(
        13,
        csv()
            .lines()
            .map(line -> line.replaceAll(",(safe|unsafe|error),.*", ""))
            .distinct()
            .count());
    assertTrue(
        Shell.invstream(compare(folder.resolve("bug.vmt"), "--timeout", 5))
            .expect(2)
            .err()
            .contains("other settings"));
  }

  @Test
  void aSolverSaysWhoseInvariantsAreStronger() throws Exception {
    Shell.invstream(
            compare(
                Fixtures.BENCHMARKS.resolve("double-counter.vmt"),
                "--job",
                "invariants",
                "--domain",
                "interval",
                "--domain",
                "octagon"))
        .expect(0);
    assertTrue(
        csv().contains("weaker vs octagon") && csv().contains("stronger vs interval"), csv());
  }

  @Test
  void resultsOfFormatOneStillOpen() throws Exception {
    Files.copy(
        Path.of("src/test/resources/results-format-1.jsonl"),
        Files.createDirectory(out()).resolve("results.jsonl"));
    assertTrue(Shell.invstream(compare()).expect(0).out().matches("(?s).*\nz3 +2 +2 .*"));
    Files.writeString(out().resolve("results.jsonl"), "{\"format\":2}\n");
    assertTrue(Shell.invstream(compare()).expect(3).err().contains("newer invstream"));
  }

  @Test
  @EnabledIfSystemProperty(
      named = "slurm",
      matches = "true",
      disabledReason = "needs .ci/slurm and -Pslurm")
  void slurmSplitsArraysDetachesAndResubmitsACancelledTask() throws Exception {
    List<Object> common =
        List.of(list("safe", "unsafe"), "--solver", "z3", "--solver", "cvc5", "--slurm");
    Function<List<Object>, Object[]> with =
        more -> compare(Stream.concat(common.stream(), more.stream()).toArray());
    assertTrue(
        Shell.invstream(with.apply(List.of("--detach", "--sbatch=--hold")))
            .expect(0)
            .out()
            .startsWith("submitted 6 runs"));
    assertTrue(
        Shell.invstream(with.apply(List.of("--detach")))
            .expect(0)
            .out()
            .startsWith("submitted 0 runs"));
    List<String> arrays = Shell.bash("squeue -h -r -o %F | sort -u").out().lines().toList();
    assertEquals(2, arrays.size(), "six runs, and arrays of at most four");
    Shell.bash("scancel $1_1 && scontrol release $1,$2", arrays.get(0), arrays.get(1)).expect(0);
    Shell.await("the queue to drain", () -> Shell.bash("squeue -h").out().isBlank());
    assertTrue(
        Shell.invstream(with.apply(List.of("--collect")))
            .expect(30)
            .err()
            .contains("1 runs have no result"));
    Shell.invstream(with.apply(List.of())).expect(0);
    assertEquals(6, log().size());
    assertEquals(
        4, csv().lines().filter(line -> line.matches(".*,(z3|cvc5),(un)?safe,.*")).count());
  }
}
