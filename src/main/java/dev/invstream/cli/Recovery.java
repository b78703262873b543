package dev.invstream.cli;

import dev.invstream.analysis.Event;
import dev.invstream.analysis.Result;
import dev.invstream.solver.Isolation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Makes one output of a run that native code has crashed and the runs that the launcher starts
 * after it. Each notes what it prints, and the next leaves that out and counts on from there.
 */
final class Recovery {
  /** After this many crashes a run only gives the verdicts that are still owed. */
  private static final int HOPELESS = 2;

  private static final String VERDICT = "verdict";
  private static final String BATCH = "batch";
  private static final String SUMMARY = "summary";
  private static final String DONE = "done";

  private final Ledger ledger;
  private final Map<String, Result> verdicts = new HashMap<>();
  private final Set<Event.Formula> printed = new LinkedHashSet<>();
  private final Set<Event.Formula> foundAgain = new HashSet<>();
  private int batches;

  Recovery(Ledger ledger) {
    this.ledger = ledger;
    for (List<String> verdict : ledger.earlier(VERDICT)) {
      verdicts.put(verdict.get(0), Result.valueOf(verdict.get(1)));
    }
    for (List<String> batch : ledger.earlier(BATCH)) {
      batches++;
      for (int i = 0; i < batch.size(); i += 2) {
        printed.add(new Event.Formula(batch.get(i), batch.get(i + 1)));
      }
    }
  }

  static boolean isHopeless() {
    return Isolation.crashes() >= HOPELESS;
  }

  boolean hasVerdict(String property) {
    return verdicts.containsKey(property);
  }

  /** The worst verdict before this run. */
  Result worst() {
    return verdicts.values().stream().max(Comparator.naturalOrder()).orElse(Result.SAFE);
  }

  /** What is left to say of the event. */
  Optional<Event> rest(Event event) {
    if (!ledger.earlier(event instanceof Event.Done ? DONE : SUMMARY).isEmpty()) {
      return Optional.empty();
    } else if (printed.isEmpty()) {
      return Optional.of(event);
    } else if (event instanceof Event.Invariants batch) {
      return rest(batch);
    } else if (event instanceof Event.Summary summary) {
      List<Event.Formula> lost = printed.stream().filter(old -> !foundAgain.contains(old)).toList();
      return Optional.of(
          new Event.Summary(
              summary.millis(),
              Stream.concat(lost.stream(), summary.formulas().stream()).toList(),
              Stream.concat(Event.Facts.ungrouped(lost).stream(), summary.groups().stream())
                  .toList()));
    }
    return Optional.of(event);
  }

  /** A batch stays inductive without its old formulas, as those are in the batches before it. */
  private Optional<Event> rest(Event.Invariants batch) {
    foundAgain.addAll(batch.formulas());
    List<Event.Formula> news =
        batch.formulas().stream().filter(formula -> !printed.contains(formula)).toList();
    return news.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Event.Invariants(batch.millis(), news, ++batches, batch.k(), batch.source()));
  }

  /** Runs the printing of an event, and notes it for the next run. */
  void print(Event event, Runnable printing) {
    List<String> entry = new ArrayList<>();
    if (event instanceof Event.Verdict verdict) {
      entry.addAll(List.of(VERDICT, verdict.property(), verdict.result().name()));
    } else if (event instanceof Event.Invariants batch) {
      entry.add(BATCH);
      batch.formulas().forEach(formula -> entry.addAll(List.of(formula.smt(), formula.text())));
    } else if (event instanceof Event.Summary || event instanceof Event.Done) {
      entry.add(event instanceof Event.Done ? DONE : SUMMARY);
    } else {
      printing.run();
      return;
    }
    ledger.record(printing, entry);
  }
}
