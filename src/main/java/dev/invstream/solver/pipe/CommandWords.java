package dev.invstream.solver.pipe;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Between a command line and its words, with a shell's quotes and backslashes. */
public final class CommandWords {
  private CommandWords() {}

  /** The words of a line. Throws IllegalArgumentException if it is empty or a quote stays open. */
  public static List<String> split(String line) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    boolean started = false;
    char quote = 0;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quote == 0 && Character.isWhitespace(c)) {
        if (started) {
          words.add(word.toString());
        }
        word.setLength(0);
        started = false;
        continue;
      }
      started = true;
      if (c == quote || (quote == 0 && (c == '\'' || c == '"'))) {
        quote = c == quote ? 0 : c;
      } else {
        word.append(c == '\\' && quote != '\'' && i + 1 < line.length() ? line.charAt(++i) : c);
      }
    }
    if (started) {
      words.add(word.toString());
    }
    if (quote != 0 || words.isEmpty()) {
      throw new IllegalArgumentException(
          quote != 0 ? "a quote is not closed" : "the command is empty");
    }
    return words;
  }

  /** A line from which a POSIX shell reads exactly these words. */
  public static String join(List<String> words) {
    return words.stream()
        .map(word -> "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
