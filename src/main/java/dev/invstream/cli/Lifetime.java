package dev.invstream.cli;

import dev.invstream.format.WholeFile;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Ends the process within a second of its timeout or a signal. First the work is asked to stop and
 * report. Native code may not listen, so then the process halts regardless.
 */
final class Lifetime {
  private static final long GRACE_MILLIS = 700;

  private final Terminal terminal;
  private final Instant start = processStart();
  private volatile @Nullable Runnable stopper;
  private volatile @Nullable Path temporary;
  private volatile Runnable lastWords = () -> {};
  private volatile int statusIfCut = Exit.INTERNAL;

  Lifetime(Terminal terminal) {
    this.terminal = terminal;
  }

  void watchSignals() {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cut(true), "signal"));
  }

  /** The launcher passes its own start, which is earlier than the JVM's and cheaper to learn. */
  private static Instant processStart() {
    Long micros = Long.getLong("invstream.start");
    return Instant.ofEpochMilli(
        micros != null ? micros / 1000 : ManagementFactory.getRuntimeMXBean().getStartTime());
  }

  Instant start() {
    return start;
  }

  long millis() {
    return Duration.between(start, Instant.now()).toMillis();
  }

  /** What to say, and with which status to end, if the work cannot report by itself. */
  void whenCut(int status, Runnable words) {
    statusIfCut = status;
    lastWords = words;
  }

  /** How to ask the work to stop. */
  void stopWith(Runnable stop) {
    stopper = stop;
  }

  /** Removes a folder of plain files when the process ends. */
  void removeAtEnd(Path folder) {
    temporary = folder;
  }

  /** Work that has a stopper is expected to watch this limit too. */
  void limit(Duration timeout) {
    Thread watchdog =
        new Thread(
            () -> {
              sleep(timeout.toMillis() - millis());
              cut(false);
            },
            "timeout");
    watchdog.setDaemon(true);
    watchdog.start();
  }

  private void cut(boolean signalled) {
    Runnable stop = stopper;
    if (stop != null) {
      if (signalled) {
        stop.run();
      }
      sleep(GRACE_MILLIS);
    }
    try {
      lastWords.run();
    } finally {
      halt(statusIfCut);
    }
  }

  /** Kills all children and ends at once, without waiting for threads in native code. */
  void halt(int status) {
    terminal.clearProgress();
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    WholeFile.removeUnfinished();
    Path folder = temporary;
    if (folder != null) {
      remove(folder);
    }
    Runtime.getRuntime().halt(status);
  }

  static void remove(Path folder) {
    for (String name : Objects.requireNonNullElse(folder.toFile().list(), new String[0])) {
      folder.resolve(name).toFile().delete();
    }
    folder.toFile().delete();
  }

  private static void sleep(long millis) {
    try {
      Thread.sleep(Math.max(0, millis));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
