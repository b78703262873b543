package dev.invstream.format.smt;

import dev.invstream.format.InputException;
import dev.invstream.format.Limits;
import dev.invstream.format.Source;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Operators;
import dev.invstream.term.Sort;
import dev.invstream.term.SortException;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads terms and definitions, checking sorts. Its stack is on the heap. */
public final class TermReader {
  private final Source source;
  private final Terms terms;
  private final Literals literals;
  private final SortTable sorts;
  private final SymbolTable symbols;
  private final Datatypes datatypes;
  private final Listener listener;
  private final Map<String, Deque<Parsed>> locals = new HashMap<>();
  private @Nullable IntegerSlash slash;
  private boolean keepMentions;
  private int binders;

  /** Hears of each annotation as soon as its term is read. */
  @FunctionalInterface
  public interface Listener {
    void annotated(Annotation annotation) throws InputException;
  }

  /** A list whose subterms are being read. */
  private static final class Frame {
    final SExpr list;
    final List<SExpr> subterms;
    final List<Parsed> results = new ArrayList<>(2);
    List<Term> bound = List.of();

    Frame(SExpr list, List<SExpr> subterms) {
      this.list = list;
      this.subterms = subterms;
    }
  }

  public TermReader(Source source, Terms terms, Listener listener) {
    this.source = source;
    this.terms = terms;
    this.listener = listener;
    literals = new Literals(source, terms);
    sorts = new SortTable(source, literals);
    symbols = new SymbolTable(source, terms, literals);
    datatypes = new Datatypes(source, terms, sorts, symbols);
  }

  /** A reader that knows a system's current state, inputs and rigid symbols. */
  public static TermReader over(TransitionSystem system, Source source, Listener listener) {
    return over(system.terms(), system.symbols(), source, listener);
  }

  /** A reader that knows these symbols and their sorts. */
  public static TermReader over(
      Terms terms, Collection<Term> known, Source source, Listener listener) {
    return over(terms, Vocabulary.of(known), source, listener);
  }

  public static TermReader over(Terms terms, Vocabulary known, Source source, Listener listener) {
    TermReader reader = new TermReader(source, terms, listener);
    reader.symbols.inherit(known.symbols());
    known.sorts().forEach(reader.datatypes::know);
    return reader;
  }

  public SortTable sorts() {
    return sorts;
  }

  public Datatypes datatypes() {
    return datatypes;
  }

  public SymbolTable symbols() {
    return symbols;
  }

  /** From now on, asks what {@code /} between integers means. */
  public void divideWith(IntegerSlash meaning) {
    slash = meaning;
  }

  /** From now on, keeps what {@link Parsed#mentions} needs. */
  public void keepMentions() {
    keepMentions = true;
  }

  /** {@code (define-fun name (parameters) sort body)} or {@code (define-const name sort body)}. */
  public void define(SExpr command) throws InputException {
    boolean constant = command.head().equals("define-const");
    if (command.size() != (constant ? 4 : 5) || !command.get(1).isSymbol()) {
      throw source.error(command.offset(), "expected (define-fun NAME (PARAMETERS) SORT TERM)");
    }
    List<Term> parameters = constant ? List.of() : bindVariables(command.get(2));
    Sort sort = sorts.read(command.get(command.size() - 2));
    SExpr text = command.get(command.size() - 1);
    Parsed body = parse(text);
    if (!constant) {
      unbind(command.get(2));
    }
    symbols.define(
        command.get(1), parameters, made(symbols.expect(text, body.term(), sort), List.of(body)));
  }

  /** Reads a term of the wanted sort. */
  public Term read(SExpr text, Sort wanted) throws InputException {
    datatypes.know(wanted);
    return symbols.expect(text, parse(text).term(), wanted);
  }

  /** Reads the source as a single term of the wanted sort. */
  public Term readWhole(Sort wanted) throws InputException {
    return read(whole(), wanted);
  }

  /** Reads the source as a single formula, or as a member of an enumeration. */
  public Term readCondition() throws InputException {
    SExpr text = whole();
    Term term = parse(text).term();
    return term.sort() instanceof Sort.Enumeration ? term : symbols.expect(text, term, Sort.BOOL);
  }

  private SExpr whole() throws InputException {
    SExprReader reader = new SExprReader(source);
    SExpr text = reader.next();
    if (text == null || reader.next() != null) {
      throw source.error(0, "expected exactly one term");
    }
    return text;
  }

  private Parsed parse(SExpr root) throws InputException {
    Deque<Frame> stack = new ArrayDeque<>(List.of(new Frame(root, List.of(root))));
    SExpr at = root;
    try {
      while (true) {
        Frame frame = stack.element();
        int next = frame.results.size();
        if (next < frame.subterms.size()) {
          at = frame.subterms.get(next);
          if (stack.size() > 1
              && next == frame.subterms.size() - 1
              && frame.list.head().equals("let")) {
            bindValues(frame);
          }
          if (at.head().equals("root-obj") && symbols.lookUp("root-obj") == null) {
            frame.results.add(new Parsed(terms.real(RootObjects.read(source, literals, at))));
          } else if (at.isList() && !at.head().equals("_") && !at.head().equals("as")) {
            stack.push(open(at));
          } else {
            frame.results.add(leaf(at));
          }
        } else if (stack.size() == 1) {
          return frame.results.get(0);
        } else {
          at = stack.pop().list;
          stack.element().results.add(close(frame));
        }
      }
    } catch (SortException e) {
      throw source.error(at.offset(), String.valueOf(e.getMessage()));
    }
  }

  private Parsed leaf(SExpr text) throws InputException {
    if (text.head().equals("as")) {
      require(text.size() == 3 && text.get(1).isSymbol(), text, "(as NAME SORT)");
      Sort sort = sorts.read(text.get(2));
      if (text.get(1).text().startsWith("@") && sort instanceof Sort.Uninterpreted) {
        symbols.abstractValue(text.get(1), sort);
      }
      Parsed named = leaf(text.get(1));
      return made(symbols.expect(text, named.term(), sort), List.of(named));
    }
    Deque<Parsed> local = text.isSymbol() ? locals.get(text.text()) : null;
    if (local != null && !local.isEmpty()) {
      return local.element();
    }
    return switch (text.kind()) {
      case SYMBOL, QUOTED -> parsed(symbols.apply(text, List.of(), List.of()), text, List.of());
      case NUMBER -> new Parsed(literals.number(text));
      case BITS -> new Parsed(literals.bits(text));
      case LIST -> new Parsed(literals.indexedWord(text));
      case KEYWORD, STRING ->
          throw source.error(text.offset(), "expected a term, found " + Source.quote(text.text()));
    };
  }

  private Frame open(SExpr list) throws InputException {
    switch (list.head()) {
      case "let" -> {
        require(list.size() == 3, list, "(let (BINDINGS) TERM)");
        List<SExpr> subterms = new ArrayList<>();
        pairs(list.get(1)).forEach(binding -> subterms.add(binding.get(1)));
        subterms.add(list.get(2));
        return new Frame(list, subterms);
      }
      case "forall", "exists", "lambda" -> {
        require(
            list.size() == 3 && list.get(1).size() > 0,
            list,
            "(" + list.head() + " (VARIABLES) TERM)");
        binders += list.head().equals("lambda") ? list.get(1).size() : 1;
        if (binders > Limits.BINDER_NESTING) {
          throw source.error(
              list.offset(),
              "quantifiers are nested deeper than the limit of " + Limits.BINDER_NESTING);
        }
        Frame frame = new Frame(list, List.of(list.get(2)));
        frame.bound = bindVariables(list.get(1));
        return frame;
      }
      case "!" -> {
        require(list.size() >= 2, list, "(! TERM ATTRIBUTES)");
        return new Frame(list, List.of(list.get(1)));
      }
      default -> {
        if (list.head().equals("match") && symbols.lookUp("match") == null) {
          return open(datatypes.withoutPatterns(list));
        }
        require(list.size() > 0, list, "a term, not ()");
        return new Frame(list, list.items().subList(1, list.size()));
      }
    }
  }

  private Parsed close(Frame frame) throws InputException {
    SExpr list = frame.list;
    switch (list.head()) {
      case "let" -> {
        unbind(list.get(1));
        return frame.results.get(frame.results.size() - 1);
      }
      case "forall", "exists", "lambda" -> {
        unbind(list.get(1));
        binders -= list.head().equals("lambda") ? frame.bound.size() : 1;
        return made(binder(list, frame.bound, frame.results.get(0).term()), frame.results);
      }
      case "!" -> {
        for (int i = 2; i < list.size(); i++) {
          SExpr keyword = list.get(i);
          require(keyword.kind() == SExpr.Kind.KEYWORD, keyword, "an attribute such as :init");
          boolean valued = i + 1 < list.size() && list.get(i + 1).kind() != SExpr.Kind.KEYWORD;
          SExpr value = valued ? list.get(++i) : null;
          if (keyword.text().equals(":named") && value != null && value.isSymbol()) {
            symbols.name(value, frame.results.get(0));
          }
          listener.annotated(new Annotation(keyword, value, frame.results.get(0)));
        }
        return frame.results.get(0);
      }
      default -> {
        List<Term> args = new ArrayList<>(frame.results.size());
        frame.results.forEach(result -> args.add(result.term()));
        SExpr head = list.get(0);
        if (slash != null && head.text().equals("/") && slash.isDiv(list, args)) {
          return made(
              new Operators(terms).apply("div", List.of(), args).orElseThrow(), frame.results);
        }
        return parsed(
            application(head, args),
            head.size() == 3 && head.head().equals("as") ? head.get(1) : head,
            frame.results);
      }
    }
  }

  private Term binder(SExpr list, List<Term> variables, Term body) throws InputException {
    String kind = list.head();
    if (!kind.equals("lambda")) {
      List<Term> operands = new ArrayList<>(variables);
      operands.add(body);
      return terms.apply(kind.equals("forall") ? Op.FORALL : Op.EXISTS, operands);
    }
    Term array = body;
    for (int i = variables.size() - 1; i >= 0; i--) {
      array = terms.apply(Op.LAMBDA, variables.get(i), array);
      sorts.encodable(list, array.sort());
    }
    return array;
  }

  private Term application(SExpr head, List<Term> args) throws InputException {
    Optional<Term> ofDatatype = datatypes.exist() ? datatypes.apply(head, args) : Optional.empty();
    if (ofDatatype.isPresent()) {
      return ofDatatype.get();
    } else if (head.isSymbol()) {
      return symbols.apply(head, List.of(), args);
    } else if (head.head().equals("_")
        && head.size() == 3
        && head.get(1).text().equals("divisible")) {
      // The one index that is a number of the model, and so of any size.
      Term divisor = literals.number(head.get(2));
      require(divisor.value().signum() > 0, head.get(2), "a divisor above 0");
      require(args.size() == 1, head, "one operand for divisible");
      return terms.eq(terms.apply(Op.MOD, args.get(0), divisor), terms.integer(0));
    } else if (head.head().equals("_") && head.size() > 2) {
      List<Integer> indices = new ArrayList<>();
      for (SExpr index : head.items().subList(2, head.size())) {
        indices.add(literals.index(index));
      }
      return symbols.apply(head.get(1), indices, args);
    }
    require(head.head().equals("as") && head.size() == 3, head, "the name of a function");
    Sort sort = sorts.read(head.get(2));
    if (head.get(1).text().equals("const")
        && sort instanceof Sort.Array array
        && args.size() == 1) {
      return terms.constArray(array, symbols.expect(head, args.get(0), array.element()));
    }
    return symbols.expect(head, symbols.apply(head.get(1), List.of(), args), sort);
  }

  private Parsed parsed(Term term, SExpr symbol, List<Parsed> operands) {
    SymbolTable.Entry entry = keepMentions ? symbols.lookUp(symbol.text()) : null;
    return made(
        term,
        entry == null
            ? operands
            : Stream.concat(Stream.of(entry.body()), operands.stream()).toList());
  }

  private Parsed made(Term term, List<Parsed> parts) {
    return new Parsed(term, keepMentions ? parts : List.of());
  }

  private List<SExpr> pairs(SExpr list) throws InputException {
    require(list.isList(), list, "a list of (NAME ...) pairs");
    for (SExpr pair : list.items()) {
      require(pair.size() == 2 && pair.get(0).isSymbol(), pair, "a (NAME ...) pair");
    }
    return list.items();
  }

  private void bindValues(Frame let) {
    for (int i = 0; i < let.results.size(); i++) {
      bind(let.list.get(1).get(i), let.results.get(i));
    }
  }

  private List<Term> bindVariables(SExpr declarations) throws InputException {
    List<Term> variables = new ArrayList<>();
    for (SExpr pair : pairs(declarations)) {
      Term variable = terms.bound(pair.get(0).text(), sorts.read(pair.get(1)));
      variables.add(variable);
      bind(pair, new Parsed(variable));
    }
    return variables;
  }

  private void bind(SExpr pair, Parsed value) {
    locals.computeIfAbsent(pair.get(0).text(), name -> new ArrayDeque<>(1)).push(value);
  }

  private void unbind(SExpr pairs) {
    pairs.items().forEach(pair -> Objects.requireNonNull(locals.get(pair.get(0).text())).pop());
  }

  private void require(boolean condition, SExpr where, String expected) throws InputException {
    if (!condition) {
      throw source.error(where.offset(), "expected " + expected);
    }
  }
}
