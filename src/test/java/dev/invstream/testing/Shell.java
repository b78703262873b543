package dev.invstream.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A finished process. */
public record Shell(int status, String out, String err) {
  public static final String LAUNCHER = Path.of("scripts/invstream").toAbsolutePath().toString();

  public static Shell invstream(Object... arguments) throws Exception {
    return of(builder(Stream.concat(Stream.of(LAUNCHER), Arrays.stream(arguments)).toArray()));
  }

  /** Runs a bash script with the launcher as {@code $0} and the arguments from {@code $1} on. */
  public static Shell bash(String script, Object... arguments) throws Exception {
    return of(
        builder(
            Stream.concat(Stream.of("bash", "-c", script, LAUNCHER), Arrays.stream(arguments))
                .toArray()));
  }

  public static ProcessBuilder builder(Object... command) {
    return new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList());
  }

  public static Shell of(ProcessBuilder builder) throws Exception {
    File out = File.createTempFile("test", ".out");
    File err = File.createTempFile("test", ".err");
    Process process = builder.redirectOutput(out).redirectError(err).start();
    try {
      process.getOutputStream().close();
      assertTrue(process.waitFor(300, TimeUnit.SECONDS), "it did not end: " + builder.command());
      return new Shell(
          process.exitValue(),
          new String(Files.readAllBytes(out.toPath()), StandardCharsets.UTF_8),
          Files.readString(err.toPath()));
    } finally {
      process.destroyForcibly();
      out.delete();
      err.delete();
    }
  }

  /** Asserts the status, and that no stack trace was printed. */
  public Shell expect(int wanted) {
    assertEquals(wanted, status, out + err);
    assertFalse(err.contains("\tat "), err);
    return this;
  }

  /** Waits for something that another process is about to do. */
  public static void await(String what, java.util.concurrent.Callable<Boolean> condition)
      throws Exception {
    for (int i = 0; i < 2400 && !condition.call(); i++) {
      Thread.sleep(50);
    }
    assertTrue(condition.call(), "waited in vain for " + what);
  }
}
