package dev.invstream.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.invstream.format.InputException;
import dev.invstream.solver.remote.Remote;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.Shell;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The solver in a child process, when that process dies. */
@Timeout(300)
class RemoteTest {
  private final TransitionSystem scope =
      Fixtures.system(
          """
      (declare-fun p () Bool) (declare-fun q () Bool) (declare-fun a () (_ BitVec 64)) (declare-fun b () (_ BitVec 64))
      (define-fun i () Bool (! p :init))
      """);

  RemoteTest() throws InputException {}

  private Term formula(String text) throws InputException {
    return Fixtures.term(scope, text);
  }

  @Test
  void aKilledChildCostsAtMostTheQueryItWasOn() throws Exception {
    try (Solver solver = new Remote(new Z3()).create(scope.terms(), 0)) {
      solver.add(formula("p"));
      try (Solver.Scope scoped = solver.push()) {
        solver.add(formula("q"));
        assertEquals(Answer.SAT, solver.check(List.of()));
        killTheChild();
        assertNotEquals(Answer.UNSAT, solver.check(List.of()));
        assertEquals(Answer.UNSAT, solver.check(List.of(formula("(not q)"))));
        Term factoring = formula(SolverContractTest.FACTORING);
        CompletableFuture<Answer> stuck =
            CompletableFuture.supplyAsync(() -> solver.check(List.of(factoring)));
        Shell.await("the query to end", () -> killTheChild() && stuck.isDone());
        assertEquals(Answer.UNKNOWN, stuck.get());
        assertEquals("z3 crashed", solver.reasonUnknown());
      }
      assertEquals(Answer.UNSAT, solver.check(List.of(formula("(not p)"))));
      assertEquals(Answer.SAT, solver.check(List.of(formula("(not q)"))));
    }
  }

  private static boolean killTheChild() {
    ProcessHandle.current()
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("java"))
        .forEach(
            child -> {
              child.destroyForcibly();
              child.onExit().join();
            });
    return true;
  }
}
