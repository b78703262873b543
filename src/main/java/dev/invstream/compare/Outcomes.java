package dev.invstream.compare;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Reads what a run printed. */
final class Outcomes {
  private Outcomes() {}

  /** From invstream's events. */
  static Outcome ofOwn(Measurement run, Conditions conditions) {
    Map<String, String> results =
        new TreeMap<>(
            Comparator.comparing((String key) -> key.charAt(0))
                .thenComparing(String::length)
                .thenComparing(Comparator.naturalOrder()));
    Set<String> details = new LinkedHashSet<>();
    List<String> formulas = new ArrayList<>();
    List<Long> times = new ArrayList<>();
    long fixpoint = -1;
    JsonObject done = null;
    for (JsonObject event :
        run.output()
            .lines()
            .flatMap(line -> Json.parse(line, JsonObject.class).stream())
            .filter(event -> event.has("event"))
            .toList()) {
      switch (event.get("event").getAsString()) {
        case "invariant" -> {
          times.add(event.get("ms").getAsLong());
          formulas.add(event.get("formula").getAsString());
        }
        case "fixpoint" -> fixpoint = event.get("ms").getAsLong();
        case "verdict" -> {
          results.put(
              event.get("kind").getAsString().charAt(0) + event.get("property").getAsString(),
              event.get("result").getAsString());
          details.add(event.get(event.has("engine") ? "engine" : "reason").getAsString());
        }
        case "done" -> done = event;
        default -> {}
      }
    }
    JsonObject stats = done == null ? new JsonObject() : done.getAsJsonObject("stats");
    boolean late = done != null && done.get("ms").getAsLong() >= conditions.timeoutSeconds() * 1000;
    String verdict =
        results.containsValue("unsafe")
            ? "unsafe"
            : !results.isEmpty() && !results.containsValue("unknown")
                ? "safe"
                : late ? "timeout" : conditions.isCheck() ? "unknown" : "done";
    Outcome outcome =
        new Outcome(
            verdict,
            String.join("; ", details),
            List.copyOf(results.values()),
            figure(stats, "queries") + figure(stats, "sat_queries"),
            figure(stats, "solver_ms"),
            fixpoint,
            conditions.isCheck() ? List.of() : formulas,
            times);
    if (!run.exceeded().isEmpty()) {
      return outcome.as(run.exceeded(), "");
    } else if (done == null || !List.of(0, 30, 40).contains(run.status())) {
      return outcome.as(
          run.errors().contains("out of memory")
              ? "memout"
              : run.status() >= 2 && run.status() <= 4 ? "error" : "crash",
          run.complaint());
    }
    return outcome;
  }

  private static long figure(JsonObject stats, String name) {
    return stats.has(name) ? stats.get(name).getAsLong() : 0;
  }

  /**
   * From an outside checker's words. Satisfiable Horn clauses mean safe; elsewhere sat is a bug.
   */
  static Outcome ofTool(Measurement run, boolean horn) {
    if (!run.exceeded().isEmpty()) {
      return Outcome.bare(run.exceeded(), "");
    }
    for (String line : run.output().toLowerCase(Locale.ROOT).lines().map(String::strip).toList()) {
      if (line.equals(horn ? "sat" : "unsat")
          || line.equals("safe")
          || line.startsWith("property proved")) {
        return Outcome.bare("safe", "");
      } else if (line.equals(horn ? "unsat" : "sat")
          || line.equals("unsafe")
          || line.contains("was asserted in frame")) {
        return Outcome.bare("unsafe", "");
      }
    }
    return run.status() == 0 ? Outcome.bare("unknown", "") : Outcome.bare("crash", run.complaint());
  }
}
