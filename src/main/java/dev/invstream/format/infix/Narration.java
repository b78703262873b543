package dev.invstream.format.infix;

import dev.invstream.system.Scenario;
import dev.invstream.term.Op;
import dev.invstream.term.SmtText;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * A scenario in words: the elements, what is true at first, and then each action and its effect.
 */
final class Narration {
  private Narration() {}

  static List<String> lines(Scenario scenario) {
    List<String> lines = new ArrayList<>();
    scenario
        .elements()
        .forEach(
            (sort, elements) ->
                lines.add(Infix.printable(SmtText.of(sort)) + " = {" + list(elements) + "}"));
    lines.add("step 0: atoms that are not listed are false");
    List<Term> first = scenario.states().get(0);
    first.stream().filter(fact -> fact.op() != Op.NOT).forEach(fact -> lines.add(fact(fact)));

    for (int step = 1; step < scenario.states().size(); step++) {
      lines.add("step " + step + ": " + action(scenario.moves().get(step - 1)));
      Set<Term> before = new HashSet<>(scenario.states().get(step - 1));
      scenario.states().get(step).stream()
          .filter(fact -> !before.contains(fact))
          .forEach(fact -> lines.add(fact(fact)));
    }
    return lines;
  }

  private static String fact(Term fact) {
    return "  " + Infix.of(fact);
  }

  private static String list(List<Term> elements) {
    return elements.stream().map(Infix::of).collect(Collectors.joining(", "));
  }

  private static String action(Scenario.Move move) {
    StringJoiner arguments = new StringJoiner(", ", "(", ")").setEmptyValue("");
    move.arguments()
        .forEach((name, value) -> arguments.add(Infix.hint(name) + " = " + Infix.of(value)));
    return (move.name().isEmpty() ? "move" : Infix.printable(move.name())) + arguments;
  }
}
