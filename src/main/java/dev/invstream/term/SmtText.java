package dev.invstream.term;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Terms and sorts as SMT-LIB text on one line, with {@code let} for large shared subterms. */
public final class SmtText {
  private static final String PUNCTUATION = "._~!@$%^&*+=<>?/-";
  private static final Set<String> RESERVED =
      Set.of(
          "!",
          "_",
          "as",
          "let",
          "exists",
          "forall",
          "lambda",
          "match",
          "par",
          "BINARY",
          "DECIMAL",
          "HEXADECIMAL",
          "NUMERAL",
          "STRING",
          "assert",
          "echo",
          "exit",
          "pop",
          "push",
          "reset");

  /** A shared subterm with at most this many nodes is written out each time. */
  private static final int INLINE_NODES = 8;

  private final Function<Term, String> names;
  private final Function<Sort.Uninterpreted, String> sortNames;
  private final StringBuilder text = new StringBuilder();
  private final Map<Term, String> bindings = new HashMap<>();
  private final Term whole;
  private @Nullable String prefix;
  private int locals;

  private SmtText(
      Term root, Function<Term, String> names, Function<Sort.Uninterpreted, String> sortNames) {
    this.names = names;
    this.sortNames = sortNames;
    whole = root;
  }

  /** A new name for a binding, which hides no symbol of the term. */
  private String local() {
    if (prefix == null) {
      List<String> taken = Walk.variables(whole).stream().map(names).toList();
      StringBuilder unused = new StringBuilder("?t");
      while (taken.stream().anyMatch(name -> name.contains(unused))) {
        unused.append('_');
      }
      prefix = unused.toString();
    }
    return prefix + locals++;
  }

  public static String of(Term term) {
    return of(term, variable -> symbol(variable.name()), sort -> symbol(sort.name()));
  }

  /** The term with its declared symbols and sorts spelt as the two functions say. */
  public static String of(
      Term term, Function<Term, String> names, Function<Sort.Uninterpreted, String> sortNames) {
    if (term.isConst() || term.isVar()) {
      return term.isConst() ? literal(term) : names.apply(term);
    }
    SmtText printer = new SmtText(term, names, sortNames);
    printer.scope(term, true);
    return printer.text.toString();
  }

  /** A sort; a function's is written as in its declaration, {@code (Int Int) Bool}. */
  public static String of(Sort sort) {
    return of(sort, declared -> symbol(declared.name()));
  }

  private static String of(Sort sort, Function<Sort.Uninterpreted, String> sortNames) {
    if (sort instanceof Sort.BitVec word) {
      return "(_ BitVec " + word.width() + ")";
    } else if (sort instanceof Sort.Array array) {
      return "(Array " + of(array.index(), sortNames) + " " + of(array.element(), sortNames) + ")";
    } else if (sort instanceof Sort.Uninterpreted declared) {
      return sortNames.apply(declared);
    } else if (sort instanceof Sort.Datatype datatype) {
      return symbol(datatype.name());
    } else if (sort instanceof Sort.Signature function) {
      return function.parameters().stream()
              .map(parameter -> of(parameter, sortNames))
              .collect(Collectors.joining(" ", "(", ") "))
          + of(function.result(), sortNames);
    }
    return sort.isBool() ? "Bool" : sort.isInt() ? "Int" : "Real";
  }

  /** The {@code declare-fun} command for a symbol that is already spelt. */
  public static String declaration(
      String symbol, Sort sort, Function<Sort.Uninterpreted, String> sortNames) {
    return "(declare-fun "
        + symbol
        + (sort instanceof Sort.Signature ? " " : " () ")
        + of(sort, sortNames)
        + ")";
  }

  /** A name, in bars if it needs them. A bar inside it, which SMT-LIB cannot spell, becomes '!'. */
  public static String symbol(String name) {
    String spelt = name.replace('|', '!');
    boolean plain = !spelt.isEmpty() && !RESERVED.contains(spelt);
    for (int i = 0; plain && i < spelt.length(); i++) {
      char c = spelt.charAt(i);
      plain =
          (c >= 'a' && c <= 'z')
              || (c >= 'A' && c <= 'Z')
              || (i > 0 && c >= '0' && c <= '9')
              || PUNCTUATION.indexOf(c) >= 0;
    }
    return plain ? spelt : "|" + spelt + "|";
  }

  private static String literal(Term term) {
    Rational value = term.value();
    if (term.sort().isBool()) {
      return Boolean.toString(term.isTrue());
    }
    if (term.sort() instanceof Sort.Enumeration members) {
      return symbol(members.constructors().get(value.numerator().intValue()));
    }
    if (term.sort() instanceof Sort.BitVec word) {
      return "(_ bv" + value + " " + word.width() + ")";
    }
    String point = term.sort().isReal() ? ".0" : "";
    String whole = value.numerator().abs() + point;
    String magnitude =
        value.isInteger() ? whole : "(/ " + whole + " " + value.denominator() + point + ")";
    return value.signum() < 0 ? "(- " + magnitude + ")" : magnitude;
  }

  /** Writes the root or a binder's body. Recurses once for each nested binder. */
  private void scope(Term root, boolean outermost) {
    List<Term> shared = shared(root, outermost);
    for (Term term : shared) {
      String name = local();
      text.append("(let ((").append(name).append(' ');
      write(term);
      text.append(")) ");
      bindings.put(term, name);
    }
    write(root);
    text.append(")".repeat(shared.size()));
    shared.forEach(bindings::remove);
  }

  /** The subterms to name here: not those that need the variable of a binder further in. */
  private List<Term> shared(Term root, boolean outermost) {
    TermTable seen = new TermTable();
    List<Term> compound = new ArrayList<>();
    Set<Term> repeated = new HashSet<>();
    Deque<Term> stack = new ArrayDeque<>(List.of(root));
    while (!stack.isEmpty()) {
      Term term = stack.pop();
      if (term.height == 0 || bindings.containsKey(term)) {
        continue;
      } else if (seen.get(term) != null) {
        repeated.add(term);
        continue;
      }
      seen.put(term, term);
      compound.add(term);
      if (!term.op().isBinder()) {
        term.args().forEach(stack::push);
      } else if (outermost) {
        Walk.subterms(List.of(term)).stream()
            .filter(Term::mentionsBound)
            .flatMap(open -> open.args().stream())
            .filter(arg -> !arg.mentionsBound())
            .forEach(stack::push);
      }
    }
    if (repeated.isEmpty()) {
      return List.of();
    }
    List<Term> shared = new ArrayList<>();
    Map<Term, Integer> nodes = new HashMap<>();
    Collections.sort(compound);
    compound.forEach(
        term -> {
          int size = term.op().isBinder() ? INLINE_NODES : 1;
          for (Term arg : term.args()) {
            size = Math.min(size + nodes.getOrDefault(arg, 1), INLINE_NODES + 1);
          }
          nodes.put(term, size);
          if (repeated.contains(term) && size > INLINE_NODES) {
            shared.add(term);
          }
        });
    return shared;
  }

  private void write(Term root) {
    Deque<Object> stack = new ArrayDeque<>(List.of(root));
    while (!stack.isEmpty()) {
      Object item = stack.pop();
      if (!(item instanceof Term term)) {
        text.append(item);
      } else if (bindings.containsKey(term)) {
        text.append(bindings.get(term));
      } else if (term.op().isBinder()) {
        binder(term);
      } else if (term.args().isEmpty()) {
        text.append(leaf(term));
      } else {
        text.append('(').append(head(term));
        stack.push(")");
        for (int i = term.args().size() - 1; i >= 0; i--) {
          stack.push(term.arg(i));
          stack.push(i == 0 && term.op() == Op.APPLY ? "" : " ");
        }
      }
    }
  }

  private void binder(Term term) {
    List<Term> variables = term.args().subList(0, term.args().size() - 1);
    Map<Term, String> shadowed = new HashMap<>();
    StringJoiner declarations = new StringJoiner(" ", " (", ") ");
    for (Term variable : variables) {
      String name = local();
      String outer = bindings.put(variable, name);
      if (outer != null) {
        shadowed.put(variable, outer);
      }
      declarations.add("(" + name + " " + of(variable.sort(), sortNames) + ")");
    }
    text.append('(').append(term.op().symbol()).append(declarations);
    scope(term.arg(variables.size()), false);
    text.append(')');
    variables.forEach(bindings::remove);
    bindings.putAll(shadowed);
  }

  private String leaf(Term term) {
    return switch (term.op()) {
      case CONST -> literal(term);

      case ROOT -> term.algebraic().toString();
      case VAR -> names.apply(term);
      default -> symbol(term.name());
    };
  }

  private String head(Term term) {
    if (term.op() == Op.CONST_ARRAY) {
      return "(as const " + of(term.sort(), sortNames) + ")";
    }
    if (term.indices().isEmpty()) {
      return term.op().symbol();
    }
    return term.indices().stream()
        .map(String::valueOf)
        .collect(Collectors.joining(" ", "(_ " + term.op().symbol() + " ", ")"));
  }
}
