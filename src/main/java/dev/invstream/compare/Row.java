package dev.invstream.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * One finished run, as it is stored.
 *
 * @param format the version of this record
 */
public record Row(
    int format,
    Conditions conditions,
    Machine machine,
    Trial trial,
    Outcome outcome,
    double wallSeconds,
    double cpuSeconds,
    long peakBytes) {
  static final int FORMAT = 1;

  /** Where a run was made. */
  public record Machine(String processor, int cores, String system, String java) {
    static Machine local() {
      String processor;
      try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
        processor =
            lines
                .filter(line -> line.startsWith("model name"))
                .findFirst()
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .orElse(System.getProperty("os.arch"));
      } catch (IOException e) {
        processor = System.getProperty("os.arch");
      }
      return new Machine(
          processor,
          Runtime.getRuntime().availableProcessors(),
          System.getProperty("os.name"),
          System.getProperty("java.version"));
    }

    @Override
    public String toString() {
      return processor + ", " + cores + " cores, " + system + ", Java " + java;
    }
  }

  /** Solved, and within the time. */
  public boolean isSolved() {
    return outcome.isSolved() && wallSeconds <= conditions.timeoutSeconds();
  }

  /** The wall time, or twice the limit if it is not solved. */
  public double penalizedSeconds() {
    return isSolved() ? wallSeconds : 2 * conditions.timeoutSeconds();
  }
}
