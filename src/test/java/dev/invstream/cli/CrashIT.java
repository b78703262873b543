package dev.invstream.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import dev.invstream.schedule.Memory;
import dev.invstream.testing.Shell;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** To the JVM a fault in native code is a SIGSEGV, so the test sends it one. */
class CrashIT {
  /** Property 0 is safe and 1 is unsafe. Unrolling never gets as far as the failure of 2. */
  private static final String MODEL =
      """
      (declare-fun x () Int)(define-fun s () Int (! x :next y))
      (define-fun i () Bool (! (= x 0) :init))(define-fun t () Bool (! (= y (+ x 1)) :trans))
      (define-fun p () Bool (! (<= 0 x) :invar-property 0))
      (define-fun q () Bool (! (< x 0) :invar-property 1))
      (define-fun r () Bool (! (< x 1000000000000) :invar-property 2))
      """;

  @TempDir Path folder;

  private static Optional<ProcessHandle> java(ProcessHandle parent) {
    return parent
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("/java"))
        .findAny();
  }

  private static void crash(Process launcher) throws Exception {
    Shell.bash("kill -SEGV $1", java(launcher.toHandle()).orElseThrow().pid()).expect(0);
  }

  @Test
  void everyPropertyGetsOneVerdictThroughTwoCrashes() throws Exception {
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    Path work = Files.createDirectory(folder.resolve("work"));
    Process launcher =
        Shell.builder(
                Shell.LAUNCHER, "check", "-", "--engine=kind", "--format=jsonl", "--evidence=.")
            .directory(work.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      try (OutputStream in = launcher.getOutputStream()) {
        in.write(MODEL.getBytes(StandardCharsets.UTF_8));
      }
      Shell.await("two verdicts to be noted", () -> noted(launcher) == 2);
      crash(launcher);
      Shell.await(
          "a solver in a child of the second run",
          () ->
              Files.readString(err).contains("going on")
                  && java(launcher.toHandle()).flatMap(CrashIT::java).isPresent());
      List<ProcessHandle> second = launcher.descendants().toList();
      crash(launcher);
      assertTrue(launcher.waitFor(120, TimeUnit.SECONDS));
      Shell.await(
          "the child to end with its parent",
          () -> second.stream().allMatch(child -> Memory.ofProcess(child.pid(), "VmRSS:") == 0));
    } finally {
      launcher.destroyForcibly();
    }
    assertEquals(40, launcher.exitValue(), Files.readString(err));
    List<String> said =
        Files.readAllLines(out).stream()
            .map(line -> JsonParser.parseString(line).getAsJsonObject())
            .filter(event -> event.has("result") || event.has("stats"))
            .map(
                event ->
                    event.has("stats")
                        ? "done"
                        : event.get("property").getAsString() + event.get("result").getAsString())
            .sorted()
            .toList();
    assertEquals(List.of("0safe", "1unsafe", "2unknown", "done"), said);
    assertTrue(
        Files.readAllLines(err).stream().allMatch(line -> line.startsWith("invstream: ")),
        Files.readString(err));
    assertEquals(
        Set.of("property-0.smt2", "property-1.json", "property-1.vcd"),
        Set.of(work.toFile().list()));
  }

  /** The verdicts in the launcher's nameless file, which come just after those in the output. */
  private static int noted(Process launcher) throws IOException {
    Optional<String> path =
        java(launcher.toHandle()).flatMap(jvm -> jvm.info().arguments()).stream()
            .flatMap(Arrays::stream)
            .filter(word -> word.startsWith("-Dinvstream.ledger=/dev/"))
            .map(word -> word.replaceFirst(".*=/dev/", "/proc/" + launcher.pid() + "/"))
            .findAny();
    return path.isEmpty()
        ? 0
        : Files.readString(Path.of(path.get()), StandardCharsets.ISO_8859_1)
                .split("SAFE", -1)
                .length
            - 1;
  }
}
