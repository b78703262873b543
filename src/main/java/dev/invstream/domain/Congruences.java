package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.List;

/** A residue class for each integer dimension, and the known bits of each word. */
public record Congruences(List<Term> dimensions) implements Domain {
  /**
   * A large modulus is mostly chance and slows the solver, so widening keeps only its part in this.
   */
  private static final BigInteger SMOOTH = BigInteger.valueOf(240);

  @Override
  public Element of(Point point) {
    return Product.of(
        dimensions.stream()
            .filter(dimension -> !dimension.sort().isReal())
            .<Element>map(
                dimension -> {
                  BigInteger value = point.get(dimension).numerator();
                  return dimension.sort().isInt()
                      ? new Residue(dimension, value, BigInteger.ZERO)
                      : new KnownBits(
                          dimension,
                          value,
                          BigInteger.ONE.shiftLeft(dimension.width()).subtract(BigInteger.ONE));
                })
            .toList());
  }

  private record Residue(Term dimension, BigInteger value, BigInteger modulus) implements Element {
    @Override
    public Residue join(Point point) {
      return new Residue(
          dimension, value, modulus.gcd(point.get(dimension).numerator().subtract(value)));
    }

    @Override
    public Element widen(Point point) {
      Residue joined = join(point);
      return joined.modulus.compareTo(SMOOTH) > 0
          ? new Residue(dimension, value, joined.modulus.gcd(SMOOTH))
          : joined;
    }

    @Override
    public List<Constraint> constraints() {
      Linear form =
          Linear.summand(dimension)
              .withConstant(
                  Rational.of((modulus.signum() == 0 ? value : value.mod(modulus)).negate()));
      if (modulus.signum() == 0) {
        return List.of(new Constraint.Compare(new Comparison(form, Comparison.Relation.EQ)));
      }
      return modulus.equals(BigInteger.ONE)
          ? List.of()
          : List.of(new Constraint.Divides(modulus, form));
    }
  }

  private record KnownBits(Term word, BigInteger value, BigInteger mask) implements Element {
    @Override
    public Element join(Point point) {
      return new KnownBits(word, value, mask.andNot(point.get(word).numerator().xor(value)));
    }

    @Override
    public List<Constraint> constraints() {
      return mask.signum() == 0
          ? List.of()
          : List.of(new Constraint.Bits(word, mask, value.and(mask)));
    }
  }
}
