package dev.invstream.format.btor2;

import dev.invstream.format.MemoryCells;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A trace in BTOR2's witness syntax. btorsim goes by the positions in it, and Yosys by the names,
 * so it has to suit both.
 */
final class Btor2Witness {
  /** A memory that is compared whole is written cell by cell up to this width of its index. */
  private static final int MAX_LISTED_INDEX_BITS = 10;

  private final Btor2Design design;
  private final TransitionSystem system;
  private final Trace trace;
  private final MemoryCells cells;
  private final Set<Term> readLater;
  private final Map<Term, Term> memoryOfBlank = new HashMap<>();

  Btor2Witness(Btor2Design design, Trace trace) {
    this.design = design;
    this.trace = trace;
    system = design.system();
    cells = new MemoryCells(system, trace);
    List<Term> formulas = system.formulas();
    readLater = Walk.variables(formulas.subList(1, formulas.size()));
    findBlanks();
  }

  /**
   * Yosys starts a partly initialised memory by writing into a blank: a free state with no name and
   * no other use. On replay it knows only the memory. So the blank's position gets the memory's
   * name and values, which differ from its own only where it is written over.
   */
  private void findBlanks() {
    Map<Term, Integer> uses = new HashMap<>();
    Walk.subterms(List.of(system.init()))
        .forEach(term -> term.args().forEach(arg -> uses.merge(arg, 1, Integer::sum)));
    Predicate<Term> usedOnce = term -> uses.getOrDefault(term, 0) == 1;
    design
        .initial()
        .forEach(
            (memory, value) -> {
              Term blank = value;
              while (blank.op() == Op.STORE && usedOnce.test(blank)) {
                blank = blank.arg(0);
              }
              if (blank.isVar()
                  && usedOnce.test(blank)
                  && !readLater.contains(blank)
                  && !design.names().containsKey(blank)) {
                memoryOfBlank.put(blank, memory);
              }
            });
  }

  String text() {
    List<Term> state = system.current();
    Predicate<Term> freeLater =
        variable ->
            !design.driven().contains(variable)
                && (variable.sort().isScalar() || readLater.contains(variable));
    StringBuilder text = new StringBuilder("sat\n");
    text.append(trace.loop().isPresent() ? "" : "b").append(trace.property()).append('\n');
    for (int step = 0; step < trace.steps().size(); step++) {
      String free =
          step == 0
              ? assignments(state, this::startsFree, '#', 0)
                  + assignments(state, this::startsPartlyFree, '#', 0)
              : assignments(state, freeLater, '#', step);
      text.append(step == 0 || !free.isEmpty() ? "#" + step + "\n" + free : "");
      text.append("@" + step + "\n").append(assignments(system.inputs(), any -> true, '@', step));
    }
    return text.append(".\n").toString();
  }

  private boolean startsFree(Term variable) {
    return !design.initial().containsKey(variable);
  }

  /**
   * Yosys wants a partly initialised register's value. btorsim checks it against the free states.
   */
  private boolean startsPartlyFree(Term variable) {
    Term value = design.initial().get(variable);
    if (value == null || value.isConst() || !value.sort().isScalar()) {
      return false;
    }
    Set<Term> sources = Walk.variables(value);
    return sources.stream().allMatch(this::startsFree)
        && system.inputs().stream().noneMatch(sources::contains);
  }

  private String assignments(List<Term> variables, Predicate<Term> wanted, char part, int step) {
    StringBuilder text = new StringBuilder();
    for (int position = 0; position < variables.size(); position++) {
      Term variable = variables.get(position);
      Term shown = step == 0 ? memoryOfBlank.getOrDefault(variable, variable) : variable;
      Term value = trace.steps().get(step).get(shown);
      if (value != null && wanted.test(variable)) {
        String name = design.names().getOrDefault(shown, shown.name());
        for (String line : lines(value)) {
          text.append(position + " " + line + " " + name + part + step + "\n");
        }
      }
    }
    return text.toString();
  }

  /** Yosys cannot read the default {@code [*]}, so it is there only where no list would do. */
  private List<String> lines(Term value) {
    Sort sort = value.sort();
    if (!cells.isCompared(sort)) {
      return lines(value, cells.read(sort));
    } else if (isListable(sort)) {
      Sort.BitVec index = (Sort.BitVec) ((Sort.Array) sort).index();
      return lines(
          value,
          IntStream.range(0, 1 << index.width())
              .mapToObj(i -> system.terms().word(BigInteger.valueOf(i), index.width()))
              .map(word -> new MemoryCells.Cell(List.of(word))));
    }
    return withDefaults("", value);
  }

  private List<String> lines(Term value, Stream<MemoryCells.Cell> chosen) {
    return chosen
        .map(
            cell ->
                line(
                    cell.indices().stream()
                        .map(index -> "[" + bits(index) + "]")
                        .collect(Collectors.joining()),
                    cell.in(system.terms(), value)))
        .toList();
  }

  private static List<String> withDefaults(String address, Term value) {
    if (value.isConst()) {
      return List.of(line(address, value));
    }
    Deque<List<String>> parts = new ArrayDeque<>();
    Term rest = value;
    for (; rest.op() == Op.STORE; rest = rest.arg(0)) {
      if (rest.arg(1).isConst()) {
        parts.push(withDefaults(address + "[" + bits(rest.arg(1)) + "]", rest.arg(2)));
      }
    }
    parts.push(withDefaults(address + "[*]", rest.arg(0)));
    return parts.stream().flatMap(List::stream).toList();
  }

  private static String line(String address, Term literal) {
    return (address.isEmpty() ? "" : address + " ") + bits(literal);
  }

  private static boolean isListable(Sort sort) {
    return sort instanceof Sort.Array array
        && array.element().isScalar()
        && array.index() instanceof Sort.BitVec index
        && index.width() <= MAX_LISTED_INDEX_BITS;
  }

  static String bits(Term literal) {
    String digits = literal.unsigned().toString(2);
    return literal.sort().isBool()
        ? digits
        : "0".repeat(literal.width() - digits.length()) + digits;
  }
}
