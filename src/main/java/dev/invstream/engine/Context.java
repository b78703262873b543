package dev.invstream.engine;

import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Terms;

/** All that one engine sees of a run. Any call on the goals or resources may throw Stopped. */
public record Context(Problem problem, LemmaStore lemmas, Goals goals, Resources resources) {
  public TransitionSystem system() {
    return problem.system();
  }

  public Terms terms() {
    return system().terms();
  }

  /** Gives up the core until there are more than {@code seen} lemmas; false if none can come. */
  public boolean awaitLemmas(int seen) {
    return resources.await(() -> lemmas.size() > seen);
  }
}
