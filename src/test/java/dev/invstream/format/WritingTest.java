package dev.invstream.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Model;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Walk;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomSystem;
import dev.invstream.testing.Shell;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Output keeps a model's names as text. */
class WritingTest {
  @TempDir Path folder;

  @Test
  void aWaveformAndAWitnessCarryTheDesignsNames() throws Exception {
    Model model =
        Fixtures.model(
            "1 sort bitvec 1\n2 sort bitvec 2\n3 input 1 $end|x\n4 state 2\n5 uext 2 4 0 top.count\n6 zero 2\n7 init 2 4 6\n8 inc 2 4\n9 next 2 4 8\n10 redor 1 4\n11 and 1 10 3\n12 bad 11\n");
    assertEquals(
        "unsafe",
        Fixtures.verdicts(model, Fixtures.OPTIONS.engines(List.of("bit-bmc")).evidence(folder)));
    assertEquals(
        """
        $timescale 1 ns $end
        $scope module top $end
        $var wire 2 s0 top.count $end
        $var wire 1 s1 _end|x $end
        $upscope $end
        $enddefinitions $end
        #0
        b0 s0
        0s1
        #1
        b1 s0
        1s1
        #2
        """,
        Files.readString(folder.resolve("property-0.vcd")));
    assertEquals(
        "sat\nb0\n#0\n@0\n0 0 $end|x@0\n@1\n0 1 $end|x@1\n.\n",
        Files.readString(folder.resolve("property-0.wit")));
  }

  @Test
  void writtenVmtHasNoInputInItsInitialCondition() throws Exception {
    Model model = Model.read(Fixtures.CASES.resolve("reports/reset_from_input.aag"));
    String text = new String(model.convert(Model.Format.VMT), StandardCharsets.UTF_8);
    TransitionSystem written = Fixtures.system(text);
    assertTrue(written.current().containsAll(Walk.variables(written.init())), text);
    assertEquals(
        Fixtures.verdicts(model, Fixtures.OPTIONS),
        Fixtures.verdicts(Fixtures.model(text), Fixtures.OPTIONS));
  }

  @Test
  void aDefinitionNeverTakesTheNameOfASymbol() throws Exception {
    Model model =
        Fixtures.model(
            "(declare-const .init_0 Bool)(declare-const ..init_0 Bool)(define-fun p () Bool (! (= .init_0 ..init_0) :invar-property 0))");
    assertEquals(
        "unsafe",
        Fixtures.verdicts(Fixtures.model(model.convert(Model.Format.VMT)), Fixtures.OPTIONS));
  }

  @Test
  void aTraceIsJsonWhateverTheNames() throws Exception {
    Model model =
        Fixtures.model(
            "(declare-fun |a\"b\n| () Int)(define-fun p () Bool (! (distinct |a\"b\n| (- 1)) :invar-property 0))");
    Fixtures.verdicts(model, Fixtures.OPTIONS.evidence(folder));
    assertEquals(
        "{\"format\":1,\"property\":\"0\",\"steps\":[\n{\"a\\\"b\\n\":\"(- 1)\"}\n]}\n",
        Files.readString(folder.resolve("property-0.json")));
  }

  @Test
  void evidenceOfAnEarlierRunDoesNotOutliveItsVerdict() throws Exception {
    Files.writeString(folder.resolve("property-0.smt2"), "stale");
    Fixtures.verdicts(
        Model.read(Fixtures.CASES.resolve("vmt/no_init.vmt")), Fixtures.OPTIONS.evidence(folder));
    assertEquals(Set.of("property-0.json", "property-0.vcd"), Set.of(folder.toFile().list()));
  }

  @ParameterizedTest
  @CsvSource({"BTOR2,btorsim,invar", "AIGER,aigsim,invar", "AIGER,aigsim,live"})
  void theFormatsOwnSimulatorAcceptsOurWitnesses(Model.Format format, String simulator, String kind)
      throws Exception {
    Fixtures.needs(simulator);
    int replayed = 0;
    for (int seed = 0; seed < 20; seed++) {
      Path model =
          Files.write(
              folder.resolve("model"),
              Fixtures.model(new RandomSystem(seed, true, 1).vmt(kind)).convert(format));
      if (Fixtures.verdicts(Model.read(model), Fixtures.OPTIONS.evidence(folder))
          .equals("unsafe")) {
        Shell.of(
                Shell.builder(
                    simulator,
                    "-c",
                    model,
                    folder.resolve(kind.equals("live") ? "property-j0.wit" : "property-0.wit")))
            .expect(0);
        replayed++;
      }
    }
    assertTrue(replayed > 0);
  }
}
