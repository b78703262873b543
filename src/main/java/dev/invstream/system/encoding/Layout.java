package dev.invstream.system.encoding;

import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What stands for a value of each sort. A member of an enumeration is its position. A record is its
 * fields, an array over an enumeration is its cells, and any other array or function of records is
 * one for each field.
 *
 * @param words whether positions are bit-vectors, and not integers
 * @param separator joins a variable's name to those of its fields and cells
 */
public record Layout(Terms terms, boolean words, String separator) {
  /**
   * One of the terms that stand for a value.
   *
   * @param members the enumeration whose positions it holds, itself or in its cells or results
   */
  record Slot(String suffix, Sort sort, Sort.@Nullable Enumeration members) {}

  /** How many terms stand for a value of the sort. */
  public static long width(Sort sort) {
    if (sort instanceof Sort.Array array) {
      return width(array.element())
          * (array.index() instanceof Sort.Enumeration members ? size(members) : 1);
    } else if (sort instanceof Sort.Signature function) {
      return width(function.result());
    }
    return sort instanceof Sort.Struct ? sort.parts().stream().mapToLong(Layout::width).sum() : 1;
  }

  /** Why a sort has no encoding, given that its parts have. */
  public static Optional<String> obstacle(Sort sort) {
    if (sort instanceof Sort.Array array
        && array.index().hasDatatype()
        && !(array.index() instanceof Sort.Enumeration)) {
      return Optional.of(
          "the index of an array may be an enumeration, but not be built from a datatype");
    } else if (sort instanceof Sort.Signature function
        && function.parameters().stream().anyMatch(Layout::hasSpareCells)) {
      return Optional.of("a declared function cannot take an array of members of an enumeration");
    }
    return Optional.empty();
  }

  /** Whether it has arrays of positions, whose cells no finite formula keeps in range. */
  static boolean hasSpareCells(Sort sort) {
    return (sort instanceof Sort.Array array && !(array.index() instanceof Sort.Enumeration))
        ? hasEnumeration(array.element())
        : sort.parts().stream().anyMatch(Layout::hasSpareCells);
  }

  private static boolean hasEnumeration(Sort sort) {
    return sort instanceof Sort.Array array
        ? hasEnumeration(array.element())
        : sort instanceof Sort.Enumeration
            || sort.parts().stream().anyMatch(Layout::hasEnumeration);
  }

  static int size(Sort.Enumeration members) {
    return members.constructors().size();
  }

  List<Slot> slots(Sort sort) {
    List<Slot> slots = new ArrayList<>();
    if (sort instanceof Sort.Enumeration members) {
      slots.add(new Slot("", code(members, 0).sort(), members));
    } else if (sort instanceof Sort.Struct struct) {
      for (int i = 0; i < struct.fields().size(); i++) {
        addNamed(slots, struct.selectors().get(i), struct.fields().get(i));
      }
    } else if (sort instanceof Sort.Array array
        && array.index() instanceof Sort.Enumeration members) {
      members.constructors().forEach(cell -> addNamed(slots, cell, array.element()));
    } else if (sort instanceof Sort.Array array) {
      for (Slot slot : slots(array.element())) {
        slots.add(new Slot(slot.suffix, new Sort.Array(array.index(), slot.sort), slot.members));
      }
    } else if (sort instanceof Sort.Signature function) {
      List<Sort> parameters =
          function.parameters().stream()
              .flatMap(each -> slots(each).stream())
              .map(Slot::sort)
              .toList();
      for (Slot slot : slots(function.result())) {
        slots.add(new Slot(slot.suffix, new Sort.Signature(parameters, slot.sort), slot.members));
      }
    } else {
      slots.add(new Slot("", sort, null));
    }
    return slots;
  }

  private void addNamed(List<Slot> slots, String name, Sort sort) {
    slots(sort)
        .forEach(
            slot -> slots.add(new Slot(separator + name + slot.suffix, slot.sort, slot.members)));
  }

  /** The variables that stand for a declared symbol. */
  List<Term> variables(Term symbol) {
    return symbol.sort().hasDatatype()
        ? slots(symbol.sort()).stream()
            .map(slot -> terms.var(symbol.name() + slot.suffix, slot.sort))
            .toList()
        : List.of(symbol);
  }

  /** Of the variables that stand for these symbols, those that are a single position. */
  Map<Term, Sort.Enumeration> positions(List<Term> symbols) {
    Map<Term, Sort.Enumeration> positions = new LinkedHashMap<>();
    for (Term symbol : symbols) {
      for (Slot slot : slots(symbol.sort())) {
        if (slot.members != null && slot.sort.isScalar()) {
          positions.put(terms.var(symbol.name() + slot.suffix, slot.sort), slot.members);
        }
      }
    }
    return positions;
  }

  Term code(Sort.Enumeration members, int position) {
    int bits = Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(size(members) - 1));
    return terms.constant(Rational.of(position), words ? new Sort.BitVec(bits) : Sort.INT);
  }

  /** That the number is a position. */
  Term inRange(Sort.Enumeration members, Term code) {
    Term last = code(members, size(members) - 1);
    if (words) {
      return size(members) == 1 << last.width()
          ? terms.bool(true)
          : terms.apply(Op.BVULE, code, last);
    }
    return terms.and(terms.le(code(members, 0), code), terms.le(code, last));
  }

  /** The result for the first position that {@code isAt} holds of; for the last if none. */
  Term choose(Sort.Enumeration members, IntFunction<Term> isAt, IntFunction<Term> result) {
    Term chosen = result.apply(size(members) - 1);
    for (int i = size(members) - 2; i >= 0; i--) {
      chosen = terms.ite(isAt.apply(i), result.apply(i), chosen);
    }
    return chosen;
  }

  /** The field that a function selects, or -1. */
  static int selected(Term function) {
    return function.sort() instanceof Sort.Signature signature
            && signature.parameters().get(0) instanceof Sort.Struct struct
        ? struct.selectors().indexOf(function.name())
        : -1;
  }

  static boolean isConstructor(Term function) {
    return function.sort() instanceof Sort.Signature signature
        && signature.result() instanceof Sort.Struct struct
        && struct.constructor().equals(function.name());
  }
}
