package dev.invstream.engine;

/** One way of finding invariants or verdicts. It runs on a thread of its own. */
@FunctionalInterface
public interface Engine {
  /** Works until it has nothing more to offer, or until its context throws {@link Stopped}. */
  void run(Context context);
}
