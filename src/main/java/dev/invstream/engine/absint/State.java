package dev.invstream.engine.absint;

import dev.invstream.domain.Point;
import dev.invstream.domain.Space;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A state as a point: the value of any term over the state is worked out when it is asked for. */
final class State implements Point {
  private final Space space;
  private final List<Term> location;
  private final UnaryOperator<Term> known;
  private final Map<Term, Rational> values = new HashMap<>();
  private @Nullable Substitution evaluation;

  /** {@code known} gives a literal for each variable, and may for other terms. */
  State(Space space, List<Term> location, UnaryOperator<Term> known) {
    this.space = space;
    this.location = location;
    this.known = known;
  }

  List<Term> location() {
    return location;
  }

  @Override
  public Rational get(Term dimension) {
    if (dimension.op() == Op.EQ && dimension.arg(0).isVar() && dimension.arg(1).isConst()) {
      return known.apply(dimension.arg(0)) == dimension.arg(1) ? Rational.ONE : Rational.ZERO;
    }
    Term literal = known.apply(dimension);
    return literal.isConst() ? space.read(literal) : values.computeIfAbsent(dimension, this::work);
  }

  /** What has no value, such as a dead variable or a division by zero, may have any. */
  private Rational work(Term dimension) {
    evaluation = evaluation == null ? new Substitution(space.terms(), known) : evaluation;
    Term value = evaluation.apply(dimension);
    return value.isConst() ? space.read(value) : Rational.ZERO;
  }
}
