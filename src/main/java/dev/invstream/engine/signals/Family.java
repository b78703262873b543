package dev.invstream.engine.signals;

import dev.invstream.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The strongest formulas of one kind that hold in all the states seen, of which there must be one
 * before it is asked.
 */
abstract class Family {
  private @Nullable List<Term> formulas;

  /** Weakens the formulas so that they hold in these states too. True if that took a change. */
  final boolean observe(States states) {
    boolean changed = weaken(states);
    if (changed) {
      formulas = null;
    }
    return changed;
  }

  /** The formulas, strongest first. */
  final List<Term> formulas() {
    if (formulas == null) {
      formulas = write();
    }
    return formulas;
  }

  abstract boolean weaken(States states);

  abstract List<Term> write();
}
