package dev.invstream.testing;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The variables and operators of a random system. Numbers are 0 to 3, whatever their sort. */
record Vocabulary(boolean words, Theory theory) {
  private static final List<String> NAMES =
      List.of("x", "y", "z", "a", "b", "c", "n", "i", "x1", "y1", "z1", "a1", "b1", "c1");

  /** The place after the values, where evaluation sets a bit for each that it reads. */
  static final int READ = NAMES.size();

  /** The variable itself, which for z need not be a number. */
  static Expr symbol(String name) {
    int index = NAMES.indexOf(name);
    return new Expr(
        name,
        v -> {
          v[READ] |= 1 << index;
          return v[index];
        });
  }

  /** The variable as a number or a formula. */
  Expr variable(String name) {
    String pattern =
        switch (theoryOf(name)) {
          case ARRAYS ->
              words
                  ? "(concat (select $ #b1) (select $ #b0))"
                  : "(+ (select $ 0) (* 2 (select $ 1)))";
          case SORTS -> "(code $)";
          case REALS -> "(to_int (* 2.0 $))";
          default -> "$";
        };
    return symbol(name).spelt(pattern.replace("$", name));
  }

  private Theory theoryOf(String name) {
    return name.startsWith("z") && theory.compareTo(Theory.ARRAYS) >= 0 ? theory : Theory.LINEAR;
  }

  Expr constant(int value) {
    return new Expr(words ? "(_ bv" + value + " 2)" : "" + value, v -> value);
  }

  /** That the variable has the value. */
  Expr is(String name, int value) {
    String literal =
        switch (theoryOf(name)) {
          case ARRAYS ->
              // A word index has two values only, so the constant below the stores is hidden.
              "(store (store ((as const %s) %s) %s %s) %s %s)"
                  .formatted(
                      sort(name),
                      bit(words ? value & 1 : 0),
                      bit(0),
                      bit(value & 1),
                      bit(1),
                      bit(value >> 1));
          case SORTS -> "(element " + constant(value).text() + ")";
          case REALS -> "(/ " + value + ".0 2.0)";
          default -> sort(name).equals("Bool") ? "" + (value == 1) : constant(value).text();
        };
    return Expr.equal(symbol(name), new Expr(literal, v -> value));
  }

  Expr inRange(String name) {
    if (theoryOf(name) == Theory.LINEAR) {
      return new Expr(words ? "true" : "(<= 0 " + name + " 3)", v -> 1);
    }
    return Expr.or(IntStream.range(0, 4).mapToObj(value -> is(name, value)).toList());
  }

  Expr atMost(Expr a, Expr b) {
    return Expr.apply(words ? "bvule" : "<=", a, b, (left, right) -> left <= right ? 1 : 0);
  }

  Expr sum(Expr a, int sign, Expr b) {
    String operator = words ? (sign > 0 ? "bvadd" : "bvsub") : sign > 0 ? "+" : "-";
    return Expr.apply(operator, a, b, (left, right) -> wrap(left + sign * right));
  }

  /** A number that needs the theory, or just {@code a}. */
  Expr special(Random random, Expr a, Expr b) {
    boolean quotient = random.nextBoolean();
    if (theory == Theory.PRODUCTS) {
      return Expr.apply(words ? "bvmul" : "*", a, b, (left, right) -> wrap(left * right));
    } else if (theory == Theory.REALS) {
      Expr z = symbol("z");
      return quotient
          ? new Expr("(- (to_int (- z)))", v -> (z.value().applyAsInt(v) + 1) / 2)
          : Expr.choose(new Expr("(is_int z)", v -> 1 - z.value().applyAsInt(v) % 2), a, b);
    } else if (theory == Theory.ARRAYS) {
      Expr index = Expr.choose(atMost(a, b), cell(0), cell(1));
      Expr read = Expr.apply("select", symbol("z"), index, (cells, at) -> cells >> at & 1);
      return Expr.choose(Expr.equal(read, cell(1)), a, b);
    } else if (theory != Theory.DIVISION) {
      return a;
    } else if (words) {
      return quotient
          ? Expr.apply("bvudiv", a, b, (left, right) -> right == 0 ? 3 : left / right)
          : Expr.apply("bvurem", a, b, (left, right) -> right == 0 ? left : left % right);
    }
    int size = 2 + random.nextInt(2);
    Expr divisor = random.nextBoolean() ? constant(size) : new Expr("(- " + size + ")", v -> -size);
    return Expr.apply(
        quotient ? "div" : "mod",
        sum(a, -1, b),
        divisor,
        (left, right) ->
            quotient ? (left - Math.floorMod(left, size)) / right : Math.floorMod(left, size));
  }

  /** That the next z is this one with a cell written. */
  Expr write(Expr high, Expr set) {
    Expr index = Expr.choose(high, cell(1), cell(0));
    Expr element = Expr.choose(set, cell(1), cell(0));
    return Expr.equal(
        symbol("z1"),
        new Expr(
            "(store z " + index.text() + " " + element.text() + ")",
            v -> {
              int mask = high.holds(v) ? 2 : 1;
              return (symbol("z").value().applyAsInt(v) & ~mask) | (set.holds(v) ? mask : 0);
            }));
  }

  private Expr cell(int value) {
    return new Expr(bit(value), v -> value);
  }

  private String bit(int value) {
    return (words ? "#b" : "") + value;
  }

  private int wrap(int value) {
    return words ? value & 3 : value;
  }

  private String sort(String name) {
    return switch (theoryOf(name)) {
      case ARRAYS -> words ? "(Array (_ BitVec 1) (_ BitVec 1))" : "(Array Int Int)";
      case SORTS -> "Element";
      case REALS -> "Real";
      default -> "xyzn".indexOf(name.charAt(0)) < 0 ? "Bool" : words ? "(_ BitVec 2)" : "Int";
    };
  }

  String declarations() {
    StringBuilder text = new StringBuilder();
    if (theory == Theory.SORTS) {
      text.append(
          "(declare-sort Element 0) (declare-fun element ($) Element) (declare-fun code (Element) $)\n"
              .replace("$", sort("x")));
      for (int value = 0; value < 4; value++) {
        text.append("(assert (= (code (element $)) $))\n".replace("$", constant(value).text()));
      }
    }
    for (String name : NAMES) {
      text.append("(declare-fun " + name + " () " + sort(name) + ")\n");
      if (RandomSystem.STATE.contains(name)) {
        text.append(
            "(define-fun .$ () %s (! $ :next $1))\n".replace("$", name).formatted(sort(name)));
      }
    }
    return text.toString();
  }
}
