package dev.invstream.format.btor2;

import dev.invstream.format.Design;
import dev.invstream.format.InputException;
import dev.invstream.format.Limits;
import dev.invstream.format.Names;
import dev.invstream.format.Source;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.SmtText;
import dev.invstream.term.Sort;
import dev.invstream.term.SortException;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads BTOR2, keeping the order of states and inputs, which witnesses go by. */
public final class Btor2Reader {
  private final Source source;
  private final Terms terms = new Terms();
  private final Btor2Operators operators = new Btor2Operators(terms);
  private final Names names = new Names();
  private final Map<String, String> aliases = new HashMap<>();
  private final Set<Integer> ids = new HashSet<>();
  private final Map<Integer, Sort> sorts = new HashMap<>();
  private final Map<Integer, Term> nodes = new HashMap<>();
  private final Map<Term, StateVariable> state = new LinkedHashMap<>();
  private final List<Term> inputs = new ArrayList<>();
  private final Map<Term, Term> init = new LinkedHashMap<>();
  private final Map<Term, Term> next = new LinkedHashMap<>();
  private final List<Term> constraints = new ArrayList<>();
  private final List<Term> fairness = new ArrayList<>();
  private final List<List<Term>> justice = new ArrayList<>();
  private final List<Property> properties = new ArrayList<>();
  private final Map<Term, String> symbols = new HashMap<>();
  private final Map<String, String> labels = new HashMap<>();

  private Btor2Reader(Source source) {
    this.source = source;
  }

  public static Design read(Source source) throws InputException {
    Btor2Reader reader = new Btor2Reader(source);
    reader.lines().forEach(reader::noteAlias);
    for (Btor2Line line : reader.lines()) {
      try {
        reader.read(line);
      } catch (SortException e) {
        throw line.error(String.valueOf(e.getMessage()));
      }
    }
    return reader.design();
  }

  private List<Btor2Line> lines() {
    String text = source.text();
    List<Btor2Line> lines = new ArrayList<>();
    for (int start = 0; start < text.length(); ) {
      int end = text.indexOf('\n', start);
      end = end < 0 ? text.length() : end;
      lines.add(new Btor2Line(source, start, end));
      start = end + 1;
    }
    return lines;
  }

  /** Yosys names some registers only through an output or an extension by no bits. */
  private void noteAlias(Btor2Line line) {
    line.optionalWord();
    String tag = line.optionalWord();
    if (tag.equals("uext")) {
      line.optionalWord();
    }
    String id = line.optionalWord();
    if (tag.equals("output") || (tag.equals("uext") && line.optionalWord().equals("0"))) {
      aliases.merge(id, line.optionalWord(), (first, second) -> first.isEmpty() ? second : first);
    }
  }

  private void read(Btor2Line line) throws InputException {
    String first = line.optionalWord();
    if (first.isEmpty()) {
      return;
    }
    int id =
        first.length() <= 9 && first.chars().allMatch(c -> c >= '0' && c <= '9')
            ? Integer.parseInt(first)
            : 0;
    if (id == 0 || !ids.add(id)) {
      throw line.error(
          id == 0
              ? "expected the line's id, found " + Source.quote(first)
              : "id " + id + " is already defined");
    }
    String tag = line.word("a keyword");
    switch (tag) {
      case "sort" -> sorts.put(id, newSort(line));
      case "input", "state" -> nodes.put(id, variable(id, tag, line));
      case "init", "next" -> assign(tag, line);
      case "bad" -> {
        String property = Integer.toString(properties.size());
        properties.add(new Property.Invariant(property, terms.not(condition(line))));
        label(property, line);
      }
      case "constraint" -> constraints.add(condition(line));
      case "fair" -> fairness.add(condition(line));
      case "output" -> node(line);
      case "justice" -> {
        List<Term> conditions = new ArrayList<>();
        for (int i = line.number("a count"); i > 0; i--) {
          conditions.add(condition(line));
        }
        label("j" + justice.size(), line);
        justice.add(conditions);
      }
      case "zero", "one", "ones", "const", "constd", "consth" -> nodes.put(id, constant(tag, line));
      default -> nodes.put(id, operation(tag, line));
    }
  }

  private void label(String property, Btor2Line line) {
    String symbol = line.optionalWord();
    if (!symbol.isEmpty()) {
      labels.put(property, symbol);
    }
  }

  private Sort newSort(Btor2Line line) throws InputException {
    String kind = line.word("bitvec or array");
    if (kind.equals("array")) {
      Sort array = new Sort.Array(sort(line), sort(line));
      if (SmtText.of(array).chars().filter(c -> c == '(').count() > Limits.SORT_SIZE) {
        throw line.error("this sort has more parts than the limit of " + Limits.SORT_SIZE);
      }
      return array;
    } else if (!kind.equals("bitvec")) {
      throw line.error("expected bitvec or array, found " + Source.quote(kind));
    }
    int width = line.number("a width");
    if (width < 1 || width > Limits.BIT_WIDTH) {
      throw line.error(
          "a width of " + width + " bits is outside the limits of 1 to " + Limits.BIT_WIDTH);
    }
    return new Sort.BitVec(width);
  }

  private Sort sort(Btor2Line line) throws InputException {
    int id = line.number("the id of a sort");
    Sort sort = sorts.get(id);
    if (sort == null) {
      throw line.error("id " + id + " is not a sort defined before this line");
    }
    return sort;
  }

  private Term node(Btor2Line line) throws InputException {
    int id = line.number("the id of a node");
    Term node = nodes.get(Math.abs(id));
    if (node == null) {
      throw line.error("id " + id + " is not a node defined before this line");
    }
    return id < 0 ? operators.not(node) : node;
  }

  private Term condition(Btor2Line line) throws InputException {
    return expect(line, node(line), new Sort.BitVec(1));
  }

  private Term expect(Btor2Line line, Term node, Sort sort) throws InputException {
    Sort found = node.sort().isBool() ? new Sort.BitVec(1) : node.sort();
    if (!found.equals(sort)) {
      throw line.error("expected sort " + SmtText.of(sort) + ", found " + SmtText.of(found));
    }
    return node;
  }

  private Term variable(int id, String tag, Btor2Line line) throws InputException {
    Sort declared = sort(line);
    Sort sort = declared.equals(new Sort.BitVec(1)) ? Sort.BOOL : declared;
    String given = line.optionalWord();
    String wanted = given.isEmpty() ? aliases.getOrDefault(Integer.toString(id), "") : given;
    Term variable = terms.var(names.claim(wanted.isEmpty() ? tag + id : wanted), sort);
    if (!wanted.isEmpty()) {
      symbols.put(variable, wanted);
    }
    if (tag.equals("input")) {
      inputs.add(variable);
    } else {
      state.put(variable, new StateVariable(variable, terms.var(variable.name() + "|next", sort)));
    }
    return variable;
  }

  private void assign(String tag, Btor2Line line) throws InputException {
    Sort sort = sort(line);
    Term variable = expect(line, node(line), sort);
    StateVariable pair = state.get(variable);
    if (pair == null) {
      throw line.error("the first operand of " + tag + " must be a state");
    }
    boolean initial = tag.equals("init");
    Term value = node(line);
    if (initial && sort instanceof Sort.Array array && !value.sort().equals(sort)) {
      value = terms.constArray(array, operators.word(value));
    }
    expect(line, value, sort);
    if ((initial ? init.put(variable, value) : next.put(variable, terms.eq(pair.next(), value)))
        != null) {
      throw line.error(
          Source.quote(variable.name())
              + " already has "
              + (initial ? "an init" : "a next")
              + " line");
    }
  }

  private Term constant(String tag, Btor2Line line) throws InputException {
    if (!(sort(line) instanceof Sort.BitVec sort)) {
      throw line.error("a constant must be a bit-vector");
    }
    BigInteger value = BigInteger.valueOf(tag.equals("one") ? 1 : tag.equals("ones") ? -1 : 0);
    if (tag.startsWith("const")) {
      String digits = line.word("a number");
      int radix = tag.equals("const") ? 2 : tag.equals("constd") ? 10 : 16;
      try {
        value = digits.length() <= Limits.BIT_WIDTH ? new BigInteger(digits, radix) : null;
      } catch (NumberFormatException e) {
        throw line.error("expected a number in base " + radix + ", found " + Source.quote(digits));
      }
      if (value == null
          || value.bitLength() > sort.width()
          || (radix != 10 && value.signum() < 0)
          || (radix == 2 && digits.length() != sort.width())) {
        throw line.error("this number does not fit a width of " + sort.width());
      }
    }
    return operators.node(terms.word(value, sort.width()));
  }

  private Term operation(String tag, Btor2Line line) throws InputException {
    if (Btor2Operators.operands(tag) == 0) {
      throw line.error("unknown keyword " + Source.quote(tag));
    }
    Sort sort = sort(line);
    List<Term> args = new ArrayList<>();
    while (args.size() < Btor2Operators.operands(tag)) {
      args.add(node(line));
    }
    List<Integer> indices = new ArrayList<>();
    while (indices.size() < Btor2Operators.indices(tag)) {
      indices.add(line.number("an index"));
      if (indices.get(indices.size() - 1) > Limits.BIT_WIDTH) {
        throw line.error("this index is above the limit of " + Limits.BIT_WIDTH);
      }
    }
    return expect(line, operators.apply(tag, indices, args), sort);
  }

  private Design design() {
    properties.addAll(Property.justice(justice, fairness));
    TransitionSystem system =
        new TransitionSystem(
            terms,
            List.copyOf(state.values()),
            inputs,
            terms.and(
                init.entrySet().stream().map(e -> terms.eq(e.getKey(), e.getValue())).toList()),
            terms.and(next.values()),
            terms.and(constraints),
            properties,
            List.of());
    return new Btor2Design(
        system,
        Map.copyOf(init),
        Set.copyOf(next.keySet()),
        Map.copyOf(symbols),
        Map.copyOf(labels),
        operators.rotationsAreShort());
  }
}
