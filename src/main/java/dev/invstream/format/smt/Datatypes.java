package dev.invstream.format.smt;

import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The enumerations and records of a text: their declarations, testers and patterns. */
public final class Datatypes {
  private static final String SUPPORTED = "; only enumerations and records are supported";

  private final Source source;
  private final Terms terms;
  private final SortTable sorts;
  private final SymbolTable symbols;
  private final Map<String, Sort.Datatype> byConstructor = new HashMap<>();

  Datatypes(Source source, Terms terms, SortTable sorts, SymbolTable symbols) {
    this.source = source;
    this.terms = terms;
    this.sorts = sorts;
    this.symbols = symbols;
  }

  /** Whether the text has any. */
  public boolean exist() {
    return !byConstructor.isEmpty();
  }

  /** {@code declare-datatype}, or {@code declare-datatypes} as in SMT-LIB 2.6 or before it. */
  public void declare(SExpr command) throws InputException {
    require(
        command.size() == 3 && command.get(2).isList(),
        command,
        "expected (" + command.head() + " NAMES CONSTRUCTORS)");
    SExpr names = command.get(1);
    List<SExpr> bodies = command.get(2).items();
    if (command.head().equals("declare-datatype")) {
      declare(names, bodies);
      return;
    }
    boolean old = names.isList() && names.size() == 0;
    require(
        names.items().stream().allMatch(SExpr::isList),
        names,
        "a datatype with sort parameters" + SUPPORTED);
    require(
        old || names.size() == bodies.size(),
        command,
        "expected one list of constructors for each datatype");
    Map<SExpr, List<SExpr>> pending = new LinkedHashMap<>();
    for (int i = 0; i < bodies.size(); i++) {
      SExpr named = old ? bodies.get(i) : names.get(i);
      require(named.size() > 0, named, "expected the name of a datatype");
      require(
          old || (named.size() == 2 && named.get(1).text().equals("0")),
          named,
          "a datatype with sort parameters" + SUPPORTED);
      pending.put(
          named.get(0), old ? named.items().subList(1, named.size()) : bodies.get(i).items());
    }
    // A datatype may use one that the same command declares after it.
    while (!pending.isEmpty()) {
      Set<String> open = pending.keySet().stream().map(SExpr::text).collect(Collectors.toSet());
      List<SExpr> ready =
          pending.keySet().stream()
              .filter(name -> !uses(pending.getOrDefault(name, List.of()), open))
              .toList();
      require(
          !ready.isEmpty(), pending.keySet().iterator().next(), "a recursive datatype" + SUPPORTED);
      for (SExpr name : ready) {
        declare(name, Objects.requireNonNull(pending.remove(name)));
      }
    }
  }

  private static boolean uses(List<SExpr> constructors, Set<String> sortNames) {
    Deque<SExpr> stack = new ArrayDeque<>();
    constructors.forEach(
        constructor ->
            constructor
                .items()
                .forEach(field -> field.items().stream().skip(1).forEach(stack::push)));
    while (!stack.isEmpty()) {
      SExpr sort = stack.pop();
      if (sort.isSymbol() && sortNames.contains(sort.text())) {
        return true;
      }
      sort.items().forEach(stack::push);
    }
    return false;
  }

  private void declare(SExpr name, List<SExpr> constructors) throws InputException {
    String sortName = sorts.newName(name);
    require(!constructors.isEmpty(), name, "a datatype needs a constructor");
    require(
        !constructors.get(0).text().equals("par"),
        name,
        "a datatype with sort parameters" + SUPPORTED);
    require(!uses(constructors, Set.of(sortName)), name, "a recursive datatype" + SUPPORTED);
    Set<String> taken = new HashSet<>();
    List<String> members = new ArrayList<>();
    List<String> selectors = new ArrayList<>();
    List<Sort> fields = new ArrayList<>();
    for (SExpr constructor : constructors) {
      members.add(newSymbol(constructor.size() > 0 ? constructor.get(0) : constructor, taken));
      for (int i = 1; i < constructor.size(); i++) {
        SExpr field = constructor.get(i);
        require(
            constructors.size() == 1,
            constructor,
            "a datatype with fields and several constructors" + SUPPORTED);
        require(field.size() == 2, field, "expected (SELECTOR SORT)");
        selectors.add(newSymbol(field.get(0), taken));
        fields.add(sorts.read(field.get(1)));
      }
    }
    know(
        fields.isEmpty()
            ? new Sort.Enumeration(sortName, List.copyOf(members))
            : sorts.encodable(
                name,
                new Sort.Struct(
                    sortName, members.get(0), List.copyOf(selectors), List.copyOf(fields))));
  }

  private String newSymbol(SExpr name, Set<String> taken) throws InputException {
    require(
        name.isSymbol() && !name.text().equals("true") && !name.text().equals("false"),
        name,
        "expected a name for the constructor or selector");
    require(
        symbols.lookUp(name.text()) == null && taken.add(name.text()),
        name,
        Source.quote(name.text()) + " is already declared");
    return name.text();
  }

  /** Learns the declared sorts and datatypes in a sort, with their constructors and selectors. */
  void know(Sort sort) {
    if (sort instanceof Sort.Uninterpreted declared) {
      sorts.know(declared.name(), sort);
    } else if (sort instanceof Sort.Enumeration members && sorts.know(members.name(), sort)) {
      for (int i = 0; i < members.constructors().size(); i++) {
        byConstructor.put(members.constructors().get(i), members);
        symbols.reserve(members.constructors().get(i), terms.member(members, i));
      }
    } else if (sort instanceof Sort.Struct struct && sorts.know(struct.name(), sort)) {
      byConstructor.put(struct.constructor(), struct);
      symbols.reserve(struct.constructor(), terms.constructor(struct));
      for (int i = 0; i < struct.fields().size(); i++) {
        symbols.reserve(struct.selectors().get(i), terms.selector(struct, i));
      }
    }
    sort.parts().forEach(this::know);
  }

  /** The application of a tester or an updater, if the head is one. */
  Optional<Term> apply(SExpr head, List<Term> args) throws InputException {
    String indexed = head.head().equals("_") && head.size() == 3 ? head.get(1).text() : "";
    if (indexed.equals("is")) {
      return Optional.of(test(head, head.get(2).text(), args));
    } else if (indexed.equals("update") || indexed.equals("update-field")) {
      return Optional.of(update(head.get(2), args));
    }
    return head.text().startsWith("is-")
            && byConstructor.containsKey(head.text().substring(3))
            && symbols.lookUp(head.text()) == null
        ? Optional.of(test(head, head.text().substring(3), args))
        : Optional.empty();
  }

  private Term test(SExpr where, String constructor, List<Term> args) throws InputException {
    Sort.Datatype sort = datatypeOf(where, constructor);
    require(args.size() == 1, where, "a tester takes one argument");
    Term subject = symbols.expect(where, args.get(0), sort);
    return sort instanceof Sort.Enumeration members
        ? terms.eq(subject, terms.member(members, members.constructors().indexOf(constructor)))
        : terms.bool(true);
  }

  private Term update(SExpr selector, List<Term> args) throws InputException {
    if (args.size() != 2
        || !(args.get(0).sort() instanceof Sort.Struct struct)
        || !struct.selectors().contains(selector.text())) {
      throw source.error(
          selector.offset(), "expected a record with this field, and a value for it");
    }
    List<Term> fields = new ArrayList<>();
    for (int i = 0; i < struct.fields().size(); i++) {
      fields.add(
          struct.selectors().get(i).equals(selector.text())
              ? symbols.expect(selector, args.get(1), struct.fields().get(i))
              : terms.call(terms.selector(struct, i), args.subList(0, 1)));
    }
    return terms.call(terms.constructor(struct), fields);
  }

  private Sort.Datatype datatypeOf(SExpr where, String constructor) throws InputException {
    Sort.Datatype sort = byConstructor.get(constructor);
    if (sort == null) {
      throw source.error(where.offset(), Source.quote(constructor) + " is not a constructor");
    }
    return sort;
  }

  /** A {@code match}, spelt with {@code let}, {@code ite} and testers. */
  SExpr withoutPatterns(SExpr match) throws InputException {
    require(match.size() == 3 && match.get(2).size() > 0, match, "expected (match TERM (CASES))");
    SExpr subject = word(match, "matched|");
    List<SExpr> cases = match.get(2).items();
    Set<String> covered = new HashSet<>();
    int needed = 0;
    boolean catchesAll = false;
    SExpr result = match;
    for (int i = cases.size() - 1; i >= 0; i--) {
      SExpr each = cases.get(i);
      require(
          each.size() == 2 && (each.get(0).isSymbol() || each.get(0).size() > 0),
          each,
          "expected (PATTERN TERM)");
      SExpr pattern = each.get(0);
      SExpr name = pattern.isList() ? pattern.get(0) : pattern;
      if (!pattern.isList() && !(byConstructor.get(name.text()) instanceof Sort.Enumeration)) {
        catchesAll = true;
        result = let(each, List.of(list(each, name, subject)), each.get(1));
        continue;
      }
      Sort.Datatype sort = datatypeOf(name, name.text());
      List<String> selectors = sort instanceof Sort.Struct struct ? struct.selectors() : List.of();
      require(
          selectors.size() == Math.max(0, pattern.size() - 1),
          pattern,
          "expected a variable for each field");
      List<SExpr> bindings = new ArrayList<>();
      for (String selector : selectors) {
        bindings.add(
            list(
                each, pattern.get(bindings.size() + 1), list(each, word(each, selector), subject)));
      }
      covered.add(name.text());
      needed = sort instanceof Sort.Enumeration members ? members.constructors().size() : 1;
      SExpr body = let(each, bindings, each.get(1));
      SExpr test = list(each, list(each, word(each, "_"), word(each, "is"), name), subject);
      // The last test decides nothing. It is read all the same, to check the pattern's sort.
      result =
          i == cases.size() - 1
              ? let(each, List.of(list(each, word(each, "tested|"), test)), body)
              : list(each, word(each, "ite"), test, body, result);
    }
    require(
        catchesAll || covered.size() == needed,
        match,
        "this match does not cover every constructor");
    return let(match, List.of(list(match, subject, match.get(1))), result);
  }

  private static SExpr let(SExpr where, List<SExpr> bindings, SExpr body) {
    return list(where, word(where, "let"), list(where, bindings.toArray(SExpr[]::new)), body);
  }

  private static SExpr list(SExpr where, SExpr... items) {
    return new SExpr(SExpr.Kind.LIST, "", List.of(items), where.offset());
  }

  private static SExpr word(SExpr where, String text) {
    return new SExpr(SExpr.Kind.SYMBOL, text, List.of(), where.offset());
  }

  private void require(boolean condition, SExpr where, String cause) throws InputException {
    if (!condition) {
      throw source.error(where.offset(), cause);
    }
  }
}
