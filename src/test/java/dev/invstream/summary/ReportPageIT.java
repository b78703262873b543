package dev.invstream.summary;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.testing.Browser;
import dev.invstream.testing.Fixtures;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report in a browser. */
class ReportPageIT {
  private static final String NAME = "|</script><img src=x onerror=alert(1)><!--|";

  /** The states are x = 0..4 with y = 2 x, and the stream knows y only through z. */
  private static final String MODEL =
      """
      (declare-fun x () Int) (declare-fun y () Int) (declare-fun z () Int) (declare-fun %1$s () Bool)
      (define-fun s0 () Int (! x :next x1)) (define-fun s1 () Int (! y :next y1))
      (define-fun s2 () Int (! z :next z1)) (define-fun s3 () Bool (! %1$s :next on1))
      (define-fun init () Bool (! (and (= x y z 0) (not %1$s)) :init true))
      (define-fun trans () Bool
        (! (and (< x 4) (= x1 z1 (+ x 1)) (= y1 (+ y 2)) (= on1 (< 1 x))) :trans true))
      """
          .formatted(NAME);

  private static final String PROBE =
      """
      <script>
      const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent).join("; ");
      const choose = (id, value) => {
        byId(id).value = value;
        byId(id).dispatchEvent(new Event(id === "filter" ? "input" : "change"));
      };
      const dots = () => document.querySelectorAll("#region circle").length;
      const corners = (guard) => [...new Set(clip(shadow(guard, 0, 1), 0, 1, [-50, 50], [-50, 50])
        .map((corner) => corner.map((value) => Math.round(value) + 0).join()))].sort().join(" ");
      const seen = [texts("h1"), texts("#summary h3"), texts("#summary li")];
      choose("x", 0); choose("y", 1);
      seen.push(dots(), corners([]));
      choose("where", 0);
      seen.push(dots(), corners(guarded[0].guard));
      byId("by-variable").click();
      seen.push(texts("#summary h3"));
      choose("filter", "y");
      seen.push(texts("#summary li"));
      document.querySelector("#timeline circle").dispatchEvent(new Event("click"));
      seen.push(texts("#batch h3, #batch li"), document.images.length, performance.getEntriesByType("resource").length);
      document.title = encodeURIComponent(seen.join("\\n"));
      </script>
      """;

  @Test
  void itFiltersProjectsAndKeepsNamesAsText(@TempDir Path folder) throws Exception {
    TransitionSystem system = Fixtures.system(MODEL);
    Summary summary = new Summary(system.terms(), SummaryTest.SYNTACTIC);
    summary.add(
        List.of(
            Fixtures.term(system, "(and (<= 0 x 4) (= x z) (<= 0 y (* 2 z)))"),
            Fixtures.term(system, "(=> " + NAME + " (<= 3 x))")));
    SampledStates samples = new SampledStates(system, 0, Tuning.DEFAULT);
    samples.finish(() -> false);
    String page =
        ReportPage.of(
            NAME,
            1000,
            summary.groups(new Z3(), () -> -1),
            List.of(new ReportPage.Arrival(250, "interval", List.of(NAME))),
            samples);
    String dom = Browser.dom(page, PROBE, folder);
    assertEquals(
        """
        NAME
        everywhere; at NAME
        0 <= x <= 4; 0 <= y; x = z; y <= 2 * z; 3 <= x <= 4
        5
        0,0 4,0 4,8
        2
        3,0 3,6 4,0 4,8
        x; y; z
        0 <= y; y <= 2 * z
        1 invariant from interval at 0.250 s; NAME
        0
        0"""
            .replace("NAME", NAME),
        URLDecoder.decode(
            dom.substring(dom.indexOf("<title>") + "<title>".length(), dom.indexOf("</title>")),
            StandardCharsets.UTF_8));
  }
}
