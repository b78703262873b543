package dev.invstream.solver;

import dev.invstream.term.Term;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Writes a solver's queries as an SMT-LIB script that any solver can replay. Each query is appended
 * in one write when it has been answered, so the file is a whole script at every moment.
 */
public final class DumpingSolver extends ForwardingSolver {
  private final Path file;
  private final Script script = new Script();
  private final List<String> pending = new ArrayList<>(List.of("(set-logic ALL)"));

  public DumpingSolver(Solver inner, Path file) {
    super(inner);
    this.file = file;
  }

  @Override
  public void add(Term formula) {
    pending.addAll(script.declarations(List.of(formula)));
    pending.add("(assert " + script.text(formula) + ")");
    super.add(formula);
  }

  @Override
  public Scope push() {
    script.push();
    pending.add("(push 1)");
    Scope inner = super.push();
    return () -> {
      script.pop();
      pending.add("(pop 1)");
      inner.close();
    };
  }

  @Override
  public Answer check(List<Term> assumptions, long limitMillis) {
    Answer answer = super.check(assumptions, limitMillis);
    pending.addAll(script.declarations(assumptions));
    pending.add("; answered " + answer.name().toLowerCase(Locale.ROOT));
    pending.add("(push 1)");
    assumptions.forEach(assumption -> pending.add("(assert " + script.text(assumption) + ")"));
    pending.add("(check-sat)\n(pop 1)\n");
    try {
      Files.writeString(
          file, String.join("\n", pending), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
    }
    pending.clear();
    return answer;
  }
}
