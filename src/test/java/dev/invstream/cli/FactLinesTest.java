package dev.invstream.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.analysis.Event;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The layout of facts in text. */
class FactLinesTest {
  @Test
  void aGuardIsWrittenOnce() {
    List<Event.Facts> groups =
        List.of(
            new Event.Facts("", "", List.of("0 <= n")),
            new Event.Facts("", "on", List.of("n = 0")),
            new Event.Facts("pc = 1", "", List.of("0 <= i <= 9", "k = 2 * i")),
            new Event.Facts("pc = 1", "i < n", List.of("1 <= n", "k < m")),
            new Event.Facts("pc = 2", "", List.of("false")));
    assertEquals(
        """
        0 <= n
        if on: n = 0
        at pc = 1:
          0 <= i <= 9
          k = 2 * i
          if i < n:
            1 <= n
            k < m
        at pc = 2: unreachable""",
        String.join("\n", FactLines.of(groups)));
  }
}
