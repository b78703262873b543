package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest equalities: a dimension is a constant, or lies at a constant distance from another
 * of its sort. Words wrap. There is at most one short equation for each dimension, which suits
 * stages with hundreds of cells and few points in each.
 */
public record Offsets(List<Term> dimensions) implements Domain {
  @Override
  public Element of(Point point) {
    return new Classes(
        dimensions.stream().map(member -> Tie.through(point, member, null)).toList());
  }

  /** The member lies at the offset from the leader of its class, or from zero if there is none. */
  private record Tie(Term member, @Nullable Term leader, Rational offset, Constraint constraint) {
    static Tie through(Point point, Term member, @Nullable Term leader) {
      Rational offset = distance(point, member, leader);
      Linear form = Linear.summand(member).withConstant(offset.negate());
      form = leader == null ? form : form.minus(Linear.summand(leader));
      boolean wraps = leader != null && !member.sort().isNumeric() && offset.signum() != 0;
      return new Tie(
          member,
          leader,
          offset,
          wraps
              ? new Constraint.Divides(BigInteger.ONE.shiftLeft(member.width()), form)
              : new Constraint.Compare(new Comparison(form, Comparison.Relation.EQ)));
    }
  }

  private static Rational distance(Point point, Term member, @Nullable Term leader) {
    if (leader == null) {
      return point.get(member);
    }
    return wrapped(point.get(member).subtract(point.get(leader)), member);
  }

  private static Rational wrapped(Rational value, Term dimension) {
    return dimension.sort().isNumeric()
        ? value
        : Rational.of(value.numerator().mod(BigInteger.ONE.shiftLeft(dimension.width())));
  }

  private record Classes(List<Tie> ties) implements Element {
    /** The members of a class that the point moves by the same amount stay together. */
    @Override
    public Element join(Point point) {
      List<Tie> kept = new ArrayList<>();
      Map<List<Object>, Term> leaders = new HashMap<>();
      for (Tie tie : ties) {
        Term member = tie.member();
        Rational moved = distance(point, member, tie.leader()).subtract(tie.offset());
        if (moved.signum() == 0) {
          kept.add(tie);
          continue;
        }
        Object former = tie.leader() == null ? member.sort() : tie.leader();
        Term leader = leaders.putIfAbsent(List.of(former, wrapped(moved, member)), member);
        if (leader != null) {
          kept.add(Tie.through(point, member, leader));
        }
      }
      return new Classes(kept);
    }

    @Override
    public List<Constraint> constraints() {
      return ties.stream().map(Tie::constraint).toList();
    }
  }
}
