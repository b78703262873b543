package dev.invstream.summary;

import com.google.gson.stream.JsonWriter;
import dev.invstream.format.infix.Infix;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One HTML page that loads nothing: the summary, the arrivals, and the proven region around sampled
 * states. This class writes the data, and the page's script draws it.
 */
public final class ReportPage {
  private final List<Group> groups;
  private final Map<Term, Integer> variables = new LinkedHashMap<>();

  /** The words that are shown in two's complement. */
  private final Set<Term> signed = new HashSet<>();

  private final StringWriter text = new StringWriter();
  private final JsonWriter json = new JsonWriter(text);

  /** One batch of the stream, as people write it. */
  public record Arrival(long millis, String source, List<String> formulas) {}

  private ReportPage(List<Term> symbols, List<Group> groups) {
    this.groups = groups;
    symbols.forEach(symbol -> variables.put(symbol, variables.size()));
    for (Group group : groups) {
      for (Clause clause : group.clauses) {
        for (Literal literal : clause.cases()) {
          Subject subject = group.literals.asCompared(literal).subject();
          signed.addAll(subject.signed ? subject.form.coefficients().keySet() : Set.of());
        }
      }
    }
    // Writes <, > and & as escapes, so that no name can end the script.
    json.setHtmlSafe(true);
  }

  /** {@code millis} is how long the stream ran. */
  public static String of(
      String model,
      long millis,
      List<Group> groups,
      List<Arrival> arrivals,
      SampledStates samples) {
    ReportPage page = new ReportPage(samples.symbols(), groups);
    try {
      page.json.beginObject().name("model").value(model).name("millis").value(millis);
      page.variables();
      page.groups();
      page.arrivals(arrivals);
      page.samples(samples.states());
      page.json.endObject();
      String script =
          "const data = " + page.text + ";\n" + resource("projection.js") + resource("report.js");
      return resource("report.html").replace("/*SCRIPT*/", script);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String resource(String name) throws IOException {
    try (InputStream stream = Objects.requireNonNull(ReportPage.class.getResourceAsStream(name))) {
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private void variables() throws IOException {
    json.name("variables").beginArray();
    for (Term variable : variables.keySet()) {
      boolean word = variable.sort() instanceof Sort.BitVec;
      json.beginObject().name("name").value(Infix.name(variable));
      json.name("numeric").value(word || variable.sort().isNumeric());
      json.name("whole").value(!variable.sort().isReal());
      if (word) {
        Subject subject = new Subject(Linear.summand(variable), signed.contains(variable), 0);
        json.name("range");
        range(new Literal(subject, subject.range()));
      }
      json.endObject();
    }
    json.endArray();
  }

  private void groups() throws IOException {
    Map<Literal, Integer> guards = new LinkedHashMap<>();
    json.name("groups").beginArray();
    for (Group group : groups) {
      json.beginObject().name("location").value(group.location());
      json.name("condition").value(group.condition()).name("guard").beginArray();
      for (Literal literal : group.guard) {
        json.value(guards.computeIfAbsent(literal, key -> guards.size()));
      }
      json.endArray().name("facts").beginArray();
      List<String> texts = group.facts();
      for (int i = 0; i < texts.size(); i++) {
        fact(texts.get(i), group.clauses.get(i));
      }
      json.endArray().endObject();
    }
    json.endArray().name("guards").beginArray();
    for (Literal literal : guards.keySet()) {
      range(literal);
    }
    json.endArray();
  }

  private void fact(String written, Clause clause) throws IOException {
    List<Term> summands = new ArrayList<>();
    for (Literal literal : clause.cases().isEmpty() ? clause.guard() : clause.cases()) {
      summands.addAll(literal.subject().form.coefficients().keySet());
    }
    json.beginObject().name("text").value(written).name("variables").beginArray();
    for (Term variable :
        summands.size() == 1 && summands.get(0).isVar() ? summands : Walk.variables(summands)) {
      if (variables.containsKey(variable)) {
        json.value(variables.get(variable));
      }
    }
    json.endArray();
    if (clause.cases().size() == 1) {
      json.name("range");
      range(clause.cases().get(0));
    }
    json.endObject();
  }

  /** The literal as intervals of a sum of the page's variables, or null if it is none. */
  private void range(Literal given) throws IOException {
    Literal literal = given;
    Subject subject = given.subject();
    if (subject.size == 1 && subject.signed != signed.contains(subject.first)) {
      Subject shown = new Subject(subject.form, !subject.signed, 0);
      literal = new Literal(shown, subject.reread(given.values(), shown));
      subject = shown;
    }
    Map<Term, Rational> sum = subject.form.coefficients();
    for (Term summand : sum.keySet()) {
      if (!variables.containsKey(summand) || signed.contains(summand) != subject.signed) {
        json.nullValue();
        return;
      }
    }
    json.beginObject().name("terms").beginArray();
    for (Map.Entry<Term, Rational> entry : sum.entrySet()) {
      json.beginArray().value(variables.get(entry.getKey()));
      number(entry.getValue());
      json.endArray();
    }
    json.endArray().name("intervals").beginArray();
    for (Values.Interval interval : literal.values().intervals()) {
      json.beginObject().name("low");
      number(subject.low(interval));
      json.name("high");
      number(subject.high(interval));
      if (!subject.discrete) {
        json.name("strictLow").value(literal.strictBelow(interval));
        json.name("strictHigh").value(literal.strictAbove(interval));
      }
      json.endObject();
    }
    json.endArray().endObject();
  }

  private void arrivals(List<Arrival> arrivals) throws IOException {
    json.name("arrivals").beginArray();
    for (Arrival arrival : arrivals) {
      json.beginObject().name("millis").value(arrival.millis());
      json.name("source").value(arrival.source()).name("formulas").beginArray();
      for (String formula : arrival.formulas()) {
        json.value(formula);
      }
      json.endArray().endObject();
    }
    json.endArray();
  }

  private void samples(List<UnaryOperator<Term>> states) throws IOException {
    json.name("samples").beginArray();
    for (UnaryOperator<Term> state : states) {
      json.beginArray();
      for (Term variable : variables.keySet()) {
        Term value = state.apply(variable);
        number(
            !value.isConst()
                ? null
                : signed.contains(variable) ? Rational.of(value.signed()) : value.value());
      }
      json.endArray();
    }
    json.endArray();
  }

  /** Null stands for no number, and for one that a script cannot hold. */
  private void number(@Nullable Rational number) throws IOException {
    double near =
        number == null
            ? Double.NaN
            : number.numerator().doubleValue() / number.denominator().doubleValue();
    if (!Double.isFinite(near)) {
      json.nullValue();
    } else if (near == (int) near) {
      json.value((int) near);
    } else {
      json.value(near);
    }
  }
}
