package dev.invstream.domain.congruence;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A module of vectors modulo {@code 2^width}, in Howell form: the rows are in echelon form, each
 * starts with a power of two that exceeds the entries above it, and a vector of the module that
 * starts with k zeros is a combination of the rows that do. Equal modules have equal forms.
 */
public record Howell(int width, List<List<BigInteger>> rows) {
  /** The module that the vectors generate. They have one length, and any integers as entries. */
  public static Howell of(int width, List<List<BigInteger>> vectors) {
    BigInteger modulus = BigInteger.ONE.shiftLeft(width);
    List<List<BigInteger>> pending = new ArrayList<>();
    vectors.forEach(vector -> pending.add(scaled(vector, BigInteger.ONE, modulus)));
    List<List<BigInteger>> rows = new ArrayList<>();
    for (int i = 0; !pending.isEmpty() && i < pending.get(0).size(); i++) {
      int column = i;
      List<BigInteger> least =
          pending.stream()
              .filter(row -> row.get(column).signum() != 0)
              .min(Comparator.comparingInt(row -> row.get(column).getLowestSetBit()))
              .orElse(null);
      if (least != null) {
        int twos = least.get(column).getLowestSetBit();
        List<BigInteger> pivot =
            scaled(least, least.get(column).shiftRight(twos).modInverse(modulus), modulus);
        UnaryOperator<List<BigInteger>> reduce =
            row -> minus(row, row.get(column).shiftRight(twos), pivot, modulus);
        pending.remove(least);
        pending.replaceAll(reduce);
        rows.replaceAll(reduce);
        rows.add(pivot);
        if (twos > 0) {
          pending.add(scaled(pivot, modulus.shiftRight(twos), modulus));
        }
      }
    }
    return new Howell(width, List.copyOf(rows));
  }

  /** The vectors of this module whose inner product with the given one is zero. */
  public Howell orthogonalTo(List<BigInteger> vector) {
    BigInteger modulus = BigInteger.ONE.shiftLeft(width);
    List<List<BigInteger>> extended = new ArrayList<>();
    for (List<BigInteger> row : rows) {
      BigInteger product = BigInteger.ZERO;
      for (int i = 0; i < row.size(); i++) {
        product = product.add(row.get(i).multiply(vector.get(i)));
      }
      extended.add(Stream.concat(Stream.of(product.mod(modulus)), row.stream()).toList());
    }
    if (extended.stream().allMatch(row -> row.get(0).signum() == 0)) {
      return this;
    }
    return new Howell(
        width,
        of(width, extended).rows.stream()
            .skip(1)
            .map(row -> List.copyOf(row.subList(1, row.size())))
            .toList());
  }

  private static List<BigInteger> scaled(
      List<BigInteger> row, BigInteger factor, BigInteger modulus) {
    return row.stream().map(entry -> entry.multiply(factor).mod(modulus)).toList();
  }

  private static List<BigInteger> minus(
      List<BigInteger> row, BigInteger factor, List<BigInteger> other, BigInteger modulus) {
    return factor.signum() == 0
        ? row
        : IntStream.range(0, row.size())
            .mapToObj(i -> row.get(i).subtract(factor.multiply(other.get(i))).mod(modulus))
            .toList();
  }
}
