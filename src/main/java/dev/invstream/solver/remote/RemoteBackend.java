package dev.invstream.solver.remote;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Backend;
import dev.invstream.term.Term;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** One solver in the child. Only checks, values and cores wait for a reply. */
final class RemoteBackend implements Backend {
  private final HostProcess host;
  private final HostProcess.Lane lane;
  private final int id;
  private String reason = "";
  private boolean closed;

  /** The child has ended during a check. */
  static final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Whether no other check was running. */
    final boolean alone;

    Crash(boolean alone) {
      this.alone = alone;
    }
  }

  RemoteBackend(HostProcess host, HostProcess.Lane lane, String name, int seed, boolean forSearch) {
    this.host = host;
    this.lane = lane;
    id = host.newId();
    host.tell(request(Message.Kind.OPEN).text(name).number(seed).number(forSearch ? 1 : 0), true);
  }

  private Message request(Message.Kind kind) {
    return new Message(lane.id).text(kind.name()).number(id);
  }

  private Message request(Message.Kind kind, List<Term> terms) {
    Message request = request(kind);
    lane.wire.write(request, terms);
    return request;
  }

  private Message ask(Message request) {
    return host.ask(request).orElseThrow(() -> new Crash(host.hasOneSuspect()));
  }

  @Override
  public void add(Term formula) {
    host.tell(request(Message.Kind.ADD, List.of(formula)), false);
  }

  @Override
  public void push() {
    host.tell(request(Message.Kind.PUSH), false);
  }

  @Override
  public void pop() {
    host.tell(request(Message.Kind.POP), false);
  }

  @Override
  public Answer check(List<Term> literals, long limitMillis) {
    Message reply = ask(request(Message.Kind.CHECK, literals).text(Long.toString(limitMillis)));
    Answer answer = Answer.valueOf(reply.text());
    reason = reply.text();
    return answer;
  }

  @Override
  public Optional<Term> value(Term term) {
    return lane.wire.read(ask(request(Message.Kind.VALUE, List.of(term)))).stream().findFirst();
  }

  @Override
  public Set<Term> core(List<Term> literals) {
    return ask(request(Message.Kind.CORE, literals)).numbers().stream()
        .map(literals::get)
        .collect(Collectors.toSet());
  }

  @Override
  public String reasonUnknown() {
    return reason;
  }

  @Override
  public boolean isSpoiled() {
    return host.isDead();
  }

  @Override
  public synchronized void interrupt() {
    if (!closed) {
      host.tell(request(Message.Kind.INTERRUPT), true);
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      host.tell(request(Message.Kind.CLOSE), false);
      host.leave(lane);
    }
  }
}
