package dev.invstream.domain;

import dev.invstream.domain.elina.Elina;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The time of one join along a random walk. The constraints are read after each join, as a fixpoint
 * iteration does, or once after all of them.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class JoinBenchmark {
  private static final int JOINS = 12;

  @Param({"octagon", "polyhedra"})
  public String domain;

  @Param({"builtin", "elina"})
  public String library;

  @Param({"2", "4", "8", "16", "32"})
  public int dimensions;

  @Param({"each", "once"})
  public String reading;

  private final List<Point> walk = new ArrayList<>();
  private Domain subject;

  @Setup
  public void prepare() throws Exception {
    Terms terms = new Terms();
    List<Term> variables =
        IntStream.range(0, dimensions).mapToObj(i -> terms.var("x" + i, Sort.INT)).toList();
    Library chosen = library.equals("elina") ? Elina.load(statistic -> {}) : Library.BUILTIN;
    subject =
        domain.equals("octagon")
            ? chosen.octagons(variables, Thresholds.NONE)
            : chosen.polyhedra(variables);
    Random random = new Random(1);
    Map<Term, Rational> at = new HashMap<>();
    variables.forEach(variable -> at.put(variable, Rational.ZERO));
    while (walk.size() <= JOINS) {
      walk.add(Map.copyOf(at)::get);
      at.merge(variables.get(random.nextInt(dimensions)), Rational.ONE, Rational::add);
    }
  }

  @Benchmark
  @OperationsPerInvocation(JOINS)
  public List<Constraint> join() {
    Element element = subject.bottom();
    for (Point point : walk) {
      element = element.join(point);
      if (reading.equals("each")) {
        element.constraints();
      }
    }
    return element.constraints();
  }
}
