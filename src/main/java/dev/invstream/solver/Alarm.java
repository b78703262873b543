package dev.invstream.solver;

import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Rings again and again once a deadline has passed, because a solver may miss one interrupt.
 * Setting it is a single write, so it can be set around queries that take microseconds.
 */
public final class Alarm implements AutoCloseable {
  private static final long PERIOD_MILLIS = 20;
  private static final long NEVER = Long.MAX_VALUE;

  private final ScheduledFuture<?> ticking;
  private volatile long deadline = NEVER;

  /** The thread that the alarms of one back end share. It ends when none is left. */
  public static final class Clock {
    private final ScheduledThreadPoolExecutor executor =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, "solver alarm");
              thread.setDaemon(true);
              return thread;
            });

    public Clock() {
      executor.setKeepAliveTime(1, TimeUnit.SECONDS);
      executor.allowCoreThreadTimeOut(true);
    }
  }

  public Alarm(Clock clock, Runnable ring) {
    ticking =
        clock.executor.scheduleWithFixedDelay(
            () -> {
              try {
                synchronized (this) {
                  if (isDue()) {
                    ring.run();
                  }
                }
              } catch (OutOfMemoryError e) {
                // A task that throws is never run again, and the next ring may find room.
              }
            },
            PERIOD_MILLIS,
            PERIOD_MILLIS,
            TimeUnit.MILLISECONDS);
  }

  public void set(long limitMillis) {
    deadline = limitMillis > Integer.MAX_VALUE ? NEVER : now() + limitMillis;
  }

  /** Waits for a ring that has begun, which would otherwise hit the next query. */
  public synchronized void clear() {
    deadline = NEVER;
  }

  public boolean isDue() {
    return now() >= deadline;
  }

  private static long now() {
    return System.nanoTime() / 1_000_000;
  }

  @Override
  public void close() {
    ticking.cancel(false);
  }
}
