package dev.invstream.summary;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The facts that hold at one location under one condition. Either may be missing, and is then the
 * empty text.
 */
public final class Group {
  final List<Literal> guard;
  final List<Clause> clauses;
  final Literals literals;
  private final String location;
  private final String condition;
  private final Spelling.@Nullable Phrase premise;
  private final List<Spelling.Phrase> facts = new ArrayList<>();

  /** A formula in SMT-LIB, and as people write it. */
  public record Formula(String smt, String text) {}

  private Group(
      List<Literal> location, List<Literal> condition, List<Clause> clauses, Spelling spelling) {
    guard = Stream.concat(location.stream(), condition.stream()).toList();
    this.clauses = clauses;
    literals = spelling.literals;
    this.location = Spelling.all(spelling.of(location)).text();
    this.condition = Spelling.all(spelling.of(condition)).text();
    premise = guard.isEmpty() ? null : Spelling.all(spelling.of(guard));
    clauses.forEach(clause -> facts.add(Spelling.any(spelling.of(clause.cases()))));
  }

  /** The clauses by location, then by condition; what holds everywhere comes first. */
  static List<Group> of(List<Clause> clauses, Counters counters, Spelling spelling) {
    Map<List<Literal>, List<Clause>> byGuard = new HashMap<>();
    for (Clause clause : clauses) {
      // What is true of the model as written speaks only of its encoding.
      if (spelling.of(clause.cases()).stream().noneMatch(fact -> fact.smt().equals("true"))) {
        byGuard.computeIfAbsent(clause.guard(), key -> new ArrayList<>()).add(clause);
      }
    }
    SortedMap<List<Literal>, SortedMap<List<Literal>, List<Clause>>> sorted =
        new TreeMap<>(Literal::compare);
    byGuard.forEach(
        (guard, here) -> {
          here.sort(
              Comparator.comparingInt(Clause::size).thenComparing(Clause::cases, Literal::compare));
          sorted
              .computeIfAbsent(
                  guard.stream().filter(counters::isCounter).toList(),
                  key -> new TreeMap<>(Literal::compare))
              .put(guard.stream().filter(literal -> !counters.isCounter(literal)).toList(), here);
        });
    List<Group> groups = new ArrayList<>();
    sorted.forEach(
        (location, conditions) ->
            conditions.forEach(
                (condition, here) -> groups.add(new Group(location, condition, here, spelling))));
    return groups;
  }

  public String location() {
    return location;
  }

  public String condition() {
    return condition;
  }

  public List<String> facts() {
    return facts.stream().map(Spelling.Phrase::text).toList();
  }

  /** One implication for a group with a guard, and otherwise each fact by itself. */
  public List<Formula> formulas() {
    if (premise == null) {
      return facts.stream().map(fact -> new Formula(fact.smt(), fact.text())).toList();
    }
    Spelling.Phrase all = Spelling.all(facts);
    return List.of(
        all.smt().equals("false")
            ? new Formula("(not " + premise.smt() + ")", "!(" + premise.text() + ")")
            : new Formula(
                "(=> " + premise.smt() + " " + all.smt() + ")",
                premise.tight() + " => " + all.tight()));
  }
}
