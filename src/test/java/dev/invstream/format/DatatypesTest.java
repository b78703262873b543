package dev.invstream.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.BadInputException;
import dev.invstream.analysis.Certification;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.format.model.Designs;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.encoding.Encoding;
import dev.invstream.term.Op;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Enumerations and records: their verdicts, and evidence in the model's own terms. */
class DatatypesTest {
  private static final String SORTS =
      """
      (declare-datatypes ((Job 0) (Mode 0)) (((job (mode Mode) (left Int))) ((Idle) (Busy) (Dead))))
      (declare-datatype Who ((Ann) (Bob)))
      """;
  private static final Options OPTIONS = Fixtures.OPTIONS.engines(List.of("bmc", "kind", "ic3"));

  @TempDir Path folder;

  /** One state variable {@code s}, whose next value is {@code n}. */
  private static String model(String sort, String init, String trans, String... properties) {
    StringBuilder text = new StringBuilder(SORTS);
    text.append("(declare-const s %s)(define-fun .s () %1$s (! s :next n))\n".formatted(sort));
    text.append("(define-fun .i () Bool (! %s :init true))\n".formatted(init));
    text.append("(define-fun .t () Bool (! %s :trans true))\n".formatted(trans));
    for (int i = 0; i < properties.length; i++) {
      text.append(
          "(define-fun .p%d () Bool (! %s :invar-property %1$d))\n".formatted(i, properties[i]));
    }
    return text.toString();
  }

  private static final String JOB =
      model(
          "Job",
          "(= s (job Idle 0))",
          "(= n (match (mode s) ((Idle (job Busy 3)) (other (ite (> (left s) 0) ((_ update left) s (- (left s) 1)) (job Idle 0))))))",
          "(match s (((job m k) (and (<= 0 k 3) (not ((_ is Dead) m))))))",
          "(not (and (is-Busy (mode s)) (= (left s) 2)))");

  static Stream<Arguments> models() {
    return Stream.of(
        Arguments.of(JOB, "safe,unsafe"),
        Arguments.of(
            model(
                "Mode",
                "true",
                "true",
                "(or (= s Idle) (= s Busy) (= s Dead))",
                "(distinct s Dead)"),
            "safe,unsafe"),
        Arguments.of(
            model(
                "(Array Who Mode)",
                "(forall ((w Who)) (= (select s w) Idle))",
                "(exists ((w Who)) (= n (store s w (ite (forall ((v Who)) (= (select s v) Idle)) Busy Idle))))",
                "(not (= (select s Ann) (select s Bob) Busy))",
                "(= (select s Bob) Idle)"),
            "safe,unsafe"),
        Arguments.of(
            model(
                "(Array Int Job)",
                "(= s ((as const (Array Int Job)) (job Idle 0)))",
                "(= n (store s (left (select s 0)) (job Busy 1)))",
                "(distinct (mode (select s 1)) Dead)",
                "(= (mode (select s 1)) Idle)"),
            "safe,unsafe"),
        // No three cells are different, whatever numbers the encoding has in them.
        Arguments.of(
            model(
                "(Array Int Who)",
                "true",
                "true",
                "(not (distinct (select s 0) (select s 1) (select s 2)))",
                "(or (= s (store s 0 Ann)) (= s (store s 0 Bob)))",
                "(= s (store s 0 Ann))"),
            "safe,safe,unsafe"),
        Arguments.of(
            model("Who", "true", "true")
                    .replace("(declare-const s", "(declare-fun f (Job) Who)(declare-const s")
                + "(define-fun p () Bool (! (=> (distinct (f (job Idle 1)) Ann) (= (f (job Idle 1)) Bob)) :invar-property 0))"
                + "(define-fun q () Bool (! (= (f (job Idle 1)) (f (job Busy 1))) :invar-property 1))",
            "safe,unsafe"),
        Arguments.of(
            """
            (declare-sort Node 0)(declare-datatypes () ((Light Off On) (Token (token (at Node) (light Light)))))
            (declare-const t Token)(define-fun .t () Token (! t :next t.light))
            (define-fun .i () Bool (! (= (light t) Off) :init true))
            (define-fun .a () Bool (! (= t.light (token (at t) On)) :action switch))
            (define-fun .p () Bool (! (= (light t) (as Off Light)) :invar-property 0))
            """,
            "unsafe"),
        Arguments.of(
            """
            (declare-datatypes ((Step 0) (Box 0)) (((A) (B) (C)) ((box (step Step)))))
            (declare-const b Box)(define-fun .b () Box (! b :next c))
            (define-fun .t () Bool (! (= (step c) (ite (= (step b) A) B C)) :trans true))
            (define-fun .p () Bool (! (= (step b) C) :live-property 0))
            (define-fun .q () Bool (! (= (step b) B) :live-property 1))
            """,
            "safe,unsafe"));
  }

  @ParameterizedTest
  @MethodSource("models")
  void getsItsVerdictsWithValidEvidence(String text, String expected) throws Exception {
    Model model = Fixtures.model(text);
    assertEquals(expected, Fixtures.verdicts(model, OPTIONS.evidence(folder)));
    assertEquals(model.properties().size(), Fixtures.certifyAll(model, folder));
  }

  @Test
  void aTraceShowsConstructorsAndIsRefusedWithAnother() throws Exception {
    Model model = Fixtures.model(JOB);
    List<Event> events =
        Fixtures.run(
            Analysis.check(
                model, OPTIONS.engines(List.of("bmc")).properties(List.of("1")).evidence(folder)));
    assertEquals(
        "s job(Idle, 0) job(Busy, 3) job(Busy, 2)",
        Fixtures.only(Event.Verdict.class, events).get(0).trace().get(1).replaceAll(" +", " "));
    Path trace = folder.resolve("property-1.json");
    assertTrue(Files.readString(trace).contains("{\"s\":\"(job Busy 3)\"}"));
    Files.writeString(trace, Files.readString(trace).replace("(job Busy 3)", "(job Idle 3)"));
    assertEquals(Certification.Status.INVALID, Certification.of(model, trace, OPTIONS).status());
  }

  @Test
  void aStreamPartitionedByAnEnumerationNamesItsMembers() throws Exception {
    Options options = Fixtures.OPTIONS.domains(List.of("interval")).partitions(List.of("(mode s)"));
    List<Event> events = Fixtures.run(Analysis.invariants(Fixtures.model(JOB), options));
    Encoding encoding = Designs.read(Source.of("model", JOB)).encoding();
    TransitionSystem system = encoding.system();
    Term exact =
        Fixtures.term(
            encoding.vocabulary(),
            "(or (= s (job Idle 0)) (and (= (mode s) Busy) (<= 0 (left s) 3)))");
    for (List<Event.Formula> formulas :
        List.of(
            Fixtures.formulas(events),
            Fixtures.only(Event.Summary.class, events).get(0).formulas())) {
      String all =
          formulas.stream()
              .map(Event.Formula::smt)
              .collect(Collectors.joining(" ", "(and true ", ")"));
      assertTrue(all.contains("(mode s)") && !all.contains("s.mode"), all);
      Term differs =
          system.terms().not(system.terms().eq(exact, Fixtures.term(encoding.vocabulary(), all)));
      try (Solver solver = new Z3().create(system.terms(), 0)) {
        assertEquals(
            Answer.UNSAT,
            solver.check(List.of(system.constraint(), encoding.encode(differs))),
            all);
      }
    }
  }

  /** Random formulas over the encoding, on every value of an array over an enumeration. */
  @Test
  void aDecodedFormulaHoldsOfTheSameStates() throws Exception {
    String text = model("(Array Who Mode)", "(= 0 0)", "true") + "(declare-const x Int)";
    Encoding encoding = Designs.read(Source.of("model", text)).encoding();
    TransitionSystem system = encoding.system();
    Terms terms = system.terms();
    List<Term> variables = system.variables();
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      List<Term> summands = new ArrayList<>();
      variables.forEach(
          variable ->
              summands.add(terms.apply(Op.MUL, terms.integer(random.nextInt(3) - 1), variable)));
      Term atom =
          terms.apply(
              List.of(Op.EQ, Op.LE, Op.LT).get(round % 3),
              terms.apply(Op.ADD, summands),
              terms.integer(random.nextInt(5) - 2));
      Term decoded = encoding.decode(atom);
      assertFalse(decoded.mentions(Op.ITE), decoded.toString());
      for (int state = 0; state < 27; state++) {
        Map<Term, Term> values =
            Map.of(
                variables.get(0),
                terms.integer(state % 3),
                variables.get(1),
                terms.integer(state / 3 % 3),
                variables.get(2),
                terms.integer(state / 9 - 1));
        Map<Term, Term> written = encoding.decode(new Trace("0", List.of(values))).steps().get(0);
        assertEquals(
            new Substitution(terms, values).apply(atom),
            new Substitution(terms, written).apply(decoded),
            decoded.toString());
      }
    }
  }

  @Test
  void aModelWithoutArithmeticBecomesACircuit() throws Exception {
    Model model = Model.read(Fixtures.CASES.resolve("reports/enum_datatype.vmt"));
    assertEquals(
        "safe",
        Fixtures.verdicts(Fixtures.model(model.convert(Model.Format.AIGER)), Fixtures.OPTIONS));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "(declare-datatypes ((L 0)) (((nil) (cons (tail L))))) ~ a recursive datatype",
        "(declare-datatype L ((cons (tail (Array Int L))))) ~ a recursive datatype",
        "(declare-datatype O ((none) (some (it Int)))) ~ fields and several constructors",
        "(declare-datatypes ((P 1)) ((par (T) ((p (it T)))))) ~ sort parameters",
        "(declare-datatypes (T) ((P (p (it T))))) ~ sort parameters",
        "(declare-datatype E ()) ~ needs a constructor",
        "(declare-datatype E ((Idle))) ~ 'Idle' is already declared",
        "(declare-const Idle Mode) ~ 'Idle' is already part of a datatype",
        "(declare-const a (Array Job Int)) ~ the index of an array",
        "(declare-fun f ((Array Int Mode)) Int) ~ cannot take an array",
        "(assert (= Idle Ann)) ~ cannot be applied to Mode, Who",
        "(assert (< Idle Busy)) ~ cannot be applied to Mode, Mode",
        "(assert (match Idle ((Idle true) (Busy false)))) ~ does not cover",
        "(assert (match Ann (((job m k) true)))) ~ expected sort Job, found Who",
        "(assert ((_ is left) Idle)) ~ 'left' is not a constructor"
      })
  void whatHasNoEncodingOrNoMeaningIsRefused(String command, String cause) {
    String message =
        assertThrows(BadInputException.class, () -> Fixtures.model(SORTS + command)).getMessage();
    assertTrue(message.startsWith("model:3:") && message.contains(cause), message);
  }
}
