package dev.invstream.analysis;

import dev.invstream.certify.Checker;
import dev.invstream.certify.Finding;
import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.format.evidence.EvidenceReader;
import dev.invstream.portfolio.Solvers;
import dev.invstream.solver.Answer;
import dev.invstream.solver.ForwardingSolver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.SolverUnavailableException;
import dev.invstream.system.Evidence;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * The outcome of checking stored evidence against a model.
 *
 * @param reason why it is invalid or undecided; empty if it is valid
 * @param solver the solver that was used
 */
public record Certification(Status status, String reason, String solver) {
  /** Undecided means that the solver gave up, or that time ran out. */
  public enum Status {
    VALID,
    INVALID,
    UNDECIDED
  }

  /**
   * Checks a certificate, a trace or a stream of events. Of the options, the solver, the seed and
   * the timeout count. Without a solver it is cvc5, or Z3 for a certificate that cvc5 has checked.
   *
   * @throws UnavailableException if the solver is missing
   */
  public static Certification of(Model model, Path evidence, Options options)
      throws BadInputException {
    try {
      Source source = Source.read(evidence);
      Evidence read = EvidenceReader.read(model.system(), source);
      Instant end =
          options.timeout.map(options.start.orElseGet(Instant::now)::plus).orElse(Instant.MAX);
      String other = EvidenceReader.wasCheckedWith(source, "cvc5") ? Solvers.DEFAULT : "cvc5";
      Certification first =
          check(model.system(), read, options.solver.orElse(other), options.seed, end);
      boolean retry =
          first.status() == Status.UNDECIDED
              && options.solver.isEmpty()
              && Instant.now().isBefore(end);
      return retry
          ? check(
              model.system(),
              read,
              other.equals("cvc5") ? Solvers.DEFAULT : "cvc5",
              options.seed,
              end)
          : first;
    } catch (InputException e) {
      throw new BadInputException(e);
    } catch (SolverUnavailableException e) {
      throw new UnavailableException(e);
    }
  }

  private static Certification check(
      TransitionSystem system, Evidence evidence, String solver, int seed, Instant end) {
    SolverFactory factory = Solvers.named(solver);
    Finding finding =
        Checker.check(
            system,
            evidence,
            () ->
                new ForwardingSolver(factory.create(system.terms(), seed)) {
                  @Override
                  public Answer check(List<Term> assumptions, long limitMillis) {
                    return super.check(
                        assumptions,
                        end.equals(Instant.MAX)
                            ? limitMillis
                            : Math.min(
                                limitMillis,
                                Math.max(1, Duration.between(Instant.now(), end).toMillis())));
                  }
                });
    return new Certification(Status.valueOf(finding.status().name()), finding.reason(), solver);
  }
}
