package dev.invstream.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.analysis.Result;
import dev.invstream.format.aiger.Aiger;
import dev.invstream.format.aiger.AigerReader;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.Shell;
import dev.invstream.testing.WitnessConditions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Evidence for circuits, as the tools of their users read it. */
class HardwareEvidenceTest {
  private static final String ROTATION =
      """
      1 sort bitvec 1
      2 sort bitvec 5
      3 input 2 word
      4 input 2 amount
      5 rol 2 3 4
      6 constd 2 4
      7 eq 1 5 6
      8 constd 2 %d
      9 ugte 1 4 8
      10 and 1 7 9
      11 bad 10
      """;

  private static final String MEMORIES =
      """
      1 sort bitvec 1
      2 sort bitvec %d
      3 sort array 2 2
      4 state 3 m
      5 state 3 n
      6 next 3 4 4
      7 next 3 5 5
      8 ones 2
      9 read 2 4 8
      10 redand 1 9
      11 %s
      12 and 1 10 11
      13 bad 12
      """;

  @TempDir Path folder;

  private Options options(String engine) {
    return Fixtures.OPTIONS.engines(List.of(engine)).evidence(folder);
  }

  private String refuted(String model, String extension) throws Exception {
    String engine = model.contains("array") ? "bmc" : "bit-bmc";
    assertEquals("unsafe", Fixtures.verdicts(Fixtures.model(model), options(engine)));
    return Files.readString(folder.resolve("property-0." + extension));
  }

  @ParameterizedTest
  @CsvSource({
    "yosys_mem,a_nonzero",
    "yosys_mem,a_depth",
    "yosys_odd_names,never",
    "yosys_uninit_mem,same"
  })
  void yosysReplaysTheWitnessUpToTheAssertion(String design, String label) throws Exception {
    Fixtures.needs("yosys");
    Files.copy(Fixtures.CASES.resolve("reports/" + design + ".v"), folder.resolve("top.v"));
    yosys(
        "read_verilog -formal top.v; prep -top top -flatten; chformal -cover -remove; setundef -anyseq; dffunmap; rename -witness; write_rtlil top.il; write_btor top.btor2");
    Model model = Model.read(folder.resolve("top.btor2"));
    Event.Verdict verdict = verdicts(model, options("bit-bmc").properties(List.of(label))).get(0);
    assertEquals(List.of(label, Result.UNSAFE), List.of(verdict.label(), verdict.result()));
    Shell replay =
        yosys("read_rtlil top.il; sim -clock clk -r property-" + verdict.property() + ".wit");
    assertTrue(
        replay.out().matches("(?s).*Assert top\\." + label + " [^\n]*failed.*"), replay.out());
  }

  private Shell yosys(String script) throws Exception {
    return Shell.of(Shell.builder("yosys", "-Q", "-p", script).directory(folder.toFile()))
        .expect(0);
  }

  private static List<Event.Verdict> verdicts(Model model, Options options) throws Exception {
    return Fixtures.only(Event.Verdict.class, Fixtures.run(Analysis.check(model, options)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 sort bitvec 1\n2 input 1\n3 bad 2 twice\n4 bad -2 0\n5 bad 2 twice ; top.v:3\n",
        "aag 1 1 0 0 0 3\n2\n2\n3\n2\nb0 twice\nb1 0\nb2 twice\n",
        "aag 1 1 0 3 0\n2\n2\n3\n2\no0 twice\no1 0\no2 twice\n"
      })
  void aLabelSelectsAllItsPropertiesAndAnIdGoesFirst(String text) throws Exception {
    Model model = Fixtures.model(text);
    for (var choice :
        Map.of("twice", List.of("0 twice", "2 twice"), "0", List.of("0 twice")).entrySet()) {
      assertEquals(
          choice.getValue(),
          verdicts(model, options("bit-bmc").properties(List.of(choice.getKey()))).stream()
              .map(verdict -> verdict.property() + " " + verdict.label())
              .sorted()
              .toList());
    }
    assertEquals(
        "the model has no property 'once'; it has 0 [twice], 1 [0], 2 [twice]",
        assertThrows(
                IllegalArgumentException.class,
                () -> Analysis.check(model, options("bit-bmc").properties(List.of("once"))))
            .getMessage());
  }

  @Test
  void portsKeepNamesThatAreOperatorsInSmtLib() throws Exception {
    String model = "1 sort bitvec 1\n2 input 1 select\n3 input 1 select_2\n4 and 1 2 -3\n5 bad 4\n";
    assertEquals("sat\nb0\n#0\n@0\n0 1 select@0\n1 0 select_2@0\n.\n", refuted(model, "wit"));
    String waves = Files.readString(folder.resolve("property-0.vcd"));
    assertTrue(waves.contains("s0 select $end\n$var wire 1 s1 select_2 $end"), waves);
  }

  @Test
  void aMemoryIsWrittenAsTheCellsThatAreRead() throws Exception {
    String witness = refuted(MEMORIES.formatted(12, "one 1"), "wit");
    assertTrue(witness.contains("#0\n0 [111111111111] 111111111111 m#0\n"), witness);
    assertFalse(witness.contains("*"), witness);
    assertTrue(Files.readString(folder.resolve("property-0.vcd")).contains(" m<fff> $end"));
  }

  @Test
  void memoriesThatAreComparedAreWrittenWhole() throws Exception {
    assertEquals(
        8,
        refuted(MEMORIES.formatted(2, "eq 1 4 5"), "wit")
            .lines()
            .filter(line -> line.matches(". \\[[01]+].*"))
            .count());
    assertTrue(refuted(MEMORIES.formatted(20, "eq 1 4 5"), "wit").contains("1 [*] "));
  }

  @Test
  void aNestedMemoryHasAnIndexForEachLevel() throws Exception {
    String model =
        "1 sort bitvec 1\n2 sort bitvec 2\n3 sort array 2 2\n4 sort array 2 3\n5 state 4 mm\n6 one 2\n7 read 3 5 6\n8 read 2 7 -6\n9 redand 1 8\n10 bad 9\n";
    assertEquals("sat\nb0\n#0\n0 [01][10] 11 mm#0\n@0\n.\n", refuted(model, "wit"));
    assertTrue(Files.readString(folder.resolve("property-0.vcd")).contains(" mm<1><2> $end"));
  }

  @Test
  void aWitnessRotatesWithinTheWidthWhereItCan() throws Exception {
    assertTrue(refuted(ROTATION.formatted(5), "wit").contains("1 00101 amount@0"));
    List<Event> events = new ArrayList<>();
    assertEquals(
        Result.UNSAFE,
        Analysis.check(Fixtures.model(ROTATION.formatted(6)), options("bit-bmc")).run(events::add));
    assertTrue(
        Fixtures.only(Event.Warning.class, events)
            .get(0)
            .message()
            .startsWith("btorsim may refuse"));
  }

  @Test
  void aProofBesideAFailingPropertyComesWithTheModelThatItIsFor() throws Exception {
    Model model = Fixtures.model("aag 3 1 2 0 0 2\n2\n4 2\n6 6\n4\n6\n");
    assertEquals("unsafe,safe", Fixtures.verdicts(model, options("bit-ic3")));
    Aiger alone = AigerReader.read(Source.read(folder.resolve("property-1.model.aig")), 0);
    Aiger witness = AigerReader.read(Source.read(folder.resolve("property-1.aig")), 0);
    assertEquals(List.of(6), alone.bad());
    assertEquals(List.of(), WitnessConditions.broken(alone, witness));
  }
}
