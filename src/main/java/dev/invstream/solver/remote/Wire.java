package dev.invstream.solver.remote;

import dev.invstream.format.smt.RootObjects;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Terms as bytes, in one direction of one conversation. Each node is sent once and named by its id
 * from then on. Declared symbols are renamed, so they cannot meet the receiver's own.
 */
final class Wire {
  private static final int END = -1;
  private static final List<Op> OPERATORS = List.of(Op.values());
  private static final List<Sort> BASIC = List.of(Sort.BOOL, Sort.INT, Sort.REAL);

  private final Terms terms;
  private final Map<Term, Term> sent = new HashMap<>();
  private final Map<Integer, Term> received = new HashMap<>();

  Wire(Terms terms) {
    this.terms = terms;
  }

  void write(Message out, List<Term> roots) {
    for (Term root : roots) {
      Walk.fold(root, sent, (term, operands) -> writeNode(out, term));
    }
    out.number(END).numbers(roots.stream().map(Term::id).toList());
  }

  private static Term writeNode(Message out, Term term) {
    out.number(term.id()).number(OPERATORS.indexOf(term.op()));
    switch (term.op()) {
      case VAR, BOUND -> writeSort(out, term.sort());
      case CONST -> writeSort(out.text(term.value().toString()), term.sort());
      case ROOT -> out.text(term.toString());
      case CONST_ARRAY -> writeSort(out.number(term.arg(0).id()), term.sort());
      default -> out.numbers(term.indices()).numbers(term.args().stream().map(Term::id).toList());
    }
    return term;
  }

  private static void writeSort(Message out, Sort sort) {
    if (sort instanceof Sort.BitVec word) {
      out.number('w').number(word.width());
    } else if (sort instanceof Sort.Array array) {
      writeSort(out.number('a'), array.index());
      writeSort(out, array.element());
    } else if (sort instanceof Sort.Uninterpreted declared) {
      out.number('d').text(declared.name());
    } else if (sort instanceof Sort.Signature function) {
      out.number('f').number(function.parameters().size());
      function.parameters().forEach(parameter -> writeSort(out, parameter));
      writeSort(out, function.result());
    } else {
      out.number('b').number(BASIC.indexOf(sort));
    }
  }

  List<Term> read(Message in) {
    for (int id = in.number(); id != END; id = in.number()) {
      received.put(id, readNode(in, id));
    }
    return in.numbers().stream().map(this::known).toList();
  }

  private Term known(int id) {
    return Objects.requireNonNull(received.get(id));
  }

  private Term readNode(Message in, int id) {
    Op op = OPERATORS.get(in.number());
    return switch (op) {
      case VAR -> terms.var("v" + id, readSort(in));
      case BOUND -> terms.bound("b", readSort(in));
      case CONST -> terms.constant(Rational.parse(in.text()), readSort(in));
      case ROOT -> RootObjects.parse(terms, in.text()).orElseThrow();
      case CONST_ARRAY -> {
        Term element = known(in.number());
        yield terms.constArray((Sort.Array) readSort(in), element);
      }
      default -> terms.apply(op, in.numbers(), in.numbers().stream().map(this::known).toList());
    };
  }

  private static Sort readSort(Message in) {
    return switch (in.number()) {
      case 'w' -> new Sort.BitVec(in.number());
      case 'a' -> new Sort.Array(readSort(in), readSort(in));
      case 'd' -> new Sort.Uninterpreted(in.text());
      case 'f' ->
          new Sort.Signature(
              IntStream.range(0, in.number()).mapToObj(i -> readSort(in)).toList(), readSort(in));
      default -> BASIC.get(in.number());
    };
  }
}
