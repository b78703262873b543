package dev.invstream.term;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * SMT-LIB's operators by name: chains, left- and right-associative forms, those defined by others,
 * and integers where reals are expected.
 */
public final class Operators {
  private static final Map<String, Op> PLAIN =
      Arrays.stream(Op.values())
          .filter(op -> !op.symbol().isEmpty() && !op.isBinder() && op != Op.CONST_ARRAY)
          .collect(Collectors.toUnmodifiableMap(Op::symbol, op -> op));

  private static final Map<String, Op> MIRRORED =
      Map.of(
          ">=", Op.LE, ">", Op.LT, "bvuge", Op.BVULE, "bvugt", Op.BVULT, "bvsge", Op.BVSLE, "bvsgt",
          Op.BVSLT);

  private static final Map<String, Op> COMPLEMENTED =
      Map.of("bvnand", Op.BVAND, "bvnor", Op.BVOR, "bvxnor", Op.BVXOR);

  private static final Set<String> OTHER =
      Set.of(
          "true",
          "false",
          "xor",
          "distinct",
          "-",
          "abs",
          "is_int",
          "divisible",
          "bvcomp",
          "repeat",
          "rotate_left",
          "rotate_right",
          "bvuaddo",
          "bvsaddo",
          "bvusubo",
          "bvssubo",
          "bvumulo",
          "bvsmulo",
          "bvsdivo",
          "bvnego");

  private static final Map<String, String> ALIASES =
      Map.of(
          "implies",
          "=>",
          "iff",
          "=",
          "bv2int",
          "bv2nat",
          "ubv_to_int",
          "bv2nat",
          "int_to_bv",
          "int2bv");

  private static final Set<String> NAMES =
      Stream.of(PLAIN.keySet(), MIRRORED.keySet(), COMPLEMENTED.keySet(), OTHER, ALIASES.keySet())
          .flatMap(Set::stream)
          .collect(Collectors.toSet());

  private final Terms terms;

  public Operators(Terms terms) {
    this.terms = terms;
  }

  /** Whether SMT-LIB gives the name a meaning. */
  public static boolean isBuiltIn(String name) {
    return NAMES.contains(name);
  }

  /**
   * The application, or empty if there is no such operator.
   *
   * @throws SortException if the operands do not fit
   */
  public Optional<Term> apply(String spelling, List<Integer> indices, List<Term> operands) {
    if (!isBuiltIn(spelling)) {
      return Optional.empty();
    }
    String name = ALIASES.getOrDefault(spelling, spelling);
    List<Term> args = unify(name, operands);
    Op op = PLAIN.get(name);
    if (op != null) {
      return Optional.of(plain(op, indices, args));
    }
    Op mirrored = MIRRORED.get(name);
    Op complemented = COMPLEMENTED.get(name);
    if (mirrored != null) {
      return Optional.of(
          chain(name, args, (a, b) -> terms.apply(mirrored, indices, List.of(b, a))));
    } else if (complemented != null) {
      return Optional.of(terms.apply(Op.BVNOT, terms.apply(complemented, indices, args)));
    }
    return Optional.of(derived(name, indices, args));
  }

  /** The term as one of the wanted sort, if it is an integer and a real is wanted. */
  public Term coerce(Term term, Sort wanted) {
    return wanted.isReal() && term.sort().isInt() ? terms.apply(Op.TO_REAL, term) : term;
  }

  private List<Term> unify(String name, List<Term> args) {
    boolean access = name.equals("select") || name.equals("store");
    if (access && !args.isEmpty() && args.get(0).sort() instanceof Sort.Array array) {
      return IntStream.range(0, args.size())
          .mapToObj(i -> coerce(args.get(i), i == 1 ? array.index() : array.element()))
          .toList();
    }
    boolean real = name.equals("/") || name.equals("to_int") || name.equals("is_int");
    for (int i = 0; i < args.size() && !real; i++) {
      real = args.get(i).sort().isReal();
    }
    return real ? args.stream().map(arg -> coerce(arg, Sort.REAL)).toList() : args;
  }

  private Term plain(Op op, List<Integer> indices, List<Term> args) {
    if (op == Op.TO_REAL && args.size() == 1 && args.get(0).sort().isReal()) {
      return args.get(0);
    } else if (args.size() <= 2 || !indices.isEmpty()) {
      return terms.apply(op, indices, args);
    }
    return switch (op) {
      case EQ, LE, LT -> chain(op.symbol(), args, (a, b) -> terms.apply(op, a, b));
      case IMPLIES ->
          terms.implies(terms.and(args.subList(0, args.size() - 1)), args.get(args.size() - 1));
      case DIV, IDIV, BVAND, BVOR, BVXOR, BVADD, BVSUB, BVMUL, CONCAT ->
          args.stream().reduce((a, b) -> terms.apply(op, a, b)).orElseThrow();
      default -> terms.apply(op, args);
    };
  }

  private Term chain(String name, List<Term> args, BinaryOperator<Term> link) {
    require(args.size() >= 2, name, args);
    List<Term> links = new ArrayList<>();
    for (int i = 1; i < args.size(); i++) {
      links.add(link.apply(args.get(i - 1), args.get(i)));
    }
    return terms.and(links);
  }

  private Term derived(String name, List<Integer> indices, List<Term> args) {
    boolean indexed =
        name.equals("divisible") || name.equals("repeat") || name.startsWith("rotate");
    require(!args.isEmpty() && indices.size() == (indexed ? 1 : 0), name, args);
    Term first = args.get(0);
    boolean single = args.size() == 1;
    switch (name) {
      case "xor" -> {
        require(!single && first.sort().isBool(), name, args);
        return args.stream().reduce((a, b) -> terms.not(terms.eq(a, b))).orElseThrow();
      }
      case "distinct" -> {
        require(!single, name, args);
        List<Term> pairs = new ArrayList<>();
        for (int i = 0; i < args.size(); i++) {
          for (int j = 0; j < i; j++) {
            pairs.add(terms.not(terms.apply(Op.EQ, args.get(j), args.get(i))));
          }
        }
        return terms.and(pairs);
      }
      case "-" -> {
        require(args.stream().allMatch(arg -> arg.sort().isNumeric()), name, args);
        return single
            ? negate(first)
            : terms.apply(
                Op.ADD,
                IntStream.range(0, args.size())
                    .mapToObj(i -> i == 0 ? first : negate(args.get(i)))
                    .toList());
      }
      case "abs" -> {
        require(single && first.sort().isNumeric(), name, args);
        return terms.ite(
            terms.lt(first, terms.constant(Rational.ZERO, first.sort())), negate(first), first);
      }
      case "is_int" -> {
        return terms.eq(first, terms.apply(Op.TO_REAL, terms.apply(Op.TO_INT, args)));
      }
      case "divisible" -> {
        require(single && indices.get(0) > 0, name, args);
        return terms.eq(
            terms.apply(Op.MOD, first, terms.integer(indices.get(0))), terms.integer(0));
      }
      default -> {
        require(
            first.sort() instanceof Sort.BitVec
                && args.size() == (indexed || name.equals("bvnego") ? 1 : 2),
            name,
            args);
        return indexed
            ? rearranged(name, indices.get(0), first)
            : flag(name, first, args.get(args.size() - 1));
      }
    }
  }

  private Term negate(Term term) {
    return terms.apply(Op.MUL, terms.constant(Rational.MINUS_ONE, term.sort()), term);
  }

  private Term rearranged(String name, int count, Term word) {
    int width = word.width();
    if (name.equals("repeat")) {
      require(count > 0, name, List.of(word));
      return Collections.nCopies(count, word).stream()
          .reduce((a, b) -> terms.apply(Op.CONCAT, a, b))
          .orElseThrow();
    }
    int left = name.equals("rotate_left") ? count % width : (width - count % width) % width;
    return left == 0
        ? word
        : terms.apply(
            Op.CONCAT,
            terms.extract(width - left - 1, 0, word),
            terms.extract(width - 1, width - left, word));
  }

  private Term flag(String name, Term a, Term b) {
    require(a.sort().equals(b.sort()), name, List.of(a, b));
    int width = a.width();
    Term least = terms.word(BigInteger.ONE.shiftLeft(width - 1), width);
    return switch (name) {
      case "bvcomp" ->
          terms.ite(terms.eq(a, b), terms.word(BigInteger.ONE, 1), terms.word(BigInteger.ZERO, 1));
      case "bvuaddo" -> overflows(Op.BVADD, Op.ZERO_EXTEND, a, b);
      case "bvsaddo" -> overflows(Op.BVADD, Op.SIGN_EXTEND, a, b);
      case "bvusubo" -> terms.apply(Op.BVULT, a, b);
      case "bvssubo" -> overflows(Op.BVSUB, Op.SIGN_EXTEND, a, b);
      case "bvumulo" -> overflows(Op.BVMUL, Op.ZERO_EXTEND, a, b);
      case "bvsmulo" -> overflows(Op.BVMUL, Op.SIGN_EXTEND, a, b);
      case "bvsdivo" ->
          terms.and(terms.eq(a, least), terms.eq(b, terms.word(BigInteger.ONE.negate(), width)));
      case "bvnego" -> terms.eq(a, least);
      default -> throw new SortException("'" + name + "' takes no operands");
    };
  }

  /** Whether the result in a wider word differs from the extension of the narrow one. */
  private Term overflows(Op op, Op extension, Term a, Term b) {
    List<Integer> extra = List.of(op == Op.BVMUL ? a.width() : 1);
    Term wide =
        terms.apply(
            op,
            terms.apply(extension, extra, List.of(a)),
            terms.apply(extension, extra, List.of(b)));
    return terms.not(
        terms.eq(
            wide, terms.apply(extension, extra, List.of(terms.extract(a.width() - 1, 0, wide)))));
  }

  private static void require(boolean fits, String name, List<Term> args) {
    if (!fits) {
      throw Typing.mismatch(name, List.of(), args);
    }
  }
}
