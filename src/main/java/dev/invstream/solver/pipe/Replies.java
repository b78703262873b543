package dev.invstream.solver.pipe;

import dev.invstream.format.smt.RootObjects;
import dev.invstream.solver.BackendException;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.SortException;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import tools.aqua.redistribution.org.smtlib.IExpr;
import tools.aqua.redistribution.org.smtlib.IParser;
import tools.aqua.redistribution.org.smtlib.SMT;
import tools.aqua.redistribution.org.smtlib.sexpr.ISexpr;
import tools.aqua.redistribution.org.smtlib.sexpr.Parser;

/** Reads a solver's replies with jSMTLIB's parser, and its values as terms. */
final class Replies {
  private final Terms terms;
  private final SMT.Configuration configuration = new SMT.Configuration();

  Replies(Terms terms) {
    this.terms = terms;
    configuration.relax = true;
    configuration.log.clearListeners();
  }

  /** The elements of a reply that is a list. */
  List<ISexpr> list(String reply) {
    try {
      ISexpr parsed =
          new Parser(configuration, configuration.smtFactory.createSource(reply, null))
              .parseSexpr();
      if (parsed instanceof ISexpr.ISeq list) {
        return list.sexprs();
      }
      throw new BackendException("unexpected reply " + reply, null);
    } catch (IParser.ParserException | StackOverflowError e) {
      throw new BackendException("unreadable reply", e);
    }
  }

  static List<ISexpr> items(ISexpr expression) {
    return expression instanceof ISexpr.ISeq list ? list.sexprs() : List.of();
  }

  /** The text of a symbol, or the empty string for anything else. */
  static String word(ISexpr expression) {
    return expression instanceof IExpr.ISymbol symbol ? symbol.value() : "";
  }

  Optional<Term> value(ISexpr expression, Sort sort) {
    try {
      return Optional.of(value(expression, sort, Map.of()));
    } catch (BackendException
        | SortException
        | IndexOutOfBoundsException
        | ArithmeticException
        | NumberFormatException
        | StackOverflowError notAValue) {
      return Optional.empty();
    }
  }

  private Term value(ISexpr expression, Sort sort, Map<String, ISexpr> lets) {
    List<ISexpr> items = items(expression);
    String head = items.isEmpty() ? "" : word(items.get(0));
    ISexpr named = lets.get(word(expression));
    if (named != null) {
      return value(named, sort, lets);
    } else if (head.equals("let")) {
      Map<String, ISexpr> inner = new HashMap<>(lets);
      items(items.get(1))
          .forEach(binding -> inner.put(word(items(binding).get(0)), items(binding).get(1)));
      return value(items.get(2), sort, inner);
    }
    if (head.equals("root-obj")) {
      return RootObjects.parse(terms, text(expression))
          .orElseThrow(() -> new BackendException("not a number", null));
    } else if (!(sort instanceof Sort.Array array)) {
      return terms.constant(number(expression), sort);
    } else if (head.equals("store")) {
      return terms.apply(
          Op.STORE,
          value(items.get(1), sort, lets),
          value(items.get(2), array.index(), lets),
          value(items.get(3), array.element(), lets));
    } else if (word(items(items.get(0)).get(1)).equals("const")) {
      return terms.constArray(array, value(items.get(1), array.element(), lets));
    }
    throw new BackendException("not an array value", null);
  }

  private static String text(ISexpr expression) {
    if (expression instanceof ISexpr.ISeq list) {
      return list.sexprs().stream().map(Replies::text).collect(Collectors.joining(" ", "(", ")"));
    }
    return expression instanceof IExpr.INumeral numeral
        ? numeral.value().toString()
        : word(expression);
  }

  private static Rational number(ISexpr expression) {
    if (expression instanceof IExpr.INumeral numeral) {
      return Rational.of(numeral.value());
    } else if (expression instanceof IExpr.IDecimal decimal) {
      return Rational.parse(decimal.value().toPlainString());
    } else if (expression instanceof IExpr.IBinaryLiteral binary) {
      return Rational.of(new BigInteger(binary.value(), 2));
    } else if (expression instanceof IExpr.IHexLiteral hex) {
      return Rational.of(new BigInteger(hex.value(), 16));
    }
    List<ISexpr> items = items(expression);
    return switch (word(items.isEmpty() ? expression : items.get(0))) {
      case "true" -> Rational.ONE;
      case "false" -> Rational.ZERO;
      case "-" -> number(items.get(1)).negate();
      case "/" -> number(items.get(1)).divide(number(items.get(2)));
      case "_" -> Rational.parse(word(items.get(1)).substring(2));
      default -> throw new BackendException("not a number", null);
    };
  }
}
