package dev.invstream.format.btor2;

import dev.invstream.term.Op;
import dev.invstream.term.Operators;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The operators of BTOR2 as terms. */
final class Btor2Operators {
  private static final Map<String, Integer> OPERANDS = new HashMap<>();

  static {
    List.of("not", "inc", "dec", "neg", "redand", "redor", "redxor", "sext", "uext", "slice")
        .forEach(name -> OPERANDS.put(name, 1));
    List.of(
            "iff", "implies", "eq", "neq", "sgt", "sgte", "slt", "slte", "ugt", "ugte", "ult",
            "ulte", "and", "nand", "nor", "or", "xnor", "xor", "rol", "ror", "sll", "sra", "srl",
            "add", "mul", "sdiv", "udiv", "smod", "srem", "urem", "sub", "saddo", "uaddo", "sdivo",
            "udivo", "smulo", "umulo", "ssubo", "usubo", "concat", "read")
        .forEach(name -> OPERANDS.put(name, 2));
    List.of("ite", "write").forEach(name -> OPERANDS.put(name, 3));
  }

  private final Terms terms;
  private final Operators smt;
  private final List<Term> shortRotations = new ArrayList<>();

  Btor2Operators(Terms terms) {
    this.terms = terms;
    smt = new Operators(terms);
  }

  /** How many nodes the operator takes; 0 if there is no such operator. */
  static int operands(String name) {
    return OPERANDS.getOrDefault(name, 0);
  }

  static int indices(String name) {
    return name.equals("slice") ? 2 : name.endsWith("ext") ? 1 : 0;
  }

  /** A Boolean as a word of one bit; anything else as it is. */
  Term word(Term term) {
    return term.sort().isBool()
        ? terms.ite(term, terms.word(BigInteger.ONE, 1), terms.word(BigInteger.ZERO, 1))
        : term;
  }

  /** A word of one bit as a Boolean; anything else as it is. */
  Term node(Term term) {
    return term.sort().equals(new Sort.BitVec(1))
        ? terms.eq(term, terms.word(BigInteger.ONE, 1))
        : term;
  }

  Term not(Term term) {
    return terms.apply(term.sort().isBool() ? Op.NOT : Op.BVNOT, term);
  }

  /** Throws {@link SortException} if the operands do not fit. */
  Term apply(String name, List<Integer> indices, List<Term> args) {
    Term a = args.get(0);
    Term b = args.get(args.size() - 1);
    boolean logical = a.sort().isBool();
    return switch (name) {
      case "not" -> not(a);
      case "eq", "iff" -> terms.eq(a, b);
      case "neq" -> terms.not(terms.eq(a, b));
      case "implies" -> terms.implies(a, b);
      case "and" -> terms.apply(logical ? Op.AND : Op.BVAND, args);
      case "or" -> terms.apply(logical ? Op.OR : Op.BVOR, args);
      case "xor" -> logical ? terms.not(terms.eq(a, b)) : terms.apply(Op.BVXOR, args);
      case "nand", "nor" -> not(apply(name.substring(1), indices, args));
      case "xnor" -> not(apply("xor", indices, args));
      case "ite" -> terms.apply(Op.ITE, args);
      default -> node(onWords(name, indices, args.stream().map(this::word).toList()));
    };
  }

  private Term onWords(String name, List<Integer> indices, List<Term> args) {
    Term a = args.get(0);
    String spelling =
        switch (name) {
          case "sext" -> "sign_extend";
          case "uext" -> "zero_extend";
          case "slice" -> "extract";
          case "sgte", "slte", "ugte", "ulte" -> "bv" + name.substring(0, 2) + "e";
          case "sll" -> "bvshl";
          case "srl" -> "bvlshr";
          case "sra" -> "bvashr";
          case "read" -> "select";
          case "write" -> "store";
          case "concat" -> name;
          default -> "bv" + name;
        };
    return smt.apply(spelling, indices, args)
        .orElseGet(
            () -> {
              // The sum is there to refuse what is not a word, or not a pair of like words.
              int width = terms.apply(Op.BVADD, a, args.get(args.size() - 1)).width();
              return switch (name) {
                case "inc" -> terms.apply(Op.BVADD, a, terms.word(BigInteger.ONE, width));
                case "dec" -> terms.apply(Op.BVSUB, a, terms.word(BigInteger.ONE, width));
                case "redand" -> terms.eq(a, terms.word(BigInteger.ONE.negate(), width));
                case "redor" -> terms.not(terms.eq(a, terms.word(BigInteger.ZERO, width)));
                case "redxor" ->
                    IntStream.range(0, width)
                        .mapToObj(i -> terms.extract(i, i, a))
                        .reduce((x, y) -> terms.apply(Op.BVXOR, x, y))
                        .orElseThrow();
                case "udivo" -> terms.bool(false);
                default -> rotate(name.equals("rol"), a, args.get(1));
              };
            });
  }

  /** That no rotation made so far goes past its width, where btorsim gives 0 and we go round. */
  Term rotationsAreShort() {
    return terms.and(shortRotations);
  }

  private Term rotate(boolean left, Term word, Term amount) {
    Term width = terms.word(BigInteger.valueOf(word.width()), word.width());
    shortRotations.add(
        terms.or(
            terms.apply(Op.BVULE, amount, width),
            terms.eq(word, terms.word(BigInteger.ZERO, word.width()))));
    Term distance = terms.apply(Op.BVUREM, amount, width);
    return terms.apply(
        Op.BVOR,
        terms.apply(left ? Op.BVSHL : Op.BVLSHR, word, distance),
        terms.apply(left ? Op.BVLSHR : Op.BVSHL, word, terms.apply(Op.BVSUB, width, distance)));
  }
}
