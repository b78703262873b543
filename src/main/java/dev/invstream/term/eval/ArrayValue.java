package dev.invstream.term.eval;

import dev.invstream.term.Sort;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An array: some cells, and one element everywhere else. A store takes constant time. */
final class ArrayValue {
  /** A read that passes more stores than this gathers them into a table. */
  private static final int CHAIN = 16;

  private record Store(ArrayValue before, Object index, Object element) {}

  private final Object elsewhere;

  /** The last store, until the cells are gathered. */
  private @Nullable Store store;

  private Map<Object, Object> cells = Map.of();

  ArrayValue(Object elsewhere) {
    this.elsewhere = elsewhere;
  }

  ArrayValue with(Object index, Object element) {
    ArrayValue stored = new ArrayValue(elsewhere);
    stored.store = new Store(this, index, element);
    return stored;
  }

  Object at(Object index) {
    ArrayValue array = this;
    for (int passed = 0; array.store != null; passed++) {
      if (passed == CHAIN) {
        return cells().getOrDefault(index, elsewhere);
      } else if (array.store.index().equals(index)) {
        return array.store.element();
      }
      array = array.store.before();
    }
    return array.cells.getOrDefault(index, elsewhere);
  }

  private Map<Object, Object> cells() {
    if (store != null) {
      Map<Object, Object> gathered = new HashMap<>();
      ArrayValue array = this;
      while (array.store != null) {
        gathered.putIfAbsent(array.store.index(), array.store.element());
        array = array.store.before();
      }
      array.cells.forEach(gathered::putIfAbsent);
      cells = gathered;
      store = null;
    }
    return cells;
  }

  /**
   * Extensional equality. What stands elsewhere counts only if there is an index that neither array
   * lists, so the answer is null where it depends on the size of a declared sort.
   */
  @Nullable Boolean equalTo(ArrayValue other, Sort.Array sort) {
    Set<Object> indices = new HashSet<>(cells().keySet());
    indices.addAll(other.cells().keySet());
    boolean known = true;
    for (Object index : indices) {
      Boolean same = Values.equal(at(index), other.at(index), sort.element());
      if (Boolean.FALSE.equals(same)) {
        return false;
      }
      known &= same != null;
    }
    if (indices.size() < Values.count(sort.index())) {
      Boolean same = Values.equal(elsewhere, other.elsewhere, sort.element());
      if (Boolean.FALSE.equals(same) && (sort.index().isScalar() || indices.isEmpty())) {
        return false;
      }
      known &= Boolean.TRUE.equals(same);
    }
    return known ? true : null;
  }
}
