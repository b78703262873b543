package dev.invstream.domain;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The double description method: the extreme rays and lines of the cone of vectors that have a
 * non-negative product with every row added so far. Immutable.
 */
final class Cone {
  private final List<BigInteger[]> lines;
  private final List<Ray> rays;
  private final int rows;

  /** A ray, and the rows with which its product is zero. */
  private static final class Ray {
    final BigInteger[] vector;
    final BitSet tight;

    Ray(BigInteger[] vector, BitSet tight) {
      this.vector = vector;
      this.tight = tight;
    }

    Ray alsoTight(int row, BigInteger[] moved) {
      BitSet more = (BitSet) tight.clone();
      more.set(row);
      return new Ray(moved, more);
    }
  }

  private Cone(List<BigInteger[]> lines, List<Ray> rays, int rows) {
    this.lines = lines;
    this.rays = rays;
    this.rows = rows;
  }

  static Cone everything(int dimensions) {
    return new Cone(
        IntStream.range(0, dimensions).mapToObj(axis -> unit(dimensions, axis)).toList(),
        List.of(),
        0);
  }

  static BigInteger[] unit(int dimensions, int axis) {
    return IntStream.range(0, dimensions)
        .mapToObj(i -> i == axis ? BigInteger.ONE : BigInteger.ZERO)
        .toArray(BigInteger[]::new);
  }

  static BigInteger[] negate(BigInteger[] vector) {
    return Arrays.stream(vector).map(BigInteger::negate).toArray(BigInteger[]::new);
  }

  List<BigInteger[]> lines() {
    return lines;
  }

  List<BigInteger[]> rays() {
    return rays.stream().map(ray -> ray.vector).toList();
  }

  /** The cone of the vectors that have a non-negative product with all of this one. */
  static Cone dualOf(int dimensions, List<BigInteger[]> lines, List<BigInteger[]> rays) {
    Cone dual = everything(dimensions);
    for (BigInteger[] line : lines) {
      dual = dual.add(line).add(negate(line));
    }
    for (BigInteger[] ray : rays) {
      dual = dual.add(ray);
    }
    return dual;
  }

  Cone add(BigInteger[] row) {
    BigInteger[] pivot = null;
    for (BigInteger[] line : lines) {
      if (product(line, row).signum() != 0 && (pivot == null || support(line) < support(pivot))) {
        pivot = line;
      }
    }
    return pivot == null ? cut(row) : halveLine(row, pivot);
  }

  private Cone halveLine(BigInteger[] row, BigInteger[] line) {
    BigInteger[] half = product(line, row).signum() > 0 ? line : negate(line);
    BigInteger height = product(half, row);
    List<BigInteger[]> otherLines = new ArrayList<>(lines);
    otherLines.remove(line);
    otherLines.replaceAll(other -> combine(height, other, product(other, row).negate(), half));
    List<Ray> moved = new ArrayList<>();
    rays.forEach(
        ray ->
            moved.add(
                ray.alsoTight(
                    rows, combine(height, ray.vector, product(ray.vector, row).negate(), half))));
    BitSet allEarlier = new BitSet();
    allEarlier.set(0, rows);
    moved.add(new Ray(half, allEarlier));
    return new Cone(otherLines, moved, rows + 1);
  }

  private Cone cut(BigInteger[] row) {
    BigInteger[] products =
        rays.stream().map(ray -> product(ray.vector, row)).toArray(BigInteger[]::new);
    List<Ray> kept = new ArrayList<>();
    for (int i = 0; i < products.length; i++) {
      Ray ray = rays.get(i);
      if (products[i].signum() >= 0) {
        kept.add(products[i].signum() > 0 ? ray : ray.alsoTight(rows, ray.vector));
      }
      for (int j = 0; j < products.length && products[i].signum() < 0; j++) {
        BitSet common =
            products[j].signum() > 0 ? commonIfAdjacent(ray, rays.get(j), row.length) : null;
        if (common != null) {
          common.set(rows);
          kept.add(
              new Ray(
                  combine(products[j], ray.vector, products[i].negate(), rays.get(j).vector),
                  common));
        }
      }
    }
    return new Cone(lines, kept, rows + 1);
  }

  /** Two rays span an edge if no third one is tight wherever both are. */
  private @Nullable BitSet commonIfAdjacent(Ray a, Ray b, int dimensions) {
    BitSet common = (BitSet) a.tight.clone();
    common.and(b.tight);
    if (common.cardinality() < dimensions - lines.size() - 2) {
      return null;
    }
    for (Ray other : rays) {
      int row = common.nextSetBit(0);
      while (row >= 0 && other.tight.get(row)) {
        row = common.nextSetBit(row + 1);
      }
      if (row < 0 && other != a && other != b) {
        return null;
      }
    }
    return common;
  }

  static BigInteger product(BigInteger[] a, BigInteger[] b) {
    BigInteger sum = BigInteger.ZERO;
    for (int i = 0; i < a.length; i++) {
      sum = sum.add(a[i].multiply(b[i]));
    }
    return sum;
  }

  private static long support(BigInteger[] vector) {
    return Arrays.stream(vector, 1, vector.length).filter(entry -> entry.signum() != 0).count();
  }

  private static BigInteger[] combine(BigInteger p, BigInteger[] a, BigInteger q, BigInteger[] b) {
    if (q.signum() == 0) {
      return a;
    }
    BigInteger[] sum = new BigInteger[a.length];
    BigInteger divisor = BigInteger.ZERO;
    for (int i = 0; i < a.length; i++) {
      sum[i] = p.multiply(a[i]).add(q.multiply(b[i]));
      divisor = divisor.equals(BigInteger.ONE) ? divisor : divisor.gcd(sum[i]);
    }
    for (int i = 0; i < a.length && divisor.bitLength() > 1; i++) {
      sum[i] = sum[i].divide(divisor);
    }
    return sum;
  }
}
