package dev.invstream.schedule;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Shares a number of cores among more workers than that. A worker runs only while it holds a core,
 * and gives it up at a checkpoint if a waiting one has had less than its weighted share.
 */
public final class Scheduler {
  private static final long SLICE_NANOS = 30_000_000;

  /** Starting an engine is costly, so the first ones get the time that an easy model needs. */
  private static final long FIRST_SLICE_NANOS = 200_000_000;

  /** Solvers recurse on the depth of a term. The stack is only reserved, not used up. */
  private static final long STACK_BYTES = 512L << 20;

  private final List<Worker> workers = new ArrayList<>();
  private final Runnable onIdle;
  private int freeCores;

  /** Ends a registration when it is closed. */
  public interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  private enum State {
    WAITING,
    RUNNING,
    SLEEPING
  }

  /** {@code onIdle} is called when the last worker has ended. */
  public Scheduler(int cores, Runnable onIdle) {
    freeCores = cores;
    this.onIdle = onIdle;
  }

  /** Adds a worker. Its thread starts when it first gets a core. */
  public synchronized Worker spawn(String name, double weight, Consumer<Worker> body) {
    Worker worker = new Worker(name, weight, body);
    worker.served = leastServed();
    workers.add(worker);
    dispatch();
    return worker;
  }

  /** Lets the sleepers look at their conditions again. */
  public synchronized void wake() {
    dispatch();
  }

  public synchronized List<Worker> workers() {
    return List.copyOf(workers);
  }

  private double leastServed() {
    return workers.stream()
        .filter(worker -> worker.state != State.SLEEPING)
        .mapToDouble(worker -> worker.served)
        .min()
        .orElse(0);
  }

  private void dispatch() {
    boolean quiet = true;
    for (Worker worker : workers) {
      quiet &= worker.state == State.SLEEPING && !worker.awaited.getAsBoolean();
    }
    for (Worker worker : workers) {
      if (worker.state == State.SLEEPING
          && (quiet || worker.stopped || worker.awaited.getAsBoolean())) {
        worker.served = Math.max(worker.served, leastServed());
        worker.state = State.WAITING;
      }
    }
    while (freeCores > 0) {
      Worker next = null;
      for (Worker worker : workers) {
        if (worker.state == State.WAITING
            && (next == null || worker.stopped || (!next.stopped && worker.served < next.served))) {
          next = worker;
        }
      }
      if (next == null) {
        break;
      }
      freeCores--;
      next.grant();
    }
    notifyAll();
  }

  /** One engine's thread. Apart from {@link #stop}, only that thread calls its methods. */
  public final class Worker {
    private final Thread thread;
    private double weight;
    private final Set<Runnable> interrupts = ConcurrentHashMap.newKeySet();
    private State state = State.WAITING;
    private BooleanSupplier awaited = () -> true;
    private boolean started;
    private double served;
    private long workNanos;
    private long heldSince;
    private long urgentUntil;
    private volatile boolean stopped;
    private volatile boolean ended;

    private Worker(String name, double weight, Consumer<Worker> body) {
      this.weight = weight;
      thread =
          new Thread(
              null,
              () -> {
                try {
                  body.accept(this);
                } finally {
                  end();
                }
              },
              name,
              STACK_BYTES);
      thread.setDaemon(true);
    }

    private void grant() {
      state = State.RUNNING;
      heldSince = System.nanoTime();
      if (!started) {
        started = true;
        thread.start();
      }
    }

    private void end() {
      boolean last;
      synchronized (Scheduler.this) {
        ended = true;
        workers.remove(this);
        freeCores++;
        dispatch();
        last = workers.isEmpty();
      }
      if (last) {
        onIdle.run();
      }
    }

    /** Throws {@link Stopped} if the worker is no longer wanted. */
    public void checkpoint() {
      if (!stopped
          && System.nanoTime() - heldSince > (workNanos == 0 ? FIRST_SLICE_NANOS : SLICE_NANOS)
          && workNanos() >= urgentUntil) {
        pause(State.WAITING);
      }
      if (stopped) {
        throw new Stopped();
      }
    }

    /** Gives up the core until the condition holds; false if no one is left to make it hold. */
    public boolean sleepUntil(BooleanSupplier condition) {
      awaited = condition;
      pause(State.SLEEPING);
      checkpoint();
      return condition.getAsBoolean();
    }

    private void pause(State next) {
      synchronized (Scheduler.this) {
        long held = System.nanoTime() - heldSince;
        workNanos += held;
        served += held / weight;
        state = next;
        freeCores++;
        dispatch();
        while (state != State.RUNNING) {
          try {
            Scheduler.this.wait();
          } catch (InterruptedException e) {
            stopped = true;
          }
        }
      }
    }

    public void setWeight(double share) {
      weight = share;
    }

    /** Keeps the core for so long, whoever waits. */
    public void keepCore(long millis) {
      urgentUntil = workNanos() + millis * 1_000_000;
    }

    public long workNanos() {
      return workNanos + System.nanoTime() - heldSince;
    }

    public Registration onStop(Runnable interrupt) {
      interrupts.add(interrupt);
      return () -> interrupts.remove(interrupt);
    }

    /** Asks the worker to end. A solver can miss an interrupt, so this may be repeated. */
    public void stop() {
      stopped = true;
      interrupts.forEach(Runnable::run);
      wake();
    }

    public boolean hasEnded() {
      return ended;
    }

    public boolean isStopped() {
      return stopped;
    }
  }
}
