package dev.invstream.domain;

import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Constants, equivalences and implications among Boolean dimensions. */
public record Booleans(List<Term> dimensions) implements Domain {

  @Override
  public Element of(Point point) {
    return new Columns(this, Collections.nCopies(dimensions.size(), BigInteger.ZERO), 0)
        .with(point);
  }

  /**
   * For each dimension, its value in each point that told something new, as the bits of a number.
   */
  private static final class Columns implements Element {
    private final Booleans domain;
    private final List<BigInteger> columns;
    private final int points;
    private final List<Constraint> constraints = new ArrayList<>();

    Columns(Booleans domain, List<BigInteger> columns, int points) {
      this.domain = domain;
      this.columns = columns;
      this.points = points;
      BigInteger all = BigInteger.ONE.shiftLeft(points).subtract(BigInteger.ONE);
      // Each class is led by the literal that is false in the first point.
      Map<BigInteger, Constraint.Literal> leaders = new LinkedHashMap<>();
      for (int i = 0; i < columns.size(); i++) {
        boolean flipped = columns.get(i).testBit(0);
        BigInteger column = flipped ? columns.get(i).xor(all) : columns.get(i);
        Constraint.Literal literal = new Constraint.Literal(domain.dimensions().get(i), !flipped);
        Constraint.Literal leader =
            column.signum() == 0 ? null : leaders.putIfAbsent(column, literal);
        if (column.signum() == 0) {
          constraints.add(literal.negate());
        } else if (leader != null) {
          constraints.add(
              leader.value()
                  ? new Constraint.Same(leader, literal)
                  : new Constraint.Same(leader.negate(), literal.negate()));
        }
      }
      if (leaders.size() <= Tuning.DEFAULT.implied()) {
        addImplications(List.copyOf(leaders.entrySet()));
      }
    }

    private void addImplications(List<Map.Entry<BigInteger, Constraint.Literal>> leaders) {
      for (int i = 0; i < leaders.size(); i++) {
        for (int j = 0; j < i; j++) {
          BigInteger both = leaders.get(i).getKey().and(leaders.get(j).getKey());
          Constraint.Literal a = leaders.get(j).getValue();
          Constraint.Literal b = leaders.get(i).getValue();
          if (both.signum() == 0) {
            imply(a, b.negate());
          } else if (both.equals(leaders.get(j).getKey())) {
            imply(a, b);
          } else if (both.equals(leaders.get(i).getKey())) {
            imply(b, a);
          }
        }
      }
    }

    private void imply(Constraint.Literal premise, Constraint.Literal conclusion) {
      boolean mirrored = !premise.value() && !conclusion.value();
      constraints.add(
          new Constraint.Guarded(
              List.of(mirrored ? conclusion.negate() : premise),
              List.of(mirrored ? premise.negate() : conclusion)));
    }

    @Override
    public Element join(Point point) {
      return holds(point) ? this : with(point);
    }

    Element with(Point point) {
      return new Columns(
          domain,
          IntStream.range(0, columns.size())
              .mapToObj(
                  i ->
                      point.isTrue(domain.dimensions().get(i))
                          ? columns.get(i).setBit(points)
                          : columns.get(i))
              .toList(),
          points + 1);
    }

    @Override
    public List<Constraint> constraints() {
      return constraints;
    }
  }
}
