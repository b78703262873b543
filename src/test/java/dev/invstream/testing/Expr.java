package dev.invstream.testing;

import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** A term as SMT-LIB text and, made side by side with it, as a Java function. True is 1. */
record Expr(String text, ToIntFunction<int[]> value) {
  boolean holds(int[] values) {
    return value.applyAsInt(values) != 0;
  }

  Expr spelt(String other) {
    return new Expr(other, value);
  }

  static Expr apply(String operator, Expr a, Expr b, IntBinaryOperator meaning) {
    return new Expr(
        "(" + operator + " " + a.text + " " + b.text + ")",
        v -> meaning.applyAsInt(a.value.applyAsInt(v), b.value.applyAsInt(v)));
  }

  static Expr equal(Expr a, Expr b) {
    return apply("=", a, b, (left, right) -> left == right ? 1 : 0);
  }

  static Expr choose(Expr c, Expr a, Expr b) {
    return new Expr(
        "(ite " + c.text + " " + a.text + " " + b.text + ")",
        v -> (c.holds(v) ? a : b).value.applyAsInt(v));
  }

  static Expr not(Expr a) {
    return new Expr("(not " + a.text + ")", v -> a.holds(v) ? 0 : 1);
  }

  static Expr and(List<Expr> parts) {
    return junction("and true", parts, false);
  }

  static Expr or(List<Expr> parts) {
    return junction("or false", parts, true);
  }

  private static Expr junction(String head, List<Expr> parts, boolean decisive) {
    return new Expr(
        parts.stream().map(Expr::text).collect(Collectors.joining(" ", "(" + head + " ", ")")),
        v -> {
          for (Expr part : parts) {
            if (part.holds(v) == decisive) {
              return decisive ? 1 : 0;
            }
          }
          return decisive ? 0 : 1;
        });
  }
}
