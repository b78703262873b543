package dev.invstream.format.btor2;

import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.format.smt.SExprReader;

/** The words of one line, read from left to right. */
final class Btor2Line {
  private final Source source;
  private final int end;
  private int at;
  private int wordStart;

  Btor2Line(Source source, int start, int end) {
    this.source = source;
    this.at = start;
    this.end = end;
  }

  /** The next word, or the empty string at a comment or the end of the line. */
  String optionalWord() {
    String text = source.text();
    while (at < end && SExprReader.isSpace(text.charAt(at))) {
      at++;
    }
    wordStart = at;
    boolean comment = at < end && text.charAt(at) == ';';
    while (!comment && at < end && !SExprReader.isSpace(text.charAt(at))) {
      at++;
    }
    return text.substring(wordStart, at);
  }

  String word(String what) throws InputException {
    String word = optionalWord();
    if (word.isEmpty()) {
      throw error("the line ends where " + what + " is expected");
    }
    return word;
  }

  int number(String what) throws InputException {
    String word = word(what);
    try {
      return Integer.parseInt(word);
    } catch (NumberFormatException e) {
      throw error("expected " + what + ", found " + Source.quote(word));
    }
  }

  /** An error at the word that was read last. */
  InputException error(String cause) {
    return source.error(wordStart, cause);
  }
}
