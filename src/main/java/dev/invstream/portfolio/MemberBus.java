package dev.invstream.portfolio;

import dev.invstream.engine.Bus;
import dev.invstream.engine.Lemma;
import dev.invstream.solver.Solver;
import dev.invstream.system.Certificate;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Evidence;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The bus of one member of the portfolio. Evidence passes through it on its way to being checked.
 */
final class MemberBus implements Bus {
  /** Checking evidence is not made to take turns unless it needs longer than this. */
  private static final long CHECKING_MILLIS = 3000;

  private final Run run;
  private final Board board;
  private final Table.Member member;
  private final Task task;

  MemberBus(Run run, Board board, Table.Member member, Task task) {
    this.run = run;
    this.board = board;
    this.member = member;
    this.task = task;
  }

  @Override
  public TransitionSystem system() {
    return board.reduction.system();
  }

  @Override
  public TransitionSystem executable() {
    return board.reduction.executable();
  }

  @Override
  public Optional<ControlFlow> controlFlow() {
    return board.controlFlow;
  }

  @Override
  public List<Property.Invariant> open() {
    checkpoint();
    return board.open();
  }

  @Override
  public Term assumption() {
    return board.assumption;
  }

  @Override
  public List<Lemma> lemmas(int from) {
    return board.lemmas(from);
  }

  @Override
  public boolean awaitLemmas(int seen) {
    return task.worker().sleepUntil(() -> board.lemmaCount() > seen);
  }

  @Override
  public void publish(List<Term> batch, int k, String source) {
    board.publish(new Board.Batch(batch, k, source));
    run.scheduler().wake();
  }

  @Override
  public void fixpoint(String stage, int iterations) {
    board.stream.accept(new Board.Fixpoint(stage, iterations));
    run.scheduler().wake();
  }

  @Override
  public boolean prove(Certificate certificate) {
    String id = certificate.property();
    boolean proved =
        submit(
            id,
            () ->
                Optional.of(
                    new Certificate(
                        id,
                        board.reduction.lift(certificate.invariant()),
                        certificate.k() == 1 ? 1 : certificate.k() * board.reduction.stride())));
    if (proved && !open().isEmpty()) {
      // A proved property helps the rest.
      Set<Term> known = lemmas(0).stream().map(Lemma::formula).collect(Collectors.toSet());
      publish(
          Walk.conjuncts(certificate.invariant()).stream()
              .filter(conjunct -> !known.contains(conjunct))
              .toList(),
          certificate.k(),
          member.name());
    }
    return proved;
  }

  @Override
  public boolean refute(Trace trace) {
    List<Term> scalars =
        system().variables().stream().filter(variable -> variable.sort().isScalar()).toList();
    if (!trace.steps().stream().allMatch(step -> step.keySet().containsAll(scalars))) {
      giveUp("its counterexample has a value that cannot be written, such as an irrational number");
      return false;
    }
    return submit(
        trace.property(),
        () -> {
          try (Solver solver = task.newSolver(member.onSatCore() && run.isFinite(), seed())) {
            return board.reduction.lift(trace, solver).map(Evidence.class::cast);
          }
        });
  }

  private boolean submit(String id, Supplier<Optional<Evidence>> lifted) {
    if (open().stream().noneMatch(property -> property.id().equals(id))) {
      return true;
    }
    task.worker().keepCore(CHECKING_MILLIS);
    try {
      Optional<Evidence> found = lifted.get();
      if (found.isEmpty()) {
        giveUp("its counterexample could not be completed");
        return false;
      }
      Evidence evidence = board.question.translate().apply(found.get()).orElse(null);
      if (evidence == null) {
        board.close(property -> property.id().equals(id));
        return true;
      }
      return run.decide(board.question.owner(id), evidence, member, task);
    } finally {
      task.worker().keepCore(0);
    }
  }

  @Override
  public void giveUp(String reason) {
    board
        .open()
        .forEach(
            property ->
                run.explain(board.question.owner(property.id()), member.name() + ": " + reason));
  }

  @Override
  public Solver newSolver() {
    return task.newSearchSolver(member.onSatCore(), seed());
  }

  @Override
  public Solver.Scope onStop(Runnable interrupt) {
    return task.worker().onStop(interrupt)::close;
  }

  @Override
  public void checkpoint() {
    task.worker().checkpoint();
  }

  @Override
  public void yieldShare() {
    task.worker().setWeight(member.weight() / 5);
  }

  @Override
  public long workMillis() {
    return task.worker().workNanos() / 1_000_000;
  }

  @Override
  public void count(String statistic, long amount) {
    run.statistics().add(statistic, amount);
  }

  @Override
  public int seed() {
    return member.seed();
  }
}
