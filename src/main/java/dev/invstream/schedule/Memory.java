package dev.invstream.schedule;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** How much memory this process has and may have. Linux says; elsewhere nothing is limited. */
public final class Memory {
  private Memory() {}

  /** Three quarters of the machine's memory, or of its control group's limit. */
  public static long usualLimit() {
    long machine =
        kilobytes(Path.of("/proc/meminfo"), "MemTotal:").orElse(Long.MAX_VALUE / 1024) * 1024;
    return Math.min(machine, kilobytes(Path.of("/sys/fs/cgroup/memory.max"), "").orElse(machine))
        / 4
        * 3;
  }

  /** A figure of a process's status, such as {@code VmRSS:}, in bytes; 0 if there is none. */
  public static long ofProcess(long pid, String field) {
    return kilobytes(Path.of("/proc/" + pid + "/status"), field).orElse(0L) * 1024;
  }

  private static Optional<Long> kilobytes(Path file, String field) {
    try {
      for (String line : Files.readAllLines(file, StandardCharsets.ISO_8859_1)) {
        if (line.startsWith(field)) {
          return Optional.of(
              Long.parseLong(line.substring(field.length()).replace("kB", "").strip()));
        }
      }
      return Optional.empty();
    } catch (IOException | NumberFormatException unavailable) {
      return Optional.empty();
    }
  }
}
