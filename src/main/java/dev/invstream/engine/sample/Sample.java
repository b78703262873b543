package dev.invstream.engine.sample;

import dev.invstream.term.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A reachable state. Variables that do not matter at its location are zero. */
public final class Sample {
  private final Map<Term, Integer> positions;
  private final List<Term> values;
  private final Map<Term, Term> inputs;
  private final List<Term> location;
  private final @Nullable Sample predecessor;

  Sample(
      Map<Term, Integer> positions,
      List<Term> values,
      Map<Term, Term> inputs,
      List<Term> location,
      @Nullable Sample predecessor) {
    this.positions = positions;
    this.values = values;
    this.inputs = inputs;
    this.location = location;
    this.predecessor = predecessor;
  }

  /**
   * The value of a state variable, of a rigid constant, or of an input that the initial condition
   * has chosen for the first step. Any other variable stands for itself.
   */
  public Term value(Term variable) {
    Integer position = positions.get(variable);
    return position == null ? inputs.getOrDefault(variable, variable) : values.get(position);
  }

  public List<Term> location() {
    return location;
  }

  /** The sample from which this one was first reached; empty at the start of a run. */
  public Optional<Sample> predecessor() {
    return Optional.ofNullable(predecessor);
  }
}
