package dev.invstream.format;

import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The cells of a trace's arrays that matter to it: those at which it reads an array of the same
 * sort. Going by sort covers every copy that a cell's value can travel through.
 */
public final class MemoryCells {
  private final Map<Sort, Set<Term>> read = new HashMap<>();
  private final Set<Sort> compared = new HashSet<>();

  /** A scalar inside a value, with one index for each level of arrays around it. */
  public record Cell(List<Term> indices) {
    /** What the cell holds in this value. */
    public Term in(Terms terms, Term value) {
      return indices.stream().reduce(value, (array, index) -> terms.apply(Op.SELECT, array, index));
    }
  }

  public MemoryCells(TransitionSystem system, Trace trace) {
    List<Term> operands = new ArrayList<>();
    for (Term formula : system.formulas()) {
      boolean defines = formula == system.init() || formula == system.trans();
      for (Term conjunct : Walk.conjuncts(formula)) {
        operands.addAll(defines && conjunct.op() == Op.EQ ? conjunct.args() : List.of(conjunct));
      }
    }
    List<Term> reads = new ArrayList<>();
    for (Term term : Walk.subterms(operands)) {
      if (term.op() == Op.SELECT && !term.mentionsBound()) {
        reads.add(term);
      } else if (term.op() == Op.EQ) {
        for (Sort sort = term.arg(0).sort(); sort instanceof Sort.Array a; sort = a.element()) {
          compared.add(sort);
        }
      }
    }
    for (Map<Term, Term> step : trace.steps()) {
      Substitution values = new Substitution(system.terms(), step);
      reads.forEach(select -> note(select.arg(0).sort(), values.apply(select.arg(1))));
    }
  }

  private void note(Sort array, Term index) {
    if (index.isConst()) {
      read.computeIfAbsent(array, unseen -> new HashSet<>()).add(index);
    }
  }

  /** Whether the model compares arrays of this sort, so that cells matter that it never reads. */
  public boolean isCompared(Sort sort) {
    return compared.contains(sort);
  }

  /** The cells that are read, in the order of their indices. A scalar is its own one cell. */
  public Stream<Cell> read(Sort sort) {
    return cells(sort, read);
  }

  /** The cells that are read, and those that one of these values of the sort spells out. */
  public Stream<Cell> readOrStored(Sort sort, List<Term> values) {
    Map<Sort, Set<Term>> indices = new HashMap<>();
    for (Sort level = sort; level instanceof Sort.Array array; level = array.element()) {
      indices.put(level, new HashSet<>(read.getOrDefault(level, Set.of())));
    }
    for (Term term : sort.isScalar() ? List.<Term>of() : Walk.subterms(values)) {
      Set<Term> known = indices.get(term.sort());
      if (known != null && term.op() == Op.STORE && term.arg(1).isConst()) {
        known.add(term.arg(1));
      }
    }
    return cells(sort, indices);
  }

  private static Stream<Cell> cells(Sort sort, Map<Sort, Set<Term>> indices) {
    Stream<List<Term>> paths = Stream.of(List.of());
    for (Sort level = sort; level instanceof Sort.Array array; level = array.element()) {
      List<Term> here =
          indices.getOrDefault(level, Set.of()).stream()
              .sorted(Comparator.comparing(Term::value))
              .toList();
      paths =
          paths.flatMap(
              path ->
                  here.stream()
                      .map(index -> Stream.concat(path.stream(), Stream.of(index)).toList()));
    }
    return paths.map(Cell::new);
  }
}
