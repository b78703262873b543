package dev.invstream.term.eval;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compares arrays that are written as literals stored into a constant array. */
public final class ArrayValues {
  private record Cells(Map<Term, Term> stored, Term elsewhere) {
    Term at(Term index) {
      return stored.getOrDefault(index, elsewhere);
    }
  }

  private ArrayValues() {}

  /** Empty unless both are such values. */
  public static Optional<Boolean> equal(Sort.Array sort, Term left, Term right) {
    Cells a = cells(left);
    Cells b = a == null ? null : cells(right);
    if (a == null || b == null) {
      return Optional.empty();
    }
    Set<Term> indices = new HashSet<>(a.stored().keySet());
    indices.addAll(b.stored().keySet());
    int bits =
        sort.index().isBool()
            ? 1
            : sort.index() instanceof Sort.BitVec word ? word.width() : Integer.SIZE;
    boolean covered =
        sort.index() instanceof Sort.Enumeration members
            ? indices.size() == members.constructors().size()
            : bits < Integer.SIZE - 1 && indices.size() == 1 << bits;
    return Optional.of(
        (covered || a.elsewhere() == b.elsewhere())
            && indices.stream().allMatch(index -> a.at(index) == b.at(index)));
  }

  private static @Nullable Cells cells(Term array) {
    Map<Term, Term> stored = new HashMap<>();
    Term rest = array;
    for (;
        rest.op() == Op.STORE && rest.arg(1).isConst() && rest.arg(2).isConst();
        rest = rest.arg(0)) {
      stored.putIfAbsent(rest.arg(1), rest.arg(2));
    }
    return rest.op() == Op.CONST_ARRAY && rest.arg(0).isConst()
        ? new Cells(stored, rest.arg(0))
        : null;
  }
}
