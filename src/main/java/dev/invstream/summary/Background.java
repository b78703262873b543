package dev.invstream.summary;

import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;

/** Solver work whose result is welcome but not needed: its failure is nobody's concern. */
record Background(Thread thread) {
  private static final long POLL_MILLIS = 5;
  private static final long STACK_BYTES = 256L << 20;

  static Background start(String name, Runnable work) {
    Thread thread = new Thread(null, new FutureTask<>(work, true), name, STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    return new Background(thread);
  }

  /** Waits until the work ends or is overdue. */
  void await(BooleanSupplier overdue) {
    try {
      while (thread.isAlive() && !overdue.getAsBoolean()) {
        thread.join(POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
