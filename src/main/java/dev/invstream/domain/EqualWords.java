package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Which words of one width are constant, and which are equal to each other. */
public record EqualWords(List<Term> words) implements Domain {
  @Override
  public Element of(Point point) {
    Map<Term, Linear> values = new LinkedHashMap<>();
    words.forEach(word -> values.put(word, Linear.of(point.get(word))));
    return new Classes(values);
  }

  /** Each word that is known to equal a constant or the first word of its class. */
  private static final class Classes implements Element {
    private final Map<Term, Linear> values;
    private final List<Constraint> constraints = new ArrayList<>();

    Classes(Map<Term, Linear> values) {
      this.values = values;
      values.forEach(
          (word, value) ->
              constraints.add(
                  new Constraint.Compare(
                      new Comparison(Linear.summand(word).minus(value), Comparison.Relation.EQ))));
    }

    @Override
    public Element join(Point point) {
      Map<Term, Linear> refined = new LinkedHashMap<>();
      Map<List<Object>, Term> leaders = new HashMap<>();
      values.forEach(
          (word, value) -> {
            if (value.evaluate(point::get).equals(point.get(word))) {
              refined.put(word, value);
              return;
            }
            Term leader = leaders.putIfAbsent(List.of(value, point.get(word)), word);
            if (leader != null) {
              refined.put(word, Linear.summand(leader));
            }
          });
      return new Classes(refined);
    }

    @Override
    public List<Constraint> constraints() {
      return constraints;
    }
  }
}
