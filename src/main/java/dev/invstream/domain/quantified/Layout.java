package dev.invstream.domain.quantified;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Spells the structures with up to so many elements of each sort as sets of bits: one for each
 * element, which says that it is present, and one for each ground atom. The present elements of a
 * sort are its first ones. A ground literal is twice its bit, plus one if it is negated.
 */
public final class Layout {
  /** Bit 0 is the presence of a first element. */
  public static final int FALSE = 1;

  private final Vocabulary vocabulary;
  private final int[] bounds;
  private final int[] elements;
  private final int[] atoms;
  private final int size;

  public Layout(Vocabulary vocabulary, List<Integer> bounds) {
    this.vocabulary = vocabulary;
    this.bounds = bounds.stream().mapToInt(bound -> bound).toArray();
    elements = new int[bounds.size()];
    atoms = new int[vocabulary.relations().size()];
    long next = 0;
    for (int sort = 0; sort < elements.length; sort++) {
      elements[sort] = (int) next;
      next += bounds.get(sort);
    }
    for (int relation = 0; relation < atoms.length; relation++) {
      atoms[relation] = (int) next;
      next =
          Math.min(Integer.MAX_VALUE, next + count(vocabulary.relations().get(relation).sorts()));
    }
    size = (int) next;
  }

  public Vocabulary vocabulary() {
    return vocabulary;
  }

  public List<Integer> bounds() {
    return Arrays.stream(bounds).boxed().toList();
  }

  /** The number of bits; the largest int if there are more. */
  public int size() {
    return size;
  }

  public int presence(int sort, int element) {
    return elements[sort] + element;
  }

  /** The number of elements of each sort. */
  public List<Integer> sizes(BitSet structure) {
    return IntStream.range(0, bounds.length)
        .mapToObj(sort -> structure.get(elements[sort], presence(sort, bounds[sort])).cardinality())
        .toList();
  }

  /** The number of ways to give values to variables of these sorts; the largest int if more. */
  public long count(List<Integer> sorts) {
    long count = 1;
    for (int sort : sorts) {
      count = Math.min(Integer.MAX_VALUE, count * bounds[sort]);
    }
    return count;
  }

  /** Steps through the values of variables of these sorts, from all zeros; false after the last. */
  public boolean advance(List<Integer> sorts, int[] values) {
    for (int i = values.length - 1; i >= 0; i--) {
      if (++values[i] < bounds[sorts.get(i)]) {
        return true;
      }
      values[i] = 0;
    }
    return false;
  }

  /** The bit of a relation at these elements. */
  public int atom(int relation, int[] arguments) {
    List<Integer> sorts = vocabulary.relations().get(relation).sorts();
    int index = 0;
    for (int i = 0; i < arguments.length; i++) {
      index = index * bounds[sorts.get(i)] + arguments[i];
    }
    return atoms[relation] + index;
  }

  /** The ground literal for these values of the variables. */
  int ground(Literal literal, int[] values) {
    List<Integer> arguments = literal.arguments();
    if (literal.isEquality()) {
      return values[arguments.get(0)] == values[arguments.get(1)] ? FALSE ^ 1 : FALSE;
    }
    List<Integer> sorts = vocabulary.relations().get(literal.relation()).sorts();
    int index = 0;
    for (int i = 0; i < arguments.size(); i++) {
      index = index * bounds[sorts.get(i)] + values[arguments.get(i)];
    }
    return 2 * (atoms[literal.relation()] + index) + (literal.positive() ? 0 : 1);
  }

  /** The ground clauses: the literals in their order, then for each sort an element's absence. */
  public List<int[]> instances(Clause clause) {
    List<int[]> found = new ArrayList<>();
    assign(clause, new int[clause.sorts().size()], 0, false, found);
    return found;
  }

  /** One of the {@link #instances} from each class that permuting the elements makes. */
  public List<int[]> representatives(Clause clause) {
    List<int[]> found = new ArrayList<>();
    assign(clause, new int[clause.sorts().size()], 0, true, found);
    return found;
  }

  private void assign(Clause clause, int[] values, int variable, boolean least, List<int[]> found) {
    int[] highest = new int[bounds.length];
    Arrays.fill(highest, -1);
    for (int i = 0; i < variable; i++) {
      highest[clause.sorts().get(i)] = Math.max(highest[clause.sorts().get(i)], values[i]);
    }
    List<Literal> literals = clause.literals();
    if (variable == values.length) {
      int[] ground = new int[literals.size() + bounds.length];
      for (int i = 0; i < literals.size(); i++) {
        ground[i] = ground(literals.get(i), values);
      }
      for (int sort = 0; sort < bounds.length; sort++) {
        ground[literals.size() + sort] = 2 * presence(sort, Math.max(0, highest[sort])) + 1;
      }
      found.add(ground);
      return;
    }
    int sort = clause.sorts().get(variable);
    BitSet taken = new BitSet();
    for (Literal literal : literals) {
      if (literal.isEquality() && literal.arguments().get(1) == variable) {
        taken.set(values[literal.arguments().get(0)]);
      }
    }
    int top = least ? Math.min(bounds[sort] - 1, highest[sort] + 1) : bounds[sort] - 1;
    for (int value = top; value >= 0; value--) {
      if (!taken.get(value)) {
        values[variable] = value;
        assign(clause, values, variable + 1, least, found);
      }
    }
  }

  /**
   * The clause that excludes the structure and all that contain it: its negated diagram. What is
   * true of the state comes first, as it most often is the reason why a state is unreachable.
   */
  public Clause excluding(BitSet structure) {
    List<Integer> sizes = sizes(structure);
    List<Integer> sorts = new ArrayList<>();
    List<Literal> distinct = new ArrayList<>();
    int[] first = new int[bounds.length];
    for (int sort = 0; sort < bounds.length; sort++) {
      first[sort] = sorts.size();
      for (int element = 0; element < sizes.get(sort); element++) {
        for (int other = first[sort]; other < sorts.size(); other++) {
          distinct.add(Literal.equality(other, sorts.size()));
        }
        sorts.add(sort);
      }
    }
    List<Literal> literals = new ArrayList<>();
    for (int relation = 0; relation < atoms.length; relation++) {
      List<Integer> columns = vocabulary.relations().get(relation).sorts();
      int[] tuple = new int[columns.size()];
      do {
        List<Integer> variables = new ArrayList<>();
        for (int i = 0; i < tuple.length && tuple[i] < sizes.get(columns.get(i)); i++) {
          variables.add(first[columns.get(i)] + tuple[i]);
        }
        if (variables.size() == tuple.length) {
          literals.add(new Literal(relation, !structure.get(atom(relation, tuple)), variables));
        }
      } while (advance(columns, tuple));
    }
    literals.sort(
        Comparator.comparing(Literal::positive)
            .thenComparing(literal -> !vocabulary.relations().get(literal.relation()).mutable()));
    literals.addAll(distinct);
    return new Clause(sorts, literals);
  }
}
