package dev.invstream.format.infix;

import dev.invstream.term.Op;
import dev.invstream.term.SmtText;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Formulas as people write them: {@code y < 5000 => x <= y}. */
public final class Infix {
  /** Beyond this many nodes, sharing matters more than looks and SMT-LIB is written instead. */
  private static final int MAX_NODES = 400;

  private static final int BINDER = 0;
  private static final int IMPLICATION = 1;
  private static final int DISJUNCTION = 2;
  private static final int CONJUNCTION = 3;
  private static final int COMPARISON = 4;
  private static final int SUM = 5;
  private static final int PRODUCT = 6;
  private static final int TIGHT = 7;

  private record Text(String text, int strength, @Nullable String negation) {
    Text(String text, int strength) {
      this(text, strength, null);
    }

    String within(int context) {
      return strength < context ? "(" + text + ")" : text;
    }
  }

  private Infix() {}

  public static String of(Term root) {
    int nodes =
        Walk.<Integer>fold(
            root,
            new HashMap<>(),
            (term, sizes) ->
                (int) Math.min(MAX_NODES + 1, 1 + sizes.stream().mapToLong(size -> size).sum()));
    return nodes > MAX_NODES
        ? printable(SmtText.of(root))
        : Walk.fold(root, madeUpNames(root), Infix::render).text();
  }

  /** Bound and fresh variables go by their hints, with primes where two would look the same. */
  private static Map<Term, Text> madeUpNames(Term root) {
    Map<Term, Text> texts = new HashMap<>();
    Set<String> taken = new HashSet<>();
    List<Term> variables = new ArrayList<>(Walk.subterms(List.of(root)));
    variables.removeIf(term -> !term.isVar() && term.op() != Op.BOUND);
    variables.sort(Comparator.comparing(variable -> variable.name().contains("|")));
    for (Term variable : variables) {
      String shown = hint(variable);
      while (!taken.add(shown)) {
        shown += "'";
      }
      texts.put(variable, new Text(shown, TIGHT));
    }
    return texts;
  }

  /** The name without the number that makes a made-up one unique. */
  static String hint(Term variable) {
    return printable(SmtText.symbol(variable.name().replaceFirst("(\\|[0-9]+)+$", "")));
  }

  /** A name as it is shown: in bars if need be, and never steering the terminal. */
  public static String name(Term variable) {
    return printable(SmtText.symbol(variable.name()));
  }

  static String printable(String text) {
    return text.chars().anyMatch(Character::isISOControl) ? text.replaceAll("\\p{Cc}", "?") : text;
  }

  private static Text render(Term term, List<Text> args) {
    return switch (term.op()) {
      case FORALL, EXISTS -> quantifier(term, args);
      case CONST ->
          new Text(
              term.sort().isBool() || term.sort() instanceof Sort.Enumeration
                  ? printable(SmtText.of(term))
                  : term.value().toString(),
              term.value().isInteger() ? TIGHT : PRODUCT);
      case ROOT -> new Text(term.algebraic().approximation(MathContext.DECIMAL32) + "...", TIGHT);
      case NOT ->
          args.get(0).negation() != null
              ? new Text(args.get(0).negation(), COMPARISON)
              : new Text("!" + args.get(0).within(TIGHT), TIGHT);
      case IMPLIES -> join(args, "=>", IMPLICATION);
      case OR -> join(args, "||", DISJUNCTION);
      case AND -> join(args, "&&", CONJUNCTION);
      case EQ -> equation(term.arg(0).sort(), args);
      case LE, LT -> join(args, term.op().symbol(), COMPARISON);
      case BVULE, BVULT, BVSLE, BVSLT ->
          join(
              args,
              (term.op().symbol().endsWith("e") ? "<=" : "<") + term.op().symbol().charAt(2),
              COMPARISON);
      case ADD, BVADD -> new Text(sum(args), SUM);
      case BVSUB -> join(args, "-", SUM);
      case MUL, BVMUL ->
          args.size() == 2 && args.get(0).text().equals("-1")
              ? new Text("-" + args.get(1).within(TIGHT), PRODUCT)
              : join(args, "*", PRODUCT);
      case DIV, IDIV, MOD -> join(args, term.op().symbol(), PRODUCT);
      case TO_REAL -> args.get(0);
      case SELECT -> new Text(args.get(0).within(TIGHT) + "[" + args.get(1).text() + "]", TIGHT);
      case EXTRACT ->
          new Text(
              args.get(0).within(TIGHT)
                  + "["
                  + term.indices().get(0)
                  + ":"
                  + term.indices().get(1)
                  + "]",
              TIGHT);
      case APPLY -> call(args.get(0).text(), args.subList(1, args.size()));
      default ->
          call(
              term.op().symbol()
                  + term.indices().stream().map(String::valueOf).collect(Collectors.joining()),
              args);
    };
  }

  private static Text equation(Sort sort, List<Text> args) {
    boolean named = sort instanceof Sort.Enumeration || sort instanceof Sort.Uninterpreted;
    return new Text(
        join(args, "=", COMPARISON).text(),
        COMPARISON,
        named ? join(args, "!=", COMPARISON).text() : null);
  }

  /** As in {@code forall a, b: node, v: value. body}. */
  private static Text quantifier(Term term, List<Text> args) {
    int count = args.size() - 1;
    StringJoiner variables = new StringJoiner(", ", term.op().symbol() + " ", ". ");
    for (int i = 0; i < count; i++) {
      Sort sort = term.arg(i).sort();
      boolean last = i == count - 1 || !sort.equals(term.arg(i + 1).sort());
      variables.add(args.get(i).text() + (last ? ": " + printable(SmtText.of(sort)) : ""));
    }
    return new Text(variables + args.get(count).text(), BINDER);
  }

  private static Text join(List<Text> args, String operator, int strength) {
    return new Text(
        args.stream()
            .map(arg -> arg.within(strength + 1))
            .collect(Collectors.joining(" " + operator + " ")),
        strength);
  }

  private static String sum(List<Text> args) {
    StringBuilder text = new StringBuilder(args.get(0).within(SUM));
    for (Text arg : args.subList(1, args.size())) {
      String summand = arg.within(PRODUCT);
      text.append(summand.startsWith("-") ? " - " + summand.substring(1) : " + " + summand);
    }
    return text.toString();
  }

  private static Text call(String function, List<Text> args) {
    return new Text(
        args.stream().map(Text::text).collect(Collectors.joining(", ", function + "(", ")")),
        TIGHT);
  }
}
