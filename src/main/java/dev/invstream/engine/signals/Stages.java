package dev.invstream.engine.signals;

import dev.invstream.system.ControlFlow;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which families are tried together, the cheapest first. A stage repeats what it may help to prove.
 */
final class Stages {
  private final Terms terms;
  private final Vocabulary vocabulary;
  private final Predicate<Term> isInvariant;

  /** The families of one search, and the name of their invariants in the stream. */
  record Stage(String source, Supplier<List<Family>> families) {}

  Stages(Terms terms, Vocabulary vocabulary, Predicate<Term> isInvariant) {
    this.terms = terms;
    this.vocabulary = vocabulary;
    this.isInvariant = isInvariant;
  }

  /** For a circuit. Registers with no reset value obey nothing at first, hence the guards. */
  List<Stage> forCircuit(List<List<States>> runs) {
    List<Signal> all = vocabulary.signals();
    List<Signal> variables =
        all.stream()
            .filter(signal -> signal.term().isVar() && signal.width() <= Tuning.USED.narrowWidth())
            .toList();
    List<Map<Signal, Boolean>> guards = stickySignals(runs);
    Supplier<List<Family>> equal = () -> List.of(new Equivalences(terms, variables));
    Supplier<List<Family>> words = () -> join(ofWords(all), List.of(new Equivalences(terms, all)));
    Supplier<List<Family>> control = () -> join(words.get(), implications(all));
    return List.of(
        new Stage("equivalences", () -> join(equal.get(), under(guards.stream().limit(1), equal))),
        new Stage("implications", () -> join(equal.get(), implications(booleans(variables)))),
        new Stage("words", () -> join(words.get(), under(guards.stream().limit(1), words))),
        new Stage("implications", control),
        new Stage("implications", () -> under(guards.stream().limit(1), control)),
        new Stage("words", () -> under(guards.stream().skip(1), words)));
  }

  /** For a program. Its words are numbers, so their bits are left alone. */
  List<Stage> forProgram(ControlFlow flow) {
    Map<Term, Signal> signals = new HashMap<>();
    vocabulary.signals().forEach(signal -> signals.put(signal.term(), signal));
    List<Signal> counter =
        flow.counter().stream().map(signals::get).filter(Objects::nonNull).toList();
    Function<Function<List<Signal>, List<Family>>, Supplier<List<Family>>> located =
        families ->
            () ->
                List.of(
                    new ByLocation(
                        terms, counter, location -> families.apply(live(flow, location))));
    Function<List<Signal>, List<Family>> flags =
        live -> List.of(new Equivalences(terms, booleans(live)));
    return List.of(
        new Stage("locations", located.apply(live -> List.of())),
        new Stage("equivalences", located.apply(flags)),
        new Stage("words", located.apply(live -> join(flags.apply(live), ofWords(live)))),
        new Stage(
            "implications",
            located.apply(live -> join(flags.apply(live), implications(booleans(live))))));
  }

  private List<Signal> live(ControlFlow flow, List<Boolean> location) {
    return vocabulary.signals().stream()
        .filter(signal -> !flow.counter().contains(signal.term()))
        .filter(
            signal ->
                Walk.variables(signal.term()).stream()
                    .allMatch(variable -> flow.isLive(location, variable)))
        .toList();
  }

  private List<Family> under(Stream<Map<Signal, Boolean>> guards, Supplier<List<Family>> families) {
    return guards.<Family>map(guard -> new Guarded(terms, guard, families)).toList();
  }

  private List<Family> ofWords(List<Signal> signals) {
    List<Signal> words =
        signals.stream()
            .filter(signal -> signal.width() > 1 && signal.width() <= Long.SIZE)
            .toList();
    List<Family> families = new ArrayList<>();
    words.forEach(word -> families.add(new Encoding(terms, word)));
    words.forEach(word -> families.add(new Range(terms, word, vocabulary)));
    List<Signal> numbers =
        words.stream().filter(vocabulary::isNumber).limit(Tuning.USED.relatedWords()).toList();
    for (int i = 0; i < numbers.size(); i++) {
      for (Signal other : numbers.subList(0, i)) {
        if (other.width() == numbers.get(i).width()) {
          families.add(new Order(terms, other, numbers.get(i), vocabulary.isSigned()));
        }
      }
    }
    groups(
            words.stream()
                .filter(vocabulary::isCounter)
                .sorted(Comparator.comparingInt(Signal::width))
                .toList(),
            Tuning.USED.pack())
        .forEach(pack -> families.add(new ModularRelations(terms, pack)));
    groups(
            booleans(signals).stream().filter(flag -> flag.term().isVar()).toList(),
            Tuning.USED.implicationSignals())
        .forEach(flags -> families.add(new OneHotGroups(terms, flags)));
    return families;
  }

  private List<Family> implications(List<Signal> signals) {
    List<Signal> bits = new ArrayList<>(booleans(signals));
    for (Signal word : signals) {
      for (int i = 0;
          i < word.width() && !word.isBoolean() && word.width() <= Tuning.USED.controlWidth();
          i++) {
        bits.add(new Signal(word.bit(terms, i), word.first() + i, 1));
      }
    }
    bits.removeIf(bit -> isInvariant.test(bit.term()) || isInvariant.test(terms.not(bit.term())));
    return groups(bits, Tuning.USED.implicationSignals())
        .<Family>map(group -> new Implications(terms, group))
        .toList();
  }

  /** The values that Boolean signals take after reset and then keep, the most frequent first. */
  private List<Map<Signal, Boolean>> stickySignals(List<List<States>> runs) {
    SortedMap<Long, Map<Signal, Boolean>> byFrequency = new TreeMap<>(Comparator.reverseOrder());
    for (Signal flag : booleans(vocabulary.signals())) {
      for (int sign = 0; sign < 2; sign++) {
        long frequency = stickyFrequency(runs, 2 * flag.first() + sign);
        if (frequency > 0) {
          byFrequency.putIfAbsent(frequency, Map.of(flag, sign == 0));
        }
      }
    }
    return byFrequency.values().stream().limit(Tuning.USED.guards()).toList();
  }

  /** In how many states the literal is true; 0 unless it starts false and never falls. */
  private static long stickyFrequency(List<List<States>> runs, int literal) {
    long frequency = 0;
    for (List<States> run : runs) {
      long started = 0;
      long risen = 0;
      for (States states : run) {
        if ((states.where(literal) & ~started) != 0 || (states.where(literal ^ 1) & risen) != 0) {
          return 0;
        }
        started |= states.lanes();
        risen |= states.where(literal);
        frequency += Long.bitCount(states.where(literal));
      }
    }
    return frequency;
  }

  private static List<Signal> booleans(List<Signal> signals) {
    return signals.stream().filter(Signal::isBoolean).toList();
  }

  private static Stream<List<Signal>> groups(List<Signal> signals, int size) {
    return IntStream.iterate(0, from -> from < signals.size(), from -> from + size)
        .limit(Tuning.USED.groups())
        .mapToObj(from -> signals.subList(from, Math.min(from + size, signals.size())));
  }

  private static List<Family> join(List<Family> first, List<Family> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
