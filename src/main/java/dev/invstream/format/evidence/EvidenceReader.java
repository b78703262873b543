package dev.invstream.format.evidence;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.format.smt.SExpr;
import dev.invstream.format.smt.SExprReader;
import dev.invstream.format.smt.TermReader;
import dev.invstream.system.Certificate;
import dev.invstream.system.Evidence;
import dev.invstream.system.InvariantStream;
import dev.invstream.system.Monitor;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a certificate, a trace or a stream, told apart by content, against a system's symbols. */
public final class EvidenceReader {
  private final TransitionSystem system;
  private final Source source;

  private EvidenceReader(TransitionSystem system, Source source) {
    this.system = system;
    this.source = source;
  }

  public static Evidence read(TransitionSystem system, Source source) throws InputException {
    EvidenceReader reader = new EvidenceReader(system, source);
    String text = source.text().stripLeading();
    if (!text.startsWith("{")) {
      return reader.certificate();
    }
    boolean stream =
        Pattern.compile("\\A\\{.*\"event\"\\s*:").matcher(text).find()
            && !Pattern.compile("\"steps\"\\s*:\\s*\\[").matcher(text).find();
    return stream ? reader.stream() : reader.trace();
  }

  /** Whether this is a certificate that says which solver checked it, and names this one. */
  public static boolean wasCheckedWith(Source source, String solver) {
    return source.text().contains(EvidenceWriter.CHECKED_WITH + solver + "\n");
  }

  private Certificate certificate() throws InputException {
    Matcher header =
        Pattern.compile(EvidenceWriter.CERTIFICATE_HEADER + "(\\d{1,9})").matcher(source.text());
    requireVersion(header.lookingAt() ? Integer.parseInt(header.group(1)) : 1);
    List<SExpr> commands = new ArrayList<>();
    SExprReader text = new SExprReader(source);
    for (SExpr command = text.next(); command != null; command = text.next()) {
      if (!command.head().equals("define-fun")) {
        throw source.error(command.offset(), "a certificate holds only define-fun commands");
      }
      commands.add(command);
    }
    Map<String, SExpr> attributes = attributes(commands);
    SExpr proves = attributes.get(":proves");
    SExpr k = attributes.get(":k-inductive");
    if (proves == null || k == null) {
      throw source.error(0, "no term is annotated with :k-inductive and :proves");
    }
    SExpr bound = attributes.get(":k-liveness");
    Optional<Monitor> monitor =
        bound != null
            ? Optional.of(new Monitor.Counter(number(bound, 18)))
            : attributes.containsKey(":liveness-to-safety")
                ? Optional.of(new Monitor.Lasso())
                : Optional.empty();
    Property property = property(proves.text(), proves.offset());
    TransitionSystem scope =
        property instanceof Property.Liveness liveness && monitor.isPresent()
            ? monitor.get().product(system, liveness)
            : system;
    List<Term> claimed = new ArrayList<>();
    TermReader reader =
        TermReader.over(
            scope,
            source,
            annotation -> {
              if (annotation.keyword().text().equals(":k-inductive")) {
                claimed.add(annotation.subject().term());
              }
            });
    for (SExpr command : commands) {
      reader.define(command);
    }
    if (claimed.size() != 1 || !claimed.get(0).sort().isBool() || !Walk.isClosed(claimed.get(0))) {
      throw source.error(
          k.offset(), "exactly one formula, without parameters, must carry :k-inductive");
    }
    return new Certificate(property.id(), claimed.get(0), (int) number(k, 9), monitor);
  }

  /** The value after each keyword, found before the terms are read since it sets their scope. */
  private static Map<String, SExpr> attributes(List<SExpr> commands) {
    Map<String, SExpr> found = new HashMap<>();
    Deque<SExpr> stack = new ArrayDeque<>(commands);
    while (!stack.isEmpty()) {
      SExpr list = stack.pop();
      for (int i = 0; i < list.size(); i++) {
        if (list.get(i).isList()) {
          stack.push(list.get(i));
        } else if (list.get(i).kind() == SExpr.Kind.KEYWORD && i + 1 < list.size()) {
          found.put(list.get(i).text(), list.get(i + 1));
        }
      }
    }
    return found;
  }

  private long number(SExpr atom, int digits) throws InputException {
    if (!atom.text().matches("[0-9]{1," + digits + "}")) {
      throw source.error(atom.offset(), "expected a number of at most " + digits + " digits");
    }
    return Long.parseLong(atom.text());
  }

  private Trace trace() throws InputException {
    JsonObject json = object(source.text(), 0);
    requireVersion(json.has("format") ? integer(json, "format", 0) : 1);
    Property property = property(string(json.get("property"), "property", 0), 0);
    if (!json.has("steps") || !json.get("steps").isJsonArray()) {
      throw source.error(0, "a trace needs a list \"steps\"");
    }
    Map<String, Term> variables =
        system.variables().stream().collect(Collectors.toMap(Term::name, variable -> variable));
    List<Map<Term, Term>> steps = new ArrayList<>();
    for (JsonElement step : json.getAsJsonArray("steps")) {
      if (!step.isJsonObject()) {
        throw source.error(0, "step " + steps.size() + " is not an object");
      }
      Map<Term, Term> values = new LinkedHashMap<>();
      for (Map.Entry<String, JsonElement> entry : step.getAsJsonObject().entrySet()) {
        Term variable = variables.get(entry.getKey());
        String where = Source.quote(entry.getKey()) + " in step " + steps.size();
        if (variable == null) {
          throw source.error(
              Math.max(0, source.text().indexOf(entry.getKey())),
              where + " is not a variable of the model");
        }
        values.put(
            variable,
            term(
                string(entry.getValue(), entry.getKey(), 0), variable.sort(), List.of(), where, 0));
      }
      steps.add(values);
    }
    return new Trace(
        property.id(),
        steps,
        json.has("loop") ? OptionalInt.of(integer(json, "loop", 0)) : OptionalInt.empty());
  }

  private InvariantStream stream() throws InputException {
    List<InvariantStream.Batch> batches = new ArrayList<>();
    List<Term> symbols = system.symbols();
    int offset = 0;
    int current = 0;
    for (String line : source.text().lines().toList()) {
      JsonObject event = line.isBlank() ? null : object(line, offset);
      if (event != null && string(event.get("event"), "event", offset).equals("invariant")) {
        int batch = integer(event, "batch", offset);
        int k = integer(event, "k", offset);
        if (batches.isEmpty() || batch != current || k != batches.get(batches.size() - 1).k()) {
          batches.add(new InvariantStream.Batch(new ArrayList<>(), k));
        }
        current = batch;
        batches
            .get(batches.size() - 1)
            .formulas()
            .add(
                term(
                    string(event.get("formula"), "formula", offset),
                    Sort.BOOL,
                    symbols,
                    "the formula",
                    offset));
      }
      offset += line.length() + 1;
    }
    return new InvariantStream(batches);
  }

  private Term term(String text, Sort sort, List<Term> symbols, String what, int offset)
      throws InputException {
    try {
      return TermReader.over(system.terms(), symbols, Source.of(source.name(), text), ignored -> {})
          .readWhole(sort);
    } catch (InputException e) {
      throw source.error(
          Math.max(offset, source.text().indexOf(text, offset)), what + ": " + e.reason());
    }
  }

  private JsonObject object(String text, int offset) throws InputException {
    try {
      return JsonParser.parseString(text).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException e) {
      Matcher place =
          Pattern.compile("line (\\d+) column (\\d+)").matcher(String.valueOf(e.getMessage()));
      int inside =
          place.find()
              ? text.lines()
                      .limit(Long.parseLong(place.group(1)) - 1)
                      .mapToInt(line -> line.length() + 1)
                      .sum()
                  + Integer.parseInt(place.group(2))
                  - 1
              : 0;
      throw source.error(
          offset + inside, "this is not a whole JSON object; the file may be truncated");
    }
  }

  private String string(@Nullable JsonElement value, String key, int offset) throws InputException {
    if (value == null || !value.isJsonPrimitive()) {
      throw source.error(offset, "expected a text for " + Source.quote(key));
    }
    return value.getAsString();
  }

  private int integer(JsonObject json, String key, int offset) throws InputException {
    String text = string(json.get(key), key, offset);
    if (!text.matches("-?[0-9]{1,9}")) {
      throw source.error(offset, "expected a whole number for " + Source.quote(key));
    }
    return Integer.parseInt(text);
  }

  private Property property(String id, int offset) throws InputException {
    return system
        .property(id)
        .orElseThrow(() -> source.error(offset, "the model has no property " + Source.quote(id)));
  }

  private void requireVersion(int version) throws InputException {
    if (version > EvidenceWriter.VERSION) {
      throw source.error(
          0, "this evidence has format " + version + ", which needs a newer invstream");
    }
  }
}
