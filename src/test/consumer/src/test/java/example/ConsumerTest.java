package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.analysis.Result;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsumerTest {
  private static final String COUNTER =
      """
      (declare-fun x () Int)
      (define-fun .x () Int (! x :next x.next))
      (define-fun .init () Bool (! (= x 0) :init true))
      (define-fun .trans () Bool (! (= x.next (+ x 1)) :trans true))
      (define-fun .p () Bool (! (distinct x (- 5)) :invar-property 0))
      """;

  @Test
  void streamsWithZ3AndChecksWithCvc5() throws Exception {
    byte[] text = COUNTER.getBytes(StandardCharsets.UTF_8);
    Model model = Model.read("counter", new ByteArrayInputStream(text));
    List<String> stream = new ArrayList<>();
    Analysis.invariants(model, Options.defaults())
        .run(
            event -> {
              if (event instanceof Event.Invariants batch) {
                batch.formulas().forEach(formula -> stream.add(formula.text()));
              }
            });
    assertTrue(stream.contains("0 <= x"));
    Analysis check = Analysis.check(model, Options.defaults().solver("cvc5"));
    assertEquals(Result.SAFE, check.run(event -> {}));
  }
}
