package dev.invstream.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Standard output and error. Each write is flushed, and a progress line makes way for it. */
final class Terminal {
  private static final String ERASE_LINE = "\r\033[K";

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private final OutputStream err = new FileOutputStream(FileDescriptor.err);
  private final boolean interactive = Boolean.getBoolean("invstream.terminal");
  private boolean progressShown;
  private volatile boolean closed;

  /** Whoever read our output has gone, which is no error. */
  static final class ClosedPipe extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  void print(List<String> lines) {
    if (!lines.isEmpty()) {
      print((String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  synchronized void print(byte[] bytes) {
    clearProgress();
    try {
      if (!closed) {
        out.write(bytes);
      }
    } catch (IOException e) {
      if (String.valueOf(e.getMessage()).contains("Broken pipe")) {
        throw new ClosedPipe();
      }
      throw new UncheckedIOException("cannot write to standard output: " + e.getMessage(), e);
    }
  }

  synchronized void error(String line) {
    clearProgress();
    toError(line + "\n");
  }

  /** Shown only if standard error is a terminal. */
  synchronized void progress(String line) {
    if (interactive) {
      toError(ERASE_LINE + line);
      progressShown = true;
    }
  }

  /** Drops whatever is said from now on. It does not wait for a reader that has stopped reading. */
  void close() {
    if (interactive) {
      clearProgress();
    }
    closed = true;
  }

  synchronized void clearProgress() {
    if (progressShown) {
      toError(ERASE_LINE);
      progressShown = false;
    }
  }

  private void toError(String text) {
    try {
      if (!closed) {
        err.write(text.getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException e) {
      // There is nowhere left to say so.
    }
  }
}
