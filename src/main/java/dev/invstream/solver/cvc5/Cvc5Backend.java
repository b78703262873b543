package dev.invstream.solver.cvc5;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Backend;
import dev.invstream.solver.BackendException;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import io.github.cvc5.CVC5ApiException;
import io.github.cvc5.Result;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;

/** An incremental cvc5. It cannot be interrupted, so a check ends only at its time limit. */
final class Cvc5Backend implements Backend {
  private final Cvc5Terms terms;
  private final io.github.cvc5.Solver solver;
  private String reason = "";
  private boolean closed;

  Cvc5Backend(Terms source, int seed) {
    terms = new Cvc5Terms(source);
    solver = new io.github.cvc5.Solver(terms.manager);
    for (String option :
        List.of(
            "incremental",
            "produce-models",
            "produce-unsat-assumptions",
            "arrays-exp",
            "finite-model-find",
            // Finite model finding turns it off, and then takes many seconds over a small proof.
            "e-matching")) {
      solver.setOption(option, "true");
    }
    solver.setOption("seed", Integer.toUnsignedString(seed));
    solver.setOption("verbosity", "-1");
    run(() -> solver.setLogic("ALL"));
  }

  private interface Command {
    void run() throws CVC5ApiException;
  }

  String version() {
    return solver.getVersion();
  }

  @Override
  public void add(Term formula) {
    run(() -> solver.assertFormula(terms.image(formula)));
  }

  @Override
  public void push() {
    run(solver::push);
  }

  @Override
  public void pop() {
    run(solver::pop);
  }

  @Override
  public Answer check(List<Term> literals, long limitMillis) {
    return call(
        () -> {
          solver.setOption(
              "tlimit-per",
              limitMillis > Integer.MAX_VALUE ? "0" : Long.toString(Math.max(1, limitMillis)));
          Result result =
              literals.isEmpty()
                  ? solver.checkSat()
                  : solver.checkSatAssuming(
                      literals.stream().map(terms::image).toArray(io.github.cvc5.Term[]::new));
          Answer answer =
              result.isSat() ? Answer.SAT : result.isUnsat() ? Answer.UNSAT : Answer.UNKNOWN;
          if (answer == Answer.UNKNOWN) {
            reason = "cvc5: " + result.getUnknownExplanation().name().toLowerCase(Locale.ROOT);
          }
          result.deletePointer();
          return answer;
        });
  }

  @Override
  public Optional<Term> value(Term term) {
    if (term.sort() instanceof Sort.Signature || !term.sort().uninterpreted().isEmpty()) {
      return Optional.empty();
    }
    return call(() -> terms.read(solver.getValue(terms.image(term)), term.sort()));
  }

  @Override
  public Set<Term> core(List<Term> literals) {
    return call(
        () -> {
          Set<Long> needed = new HashSet<>();
          for (var assumption : solver.getUnsatAssumptions()) {
            needed.add(assumption.getId());
            assumption.deletePointer();
          }
          return literals.stream()
              .filter(literal -> needed.contains(terms.image(literal).getId()))
              .collect(Collectors.toSet());
        });
  }

  @Override
  public String reasonUnknown() {
    return reason;
  }

  @Override
  public void interrupt() {}

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      solver.deletePointer();
      terms.close();
    }
  }

  private static void run(Command command) {
    call(
        () -> {
          command.run();
          return true;
        });
  }

  /** The native code throws its checked exception from methods that do not declare it. */
  private static <T> T call(Callable<T> query) {
    try {
      return query.call();
    } catch (BackendException e) {
      throw e;
    } catch (Exception e) {
      throw new BackendException("cvc5: " + e.getMessage(), e);
    }
  }
}
