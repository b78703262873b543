package dev.invstream.format.aiger;

import dev.invstream.format.InputException;
import dev.invstream.format.Limits;
import dev.invstream.format.Source;
import dev.invstream.format.smt.SExprReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Reads both forms of AIGER. With no bad states and no justice, the outputs are the bad states. */
public final class AigerReader {
  private static final int UNDEFINED = -1;
  private static final int ON_PATH = -2;

  private final Source source;
  private final String text;
  private int at;
  private int maxVariable;

  /** In the text form, from the file's variables to ours, and each gate's operands and place. */
  private final Map<Integer, Integer> numbers = new HashMap<>(Map.of(0, 0));

  private final Map<Integer, int[]> textGates = new LinkedHashMap<>();

  private final Map<Integer, String> names = new HashMap<>();
  private final Map<String, String> labels = new HashMap<>();

  /** A literal as the file has it, and where. */
  private record Use(int literal, int offset) {}

  private AigerReader(Source source, int start) {
    this.source = source;
    text = source.text();
    at = start + "aag".length();
  }

  /** Reads the file whose header is at {@code start}. */
  public static Aiger read(Source source, int start) throws InputException {
    return new AigerReader(source, start).read();
  }

  private Aiger read() throws InputException {
    int[] count = header();
    boolean binary = source.isBinary();
    for (int i = 0; i < count[1] && !binary; i++) {
      define(literal(), numbers.size());
      endLine();
    }
    List<Use> latches = new ArrayList<>();
    for (int i = 0; i < count[2]; i++) {
      if (!binary) {
        define(literal(), numbers.size());
      }
      latches.add(literal());
      latches.add(hasNumber() ? literal() : new Use(0, at));
      endLine();
    }
    List<Use> outputs = lines(count[3]);
    List<Use> bad = lines(count[5]);
    List<Use> constraints = lines(count[6]);
    List<Integer> sizes = new ArrayList<>();
    while (sizes.size() < count[7]) {
      sizes.add(number());
      endLine();
    }
    List<List<Use>> justiceUses = new ArrayList<>();
    for (int size : sizes) {
      justiceUses.add(lines(size));
    }
    List<Use> fairness = lines(count[8]);
    int[] gates = binary ? binaryGates(1 + count[1] + count[2], count[4]) : textGates(count[4]);
    List<List<Integer>> justice = new ArrayList<>();
    for (List<Use> uses : justiceUses) {
      justice.add(resolve(uses));
    }
    List<Integer> wires = resolve(latches);
    List<Aiger.Latch> resolved =
        IntStream.range(0, count[2])
            .mapToObj(i -> new Aiger.Latch(wires.get(2 * i), wires.get(2 * i + 1)))
            .toList();
    List<Integer> checkedOutputs = resolve(outputs);
    boolean outputsAreBad = bad.isEmpty() && justice.isEmpty();
    readSymbols(count, outputsAreBad);
    return new Aiger(
        count[1],
        resolved,
        gates,
        outputsAreBad ? checkedOutputs : resolve(bad),
        resolve(constraints),
        justice,
        resolve(fairness),
        names,
        labels);
  }

  /** M I L O A B C J F. */
  private int[] header() throws InputException {
    int start = at;
    int[] count = new int[9];
    for (int i = 0; i < count.length && (i < 5 || hasNumber()); i++) {
      count[i] = number();
      int limit = i == 1 && source.isBinary() ? Limits.AIGER_INPUTS : Limits.AIGER_COUNT;
      if (count[i] > limit) {
        throw source.error(at - 1, "this count is above the limit of " + limit);
      }
    }
    endLine();
    maxVariable = count[0];
    int defined = count[1] + count[2] + count[4];
    if (source.isBinary() ? defined != maxVariable : defined > maxVariable) {
      throw source.error(
          start,
          "the header's maximal variable is "
              + maxVariable
              + ", but it counts "
              + defined
              + " inputs, latches and gates");
    } else if (2L * count[4] > text.length()) {
      throw source.error(
          start, "the header counts more gates than the file has room for; it may be truncated");
    }
    return count;
  }

  private int[] binaryGates(int first, int count) throws InputException {
    int[] gates = new int[2 * count];
    for (int i = 0; i < count; i++) {
      int output = 2 * (first + i);
      gates[2 * i] = output - delta();
      gates[2 * i + 1] = gates[2 * i] - delta();
      if (gates[2 * i] == output || gates[2 * i] < 0 || gates[2 * i + 1] < 0) {
        throw source.error(at, "gate " + output + " has an operand that does not come before it");
      }
    }
    return gates;
  }

  private int delta() throws InputException {
    int value = 0;
    for (int shift = 0; shift < 28; shift += 7) {
      requireMore();
      char c = text.charAt(at++);
      value |= (c & 0x7f) << shift;
      if (c < 0x80) {
        return value;
      }
    }
    throw source.error(at, "a gate's operand is out of range");
  }

  private int[] textGates(int count) throws InputException {
    int first = numbers.size();
    for (int i = 0; i < count; i++) {
      Use output = literal();
      define(output, UNDEFINED);
      textGates.put(
          output.literal() / 2,
          new int[] {literal().literal(), literal().literal(), output.offset()});
      endLine();
    }
    int[] gates = new int[2 * count];
    int placed = 0;
    Deque<Integer> stack = new ArrayDeque<>(textGates.keySet());
    while (!stack.isEmpty()) {
      int variable = stack.element();
      int[] gate = Objects.requireNonNull(textGates.get(variable));
      if (number(variable, gate[2]) >= 0) {
        stack.pop();
        continue;
      }
      numbers.put(variable, ON_PATH);
      int waiting = number(gate[0] / 2, gate[2]) < 0 ? gate[0] / 2 : gate[1] / 2;
      if (number(waiting, gate[2]) == ON_PATH) {
        throw source.error(gate[2], "gate " + 2 * variable + " depends on itself");
      } else if (number(waiting, gate[2]) == UNDEFINED) {
        stack.push(waiting);
      } else {
        gates[2 * placed] = resolve(new Use(gate[0], gate[2]));
        gates[2 * placed + 1] = resolve(new Use(gate[1], gate[2]));
        numbers.put(variable, first + placed++);
      }
    }
    return gates;
  }

  private void define(Use use, int number) throws InputException {
    if (use.literal() % 2 == 1 || numbers.putIfAbsent(use.literal() / 2, number) != null) {
      throw source.error(
          use.offset(),
          "literal "
              + use.literal()
              + " cannot be defined: it is negated, constant or already defined");
    }
  }

  private List<Integer> resolve(List<Use> uses) throws InputException {
    List<Integer> literals = new ArrayList<>();
    for (Use use : uses) {
      literals.add(resolve(use));
    }
    return literals;
  }

  private int resolve(Use use) throws InputException {
    return source.isBinary()
        ? use.literal()
        : 2 * number(use.literal() / 2, use.offset()) + use.literal() % 2;
  }

  private void readSymbols(int[] count, boolean outputsAreBad) throws InputException {
    while (at < text.length()) {
      int end = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
      char kind = text.charAt(at++);
      boolean numbered = at < end && Character.isDigit(text.charAt(at));
      if ((kind == 'c' && !numbered)
          || text.substring(at - 1, end).chars().allMatch(c -> SExprReader.isSpace((char) c))) {
        at = kind == 'c' ? text.length() : end + 1;
        continue;
      } else if (!numbered || "ilobcjf".indexOf(kind) < 0) {
        throw source.error(
            at - 1, "expected a symbol or a comment; does the header count all the lines?");
      }
      int position = number();
      String name = text.substring(at, end).strip();
      if (source.isBinary()) {
        name = new String(name.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
      }
      boolean exists = !name.isEmpty() && position < count["milo_bcjf".indexOf(kind)];
      if (exists && (kind == 'i' || kind == 'l')) {
        names.put(1 + position + (kind == 'l' ? count[1] : 0), name);
      } else if (exists && (kind == 'j' || kind == (outputsAreBad ? 'o' : 'b'))) {
        labels.put((kind == 'j' ? "j" : "") + position, name);
      }
      at = end + 1;
    }
  }

  private List<Use> lines(int count) throws InputException {
    List<Use> uses = new ArrayList<>();
    while (uses.size() < count) {
      uses.add(literal());
      endLine();
    }
    return uses;
  }

  private Use literal() throws InputException {
    hasNumber();
    int offset = at;
    int literal = number();
    if (literal / 2 > maxVariable) {
      throw source.error(offset, "literal " + literal + " is above the header's maximal variable");
    }
    return new Use(literal, offset);
  }

  private boolean hasNumber() {
    while (at < text.length() && text.charAt(at) != '\n' && SExprReader.isSpace(text.charAt(at))) {
      at++;
    }
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private int number(int variable, int offset) throws InputException {
    Integer number = numbers.get(variable);
    if (number == null) {
      throw source.error(offset, "literal " + 2 * variable + " is never defined");
    }
    return number;
  }

  private int number() throws InputException {
    if (!hasNumber()) {
      requireMore();
      throw source.error(at, "expected a number; the header promises more than the file has here");
    }
    long value = 0;
    for (; at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9'; at++) {
      value = Math.min(Integer.MAX_VALUE, 10 * value + text.charAt(at) - '0');
    }
    return (int) value;
  }

  private void endLine() throws InputException {
    if (hasNumber() || (at < text.length() && text.charAt(at++) != '\n')) {
      throw source.error(at, "expected the end of the line");
    }
  }

  private void requireMore() throws InputException {
    if (at >= text.length()) {
      throw source.error(
          at,
          "the file ends before all that its header promises; it may be truncated, so export or copy it again");
    }
  }
}
