package dev.invstream.solver.pipe;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.aqua.redistribution.org.smtlib.SolverProcess;

/**
 * One solver process. jSMTLIB sends the commands. Starting and listening are ours, since jSMTLIB
 * sleeps for a second at the start, polls for replies and waits for ever on a dead process.
 */
final class Child extends SolverProcess {
  private static final int MAX_REPLY_CHARS = 1 << 26;

  private final Process running;
  private final @Nullable Process guard;

  Child(List<String> command) throws IOException {
    super(command.toArray(String[]::new), "\n", null);
    running = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    process = running;
    toProcess = new OutputStreamWriter(running.getOutputStream(), StandardCharsets.UTF_8);
    fromProcess =
        new BufferedReader(new InputStreamReader(running.getInputStream(), StandardCharsets.UTF_8));
    guard = guard(running.pid());
  }

  /** A shell that kills the solver when its pipe from us closes, as it does even on SIGKILL. */
  private static @Nullable Process guard(long pid) {
    try {
      return new ProcessBuilder("/bin/sh", "-c", "trap '' INT TERM; read _; kill -9 " + pid)
          .start();
    } catch (IOException noShell) {
      return null;
    }
  }

  /** Reads one reply: a word, or a balanced list. Comments are skipped. */
  @Override
  public String listen() throws IOException {
    StringBuilder reply = new StringBuilder();
    int depth = 0;
    int closer = 0;
    while (reply.length() < MAX_REPLY_CHARS) {
      int c = fromProcess.read();
      if (c < 0) {
        throw new IOException("it ended without an answer");
      } else if (closer == '\n') {
        closer = c == '\n' ? 0 : closer;
      } else if (closer == 0 && c == ';') {
        closer = '\n';
      } else if (closer == 0 && depth <= 0 && Character.isWhitespace(c)) {
        if (!reply.isEmpty()) {
          return reply.toString();
        }
      } else {
        reply.append((char) c);
        depth += closer != 0 ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
        closer = c == closer ? 0 : closer == 0 && (c == '"' || c == '|') ? c : closer;
      }
    }
    throw new IOException("its answer does not end");
  }

  void kill() {
    if (guard != null) {
      guard.destroyForcibly();
    }
    running.descendants().forEach(ProcessHandle::destroyForcibly);
    running.toHandle().destroyForcibly();
  }
}
