package dev.invstream.compare;

import dev.invstream.schedule.Memory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A command run to its end under limits, with what it used. Memory is the resident size of all its
 * processes, sampled; it is 0 where there is no {@code /proc}.
 *
 * @param exceeded {@code timeout} or {@code memout} if we killed it; else empty
 */
record Measurement(
    int status,
    String exceeded,
    String output,
    String errors,
    double wallSeconds,
    double cpuSeconds,
    long peakBytes) {
  private static final long SAMPLE_MILLIS = 50;
  private static final int MAX_OUTPUT_BYTES = 64 << 20;

  /**
   * The shell reports its child's CPU time, however the child ended. It also kills the child when
   * its own input closes, which is when we die.
   */
  private static final String WRAPPER =
      """
      exec 3<&0
      "$@" </dev/null 3<&- &
      child=$!
      { read -r _ <&3; kill -9 $child; } >/dev/null 2>&1 &
      guard=$!
      wait $child
      status=$?
      kill $guard
      { echo; times; } >&2
      exit $status
      """;

  static Measurement of(List<String> command, Path folder, double seconds, long bytes)
      throws IOException, InterruptedException {
    List<String> wrapped = new ArrayList<>(List.of("/bin/sh", "-c", WRAPPER, "sh"));
    wrapped.addAll(command);
    long start = System.nanoTime();
    Process shell = new ProcessBuilder(wrapped).directory(folder.toFile()).start();
    Supplier<String> output = drain(shell.getInputStream());
    Supplier<String> errors = drain(shell.getErrorStream());
    Set<ProcessHandle> seen = new HashSet<>();
    String exceeded = "";
    long peak = 0;
    try {
      while (!shell.waitFor(SAMPLE_MILLIS, TimeUnit.MILLISECONDS)) {
        List<ProcessHandle> tree = shell.descendants().toList();
        seen.addAll(tree);
        peak =
            Math.max(
                peak,
                tree.stream()
                    .mapToLong(process -> Memory.ofProcess(process.pid(), "VmHWM:"))
                    .sum());
        boolean overdue = !exceeded.isEmpty();
        if (!overdue) {
          exceeded =
              peak > bytes
                  ? "memout"
                  : (System.nanoTime() - start) / 1e9 > seconds ? "timeout" : "";
        }
        if (!exceeded.isEmpty()) {
          // A launcher gets a moment to collect the CPU time of what it has started.
          (overdue ? tree.stream() : shell.children().flatMap(ProcessHandle::descendants))
              .forEach(ProcessHandle::destroyForcibly);
        }
      }
    } finally {
      seen.forEach(ProcessHandle::destroyForcibly);
    }
    double wall = (System.nanoTime() - start) / 1e9;
    String said = errors.get();
    Matcher times =
        Pattern.compile("\\n.*\\n(\\d+)m([\\d.,]+)s (\\d+)m([\\d.,]+)s\\n\\z").matcher(said);
    boolean timed = times.find();
    double cpu =
        timed
            ? IntStream.rangeClosed(1, 4)
                .mapToDouble(
                    i ->
                        Double.parseDouble(times.group(i).replace(',', '.'))
                            * (i % 2 == 1 ? 60 : 1))
                .sum()
            : 0;
    return new Measurement(
        shell.exitValue(),
        exceeded,
        output.get(),
        timed ? said.substring(0, times.start()) : said,
        wall,
        cpu,
        peak);
  }

  /** Reads a stream on a thread of its own, keeping its end. */
  @SuppressWarnings("JdkObsolete") // Two threads use the buffer.
  private static Supplier<String> drain(InputStream stream) {
    StringBuffer text = new StringBuffer();
    Thread reader =
        new Thread(
            () -> {
              char[] buffer = new char[1 << 14];
              try (var source = new java.io.InputStreamReader(stream, StandardCharsets.UTF_8)) {
                for (int count = source.read(buffer); count >= 0; count = source.read(buffer)) {
                  text.append(buffer, 0, count)
                      .delete(0, text.length() > MAX_OUTPUT_BYTES ? text.length() / 2 : 0);
                }
              } catch (IOException closed) {
                text.append('\n');
              }
            });
    reader.setDaemon(true);
    reader.start();
    return () -> {
      try {
        reader.join(2000);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      return text.toString();
    };
  }

  /** The last line of its errors. */
  String complaint() {
    return errors
        .lines()
        .filter(line -> !line.isBlank())
        .reduce((first, second) -> second)
        .orElse("exit status " + status);
  }
}
