package dev.invstream.portfolio;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.domain.Library;
import dev.invstream.engine.Problem;
import dev.invstream.engine.absint.Settings;
import dev.invstream.format.Source;
import dev.invstream.format.model.Designs;
import dev.invstream.pass.Reduction;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.testing.Fixtures;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which engines run. */
class SelectionTest {
  @ParameterizedTest
  @ValueSource(strings = {"double-counter.vmt", "queue.btor2"})
  void twentyCoresGetTwentyDifferentMembers(String file) throws Exception {
    Setup setup =
        new Setup(
            new Z3(),
            false,
            new Settings(Set.of(), true, List.of(), Library.BUILTIN),
            List.of(),
            20,
            0,
            Long.MAX_VALUE,
            Long.MAX_VALUE,
            Optional.empty(),
            Optional.empty());
    TransitionSystem system = Designs.read(Source.read(Fixtures.BENCHMARKS.resolve(file))).system();
    List<Member> members = new Selection(Problem.of(new Reduction.None(system)), setup).forCheck();
    assertEquals(
        20, members.stream().map(member -> member.name() + " " + member.seed()).distinct().count());
  }
}
