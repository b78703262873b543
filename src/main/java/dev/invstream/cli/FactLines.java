package dev.invstream.cli;

import dev.invstream.analysis.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Facts as indented text, under their locations and conditions. */
final class FactLines {
  private static final String INDENT = "  ";

  private static final int WIDTH = 120;

  private FactLines() {}

  static List<String> of(List<Event.Facts> groups) {
    List<String> lines = new ArrayList<>();
    String location = "";
    for (Event.Facts group : groups) {
      boolean unreachable = group.facts().equals(List.of("false"));
      if (unreachable && group.condition().isEmpty() && !group.location().isEmpty()) {
        lines.add("at " + group.location() + ": unreachable");
        continue;
      } else if (!group.location().equals(location)) {
        location = group.location();
        lines.add("at " + location + ":");
      }
      String indent = location.isEmpty() ? "" : INDENT;
      String condition = "if " + group.condition() + ":";
      List<String> facts = unreachable ? List.of("unreachable") : group.facts();
      if (group.condition().isEmpty()) {
        facts.forEach(fact -> lines.add(indent + fact));
      } else if (facts.size() == 1) {
        lines.add(indent + condition + " " + facts.get(0));
      } else {
        lines.add(indent + condition);
        facts.forEach(fact -> lines.add(indent + INDENT + fact));
      }
    }
    return lines.stream().flatMap(FactLines::wrapped).toList();
  }

  /** A long disjunction gets a line for each case. */
  private static Stream<String> wrapped(String line) {
    return line.length() <= WIDTH
        ? Stream.of(line)
        : line.replace(
                " || ",
                "\n"
                    + " ".repeat(line.length() - line.stripLeading().length())
                    + INDENT
                    + INDENT
                    + "|| ")
            .lines();
  }
}
