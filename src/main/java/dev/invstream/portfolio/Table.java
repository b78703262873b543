package dev.invstream.portfolio;

import dev.invstream.blast.Blaster;
import dev.invstream.engine.Engine;
import dev.invstream.engine.absint.Absint;
import dev.invstream.engine.absint.Backward;
import dev.invstream.engine.absint.Settings;
import dev.invstream.engine.bit.BitBmc;
import dev.invstream.engine.bit.BitIc3;
import dev.invstream.engine.bit.BitInduction;
import dev.invstream.engine.bit.BitLeap;
import dev.invstream.engine.bit.BitSimulation;
import dev.invstream.engine.word.Bmc;
import dev.invstream.engine.word.Ic3;
import dev.invstream.engine.word.KInduction;
import dev.invstream.engine.word.Simulation;
import dev.invstream.engine.word.SpacerEngine;
import dev.invstream.pass.Reduction;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which engines run on which kind of model, and with what share of the time. */
public final class Table {
  private static final Map<String, Function<Settings, Engine>> ENGINES = engines();

  /** The kinds of model. */
  private enum Shape {
    /** With integers, reals or functions. */
    SYMBOLIC,
    /** Finite, with a program counter. */
    PROGRAM,
    /** Finite. */
    CIRCUIT,
    /** Finite, with memories that are better not spelt out. */
    MEMORY
  }

  /**
   * One line of the table.
   *
   * @param weights for each shape, its share; 0 if it runs only where a core would be idle
   * @param varies whether another seed makes it search differently
   */
  private record Row(String engine, List<Double> weights, boolean varies) {
    Row(
        String engine,
        double symbolic,
        double program,
        double circuit,
        double memory,
        boolean varies) {
      this(engine, List.of(symbolic, program, circuit, memory), varies);
    }

    @SuppressWarnings("EnumOrdinal") // The columns are in the order of the shapes.
    double weight(Shape shape) {
      return weights.get(shape.ordinal());
    }
  }

  /** In the order in which they first get a core. */
  private static final List<Row> ROWS =
      List.of(
          new Row("bit-bmc", 0, 2, 1, 0, false),
          new Row("bit-ic3", 0, 3, 6, 2, true),
          new Row("bit-simulation", 0, 0.5, 1.5, 0.5, true),
          new Row("bit-kind", 0, 0.5, 4, 2, false),
          new Row("bit-ic3-abstract", 0, 0, 3, 1, true),
          new Row("bit-leap", 0, 1, 0.5, 0, false),
          new Row("kind", 1, 0, 0, 3, false),
          new Row("ic3", 3, 2, 0, 0, true),
          new Row("absint", 4, 2, 0.3, 0.5, false),
          new Row("bmc", 2, 0, 0, 3, true),
          new Row("simulation", 0.5, 0.5, 0, 0, true),
          new Row("spacer", 1.5, 0, 0, 0, true),
          new Row("absint-backward", 0.5, 0, 0, 0, false),
          new Row("bit-ic3-thorough", 0, 0, 0, 0, true),
          new Row("bit-ic3-plain", 0, 0, 0, 0, true));

  /**
   * An engine as it is to run. Alone it is {@code --engine name --seed seed}, with {@code --solver
   * bit} if it is on the SAT core.
   */
  record Member(String name, Engine engine, double weight, int seed, boolean onSatCore) {}

  private Table() {}

  private static Map<String, Function<Settings, Engine>> engines() {
    Map<String, Function<Settings, Engine>> engines = new LinkedHashMap<>();
    engines.put("absint", Absint::new);
    engines.put("absint-backward", Backward::new);
    engines.put("bmc", settings -> new Bmc());
    engines.put("simulation", settings -> new Simulation());
    engines.put("kind", settings -> new KInduction());
    engines.put("ic3", settings -> new Ic3());
    engines.put("spacer", settings -> new SpacerEngine());
    engines.put("bit-bmc", settings -> new BitBmc());
    engines.put("bit-leap", settings -> new BitLeap());
    engines.put("bit-kind", settings -> new BitInduction());
    engines.put("bit-ic3", settings -> new BitIc3(BitIc3.Style.ADAPTIVE));
    engines.put("bit-simulation", settings -> new BitSimulation());
    engines.put("bit-ic3-abstract", settings -> new BitIc3(BitIc3.Style.ABSTRACT));
    engines.put("bit-ic3-plain", settings -> new BitIc3(BitIc3.Style.PLAIN));
    engines.put("bit-ic3-thorough", settings -> new BitIc3(BitIc3.Style.THOROUGH));
    return Collections.unmodifiableMap(engines);
  }

  /** The order in which engines are ended when memory is short: those that unroll come first. */
  static int appetite(String name) {
    return name.endsWith("bmc") || name.endsWith("leap")
        ? 0
        : name.endsWith("kind") ? 1 : name.equals("spacer") ? 2 : name.isEmpty() ? 4 : 3;
  }

  public static Set<String> names() {
    return ENGINES.keySet();
  }

  static Member member(String name, double weight, int seed, boolean onSatCore, Setup setup) {
    return new Member(
        name,
        Objects.requireNonNull(ENGINES.get(name)).apply(setup.absint()),
        weight,
        seed,
        onSatCore || name.startsWith("bit-"));
  }

  private static Shape shape(Reduction reduction) {
    if (!Blaster.supportsLazily(reduction.system())) {
      return Shape.SYMBOLIC;
    } else if (reduction.system().current().stream().map(Term::sort).anyMatch(Blaster::isLarge)) {
      return Shape.MEMORY;
    }
    return reduction.controlFlow().isPresent() ? Shape.PROGRAM : Shape.CIRCUIT;
  }

  static List<Member> members(Reduction reduction, Setup setup) {
    boolean finite = Blaster.supports(reduction.system());
    Shape shape = shape(reduction);
    boolean onSatCore = shape != Shape.SYMBOLIC && !setup.solverChosen();
    List<Member> members = new ArrayList<>();
    if (!setup.engines().isEmpty()) {
      ROWS.stream()
          .filter(row -> setup.engines().contains(row.engine()))
          .forEach(
              row ->
                  members.add(
                      member(
                          row.engine(),
                          row.weight(shape) > 0 ? row.weight(shape) : 1,
                          setup.seed(),
                          onSatCore,
                          setup)));
      return members;
    }
    // Spacer is Z3, so it would blur a run that is meant to show another solver.
    List<Row> usable =
        ROWS.stream()
            .filter(
                row ->
                    (finite || !row.engine().startsWith("bit-"))
                        && (!row.engine().equals("spacer")
                            || setup.solver().name().equals(Solvers.DEFAULT)))
            .toList();
    usable.stream()
        .filter(row -> row.weight(shape) > 0)
        .forEach(
            row ->
                members.add(
                    member(row.engine(), row.weight(shape), setup.seed(), onSatCore, setup)));
    // Spare cores get the rest of the table, on the SMT solver, and then other seeds.
    Stream<Member> others =
        usable.stream()
            .filter(row -> row.weight(shape) == 0)
            .sorted(Comparator.comparing(row -> !row.engine().startsWith("bit-")))
            .map(row -> member(row.engine(), 1, setup.seed(), false, setup));
    List<Row> varied =
        usable.stream()
            .filter(row -> row.varies() && finite == row.engine().startsWith("bit-"))
            .toList();
    Stream<Member> reseeded =
        IntStream.range(0, setup.threads())
            .mapToObj(
                i ->
                    member(
                        varied.get(i % varied.size()).engine(),
                        1,
                        setup.seed() + 100 * (i + 1),
                        onSatCore,
                        setup));
    Stream.concat(others, reseeded)
        .limit(Math.max(0, setup.threads() - members.size()))
        .forEach(members::add);
    return members;
  }
}
