package dev.invstream.blast;

import dev.invstream.aig.Aig;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Circuits for the word operators. A word is an array of literals, lowest bit first. */
final class Words {
  private final Aig aig;

  Words(Aig aig) {
    this.aig = aig;
  }

  static int[] of(int width, IntUnaryOperator bit) {
    int[] word = new int[width];
    Arrays.setAll(word, bit);
    return word;
  }

  static int[] not(int[] a) {
    return of(a.length, i -> a[i] ^ 1);
  }

  static int sign(int[] a) {
    return a[a.length - 1];
  }

  int[] ite(int condition, int[] then, int[] otherwise) {
    return of(then.length, i -> aig.ite(condition, then[i], otherwise[i]));
  }

  int equal(int[] a, int[] b) {
    return aig.and(of(a.length, i -> aig.xor(a[i], b[i]) ^ 1));
  }

  int less(int[] a, int[] b, boolean signed) {
    int less = Aig.FALSE;
    for (int i = 0; i < a.length; i++) {
      less = aig.ite(aig.xor(a[i], b[i]), signed && i == a.length - 1 ? a[i] : b[i], less);
    }
    return less;
  }

  int[] add(int[] a, int[] b, int carryIn) {
    int[] sum = new int[a.length];
    int carry = carryIn;
    for (int i = 0; i < a.length; i++) {
      int differ = aig.xor(a[i], b[i]);
      sum[i] = aig.xor(differ, carry);
      carry = aig.or(aig.and(a[i], b[i]), aig.and(differ, carry));
    }
    return sum;
  }

  int[] subtract(int[] a, int[] b) {
    return add(a, not(b), Aig.TRUE);
  }

  /** The word, or its negative if the condition holds. */
  int[] negateIf(int condition, int[] a) {
    return add(of(a.length, i -> aig.xor(a[i], condition)), new int[a.length], condition);
  }

  int[] multiply(int[] x, int[] y) {
    // One order for both, so that x * y and y * x are one circuit, and a constant picks the rows.
    boolean swap = isConstant(x) == isConstant(y) ? Arrays.compare(x, y) < 0 : isConstant(x);
    int[] a = swap ? y : x;
    int[] b = swap ? x : y;
    if (isConstant(b) && sign(b) == Aig.TRUE && !Arrays.equals(b, negateIf(Aig.TRUE, b))) {
      return negateIf(Aig.TRUE, multiply(a, negateIf(Aig.TRUE, b)));
    }
    int[] product = new int[a.length];
    for (int row = 0; row < a.length; row++) {
      int shift = row;
      if (b[row] != Aig.FALSE) {
        product =
            add(
                product,
                of(a.length, i -> i < shift ? Aig.FALSE : aig.and(a[i - shift], b[shift])),
                Aig.FALSE);
      }
    }
    return product;
  }

  private static boolean isConstant(int[] word) {
    return Arrays.stream(word).allMatch(bit -> bit <= Aig.TRUE);
  }

  /** Long division. By zero it gives all ones and the dividend, as SMT-LIB wants. */
  int[] divide(int[] a, int[] b, boolean wantRemainder) {
    int width = a.length;
    int[] divisor = Arrays.copyOf(b, width + 1);
    int[] quotient = new int[width];
    int[] remainder = new int[width + 1];
    for (int i = width - 1; i >= 0; i--) {
      System.arraycopy(remainder, 0, remainder, 1, width);
      remainder[0] = a[i];
      quotient[i] = less(remainder, divisor, false) ^ 1;
      remainder = ite(quotient[i], subtract(remainder, divisor), remainder);
    }
    return wantRemainder ? Arrays.copyOf(remainder, width) : quotient;
  }

  int[] divideSigned(int[] a, int[] b, boolean wantRemainder) {
    int[] magnitude = divide(negateIf(sign(a), a), negateIf(sign(b), b), wantRemainder);
    return negateIf(wantRemainder ? sign(a) : aig.xor(sign(a), sign(b)), magnitude);
  }

  /** The remainder with the sign of the divisor. */
  int[] modulo(int[] a, int[] b) {
    int[] remainder = divideSigned(a, b, true);
    int adjust = aig.and(aig.xor(sign(a), sign(b)), equal(remainder, new int[a.length]) ^ 1);
    return ite(adjust, add(remainder, b, Aig.FALSE), remainder);
  }

  int[] shift(int[] a, int[] amount, boolean left, int fill) {
    int[] word = a;
    int tooFar = Aig.FALSE;
    for (int stage = 0; stage < amount.length; stage++) {
      if (stage >= 30 || 1 << stage >= a.length) {
        tooFar = aig.or(tooFar, amount[stage]);
        continue;
      }
      int offset = left ? -(1 << stage) : 1 << stage;
      int[] before = word;
      word =
          ite(
              amount[stage],
              of(
                  a.length,
                  i -> i + offset >= 0 && i + offset < a.length ? before[i + offset] : fill),
              before);
    }
    return ite(tooFar, of(a.length, i -> fill), word);
  }

  /** One cell of a memory that is laid out cell after cell, by a tree of multiplexers. */
  int[] read(int[] memory, int[] index) {
    int width = memory.length >> index.length;
    int[] level = memory;
    for (int bit : index) {
      int[] wider = level;
      level =
          of(
              wider.length / 2,
              i -> aig.ite(bit, wider[i + (i / width + 1) * width], wider[i + i / width * width]));
    }
    return level;
  }

  int[] write(int[] memory, int[] index, int[] value) {
    int[] chosen = {Aig.TRUE};
    for (int bit : index) {
      int[] fewer = chosen;
      chosen =
          of(
              2 * fewer.length,
              i -> aig.and(fewer[i % fewer.length], i < fewer.length ? bit ^ 1 : bit));
    }
    int[] cells = chosen;
    return of(
        memory.length, i -> aig.ite(cells[i / value.length], value[i % value.length], memory[i]));
  }
}
