package dev.invstream.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Event;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The output of a run and of the one after its crash, read as one. */
class RecoveryTest {
  private static final Event.Formula A = new Event.Formula("a", "a");
  private static final Event.Formula B = new Event.Formula("b", "b");
  private static final Event.Formula C = new Event.Formula("|c\nd|", "c");

  @TempDir Path folder;

  private Recovery nextRun() {
    return new Recovery(new Ledger(folder.resolve("ledger").toString()));
  }

  private static Event batch(int number, Event.Formula... formulas) {
    return new Event.Invariants(0, List.of(formulas), number, 1, "test");
  }

  @Test
  void theStreamGoesOnAndTheSummaryCoversAllOfIt() throws Exception {
    Recovery first = nextRun();
    first.print(batch(1, A), () -> {});
    first.print(batch(2, C), () -> {});
    Files.write(folder.resolve("ledger"), new byte[] {0, 0, 0, 1, 0}, StandardOpenOption.APPEND);

    Recovery second = nextRun();
    assertEquals(Optional.empty(), second.rest(batch(1, A)));
    assertEquals(Optional.of(batch(3, B)), second.rest(batch(2, A, B)));
    Event summary = second.rest(new Event.Summary(0, List.of(A, B), List.of())).orElseThrow();
    assertEquals(List.of(C, A, B), ((Event.Summary) summary).formulas());
    second.print(summary, () -> {});

    Recovery third = nextRun();
    assertEquals(Optional.empty(), third.rest(batch(1, B)));
    assertEquals(Optional.empty(), third.rest(summary));
    assertTrue(third.rest(new Event.Done(0, "z3", "builtin", new TreeMap<>())).isPresent());
  }
}
