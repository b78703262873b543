package dev.invstream.format.smt;

import dev.invstream.format.InputException;
import dev.invstream.format.Limits;
import dev.invstream.format.Source;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one top-level s-expression at a time, without recursion. */
public final class SExprReader {
  /** What to say of a file that was captured from a terminal. */
  public static final String COLOUR_CODES =
      "the text has a terminal's colour codes in it; export it again without colour";

  private final Source source;
  private final String text;
  private int at;

  /** Words seen lately, by hash, so that a long term does not hold a copy for each occurrence. */
  private final @Nullable String[] recent = new String[64];

  private record Open(int offset, int firstItem) {}

  public SExprReader(Source source) {
    this.source = source;
    this.text = source.text();
  }

  /** Includes what editors leave behind: no-break spaces, byte-order marks, an end-of-file mark. */
  public static boolean isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == '\u00a0' || c == '\uFEFF' || c == 0x1a;
  }

  /** The next expression, or null at the end of the text. */
  public @Nullable SExpr next() throws InputException {
    Deque<Open> open = new ArrayDeque<>();
    List<SExpr> items = new ArrayList<>();
    while (hasMore()) {
      char c = text.charAt(at);
      if (c == '(') {
        if (open.size() == Limits.NESTING) {
          throw source.error(at, "nested deeper than the limit of " + Limits.NESTING);
        }
        open.push(new Open(at++, items.size()));
        continue;
      }
      if (c == ')' && open.isEmpty()) {
        throw source.error(at, "this ')' closes nothing");
      }
      SExpr done = c == ')' ? close(open.pop(), items) : atom(c);
      if (open.isEmpty()) {
        return done;
      }
      items.add(done);
    }
    if (!open.isEmpty()) {
      throw source.error(
          open.getLast().offset(),
          "the file ends before this '(' is closed; it may be truncated, so export or copy it again");
    }
    return null;
  }

  private SExpr close(Open list, List<SExpr> items) {
    at++;
    SExpr[] own = new SExpr[items.size() - list.firstItem()];
    for (int i = own.length - 1; i >= 0; i--) {
      own[i] = items.remove(items.size() - 1);
    }
    return new SExpr(SExpr.Kind.LIST, "", List.of(own), list.offset());
  }

  /** Skips space and comments, and says whether anything is left. */
  public boolean hasMore() {
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == ';') {
        int end = text.indexOf('\n', at);
        at = end < 0 ? text.length() : end;
      } else if (isSpace(c)) {
        at++;
      } else {
        return true;
      }
    }
    return false;
  }

  private SExpr atom(char first) throws InputException {
    int start = at;
    if (first == '|' || first == '"') {
      int end = text.indexOf(first, start + 1);
      while (first == '"' && end >= 0 && text.startsWith("\"", end + 1)) {
        end = text.indexOf(first, end + 2);
      }
      if (end < 0) {
        throw source.error(
            start,
            "the file ends before this "
                + first
                + " is closed; it may be truncated, so export or copy it again");
      }
      at = end + 1;
      return new SExpr(
          first == '|' ? SExpr.Kind.QUOTED : SExpr.Kind.STRING,
          text.substring(start + 1, end),
          List.of(),
          start);
    }
    int hash = 0;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (ends(c)) {
        break;
      } else if (c < ' ') {
        throw source.error(
            at,
            text.startsWith("\033[", at)
                ? COLOUR_CODES
                : "control character " + (int) c + " in the text");
      }
      hash = 31 * hash + c;
    }
    String word = recent[hash & (recent.length - 1)];
    if (word == null
        || word.hashCode() != hash
        || word.length() != at - start
        || !text.startsWith(word, start)) {
      word = text.substring(start, at);
      recent[hash & (recent.length - 1)] = word;
    }
    SExpr.Kind kind =
        first == ':'
            ? SExpr.Kind.KEYWORD
            : first >= '0' && first <= '9'
                ? SExpr.Kind.NUMBER
                : word.startsWith("#b") || word.startsWith("#x")
                    ? SExpr.Kind.BITS
                    : SExpr.Kind.SYMBOL;
    return new SExpr(kind, word, List.of(), start);
  }

  private static boolean ends(char c) {
    return c == '(' || c == ')' || c == ';' || c == '|' || c == '"' || isSpace(c);
  }
}
