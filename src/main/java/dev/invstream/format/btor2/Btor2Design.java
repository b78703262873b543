package dev.invstream.format.btor2;

import dev.invstream.format.Design;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A BTOR2 model. Its witness assigns the inputs, and the states that the model leaves free.
 *
 * @param initialized the states with an init line
 * @param driven the states with a next line
 */
record Btor2Design(TransitionSystem system, Set<Term> initialized, Set<Term> driven)
    implements Design {
  @Override
  public Format format() {
    return Format.BTOR2;
  }

  @Override
  public Optional<String> witness(Trace trace) {
    StringBuilder text =
        new StringBuilder(
            "sat\n" + (trace.loop().isPresent() ? "" : "b") + trace.property() + "\n");
    for (int step = 0; step < trace.steps().size(); step++) {
      Map<Term, Term> values = trace.steps().get(step);
      String free =
          assignments(system.current(), step == 0 ? initialized : driven, values, "#" + step);
      text.append(step == 0 || !free.isEmpty() ? "#" + step + "\n" + free : "");
      text.append("@" + step + "\n")
          .append(assignments(system.inputs(), Set.of(), values, "@" + step));
    }
    return Optional.of(text.append(".\n").toString());
  }

  private static String assignments(
      List<Term> variables, Set<Term> determined, Map<Term, Term> values, String frame) {
    StringBuilder text = new StringBuilder();
    for (int position = 0; position < variables.size(); position++) {
      Term variable = variables.get(position);
      Term value = values.get(variable);
      if (value != null && !determined.contains(variable)) {
        for (String cell : cells(value)) {
          text.append(position + " " + cell + " " + variable.name() + frame + "\n");
        }
      }
    }
    return text.toString();
  }

  /** A word's bits, or an array's default and then its other cells. The syntax has no nesting. */
  private static Deque<String> cells(Term value) {
    Deque<String> cells = new ArrayDeque<>();
    if (value.sort() instanceof Sort.Array array
        && !(array.index().isScalar() && array.element().isScalar())) {
      return cells;
    }
    Term rest = value;
    for (; rest.op() == Op.STORE; rest = rest.arg(0)) {
      cells.push("[" + bits(rest.arg(1)) + "] " + bits(rest.arg(2)));
    }
    cells.push(rest.isConst() ? bits(rest) : "[*] " + bits(rest.arg(0)));
    return cells;
  }

  static String bits(Term literal) {
    String digits = literal.unsigned().toString(2);
    return literal.sort().isBool()
        ? digits
        : "0".repeat(literal.width() - digits.length()) + digits;
  }
}
