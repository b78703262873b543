package dev.invstream.term;

import java.util.List;
import java.util.stream.Stream;

/** The sort of a term. */
// Terms touches this interface before any thread can name Basic.
@SuppressWarnings("ClassInitializationDeadlock")
public sealed interface Sort {
  Sort BOOL = Basic.BOOL;
  Sort INT = Basic.INT;
  Sort REAL = Basic.REAL;

  /** The sorts without parameters. */
  enum Basic implements Sort {
    BOOL,
    INT,
    REAL
  }

  /** Words of {@code width} bits. */
  record BitVec(int width) implements Sort {}

  /** Total maps from {@code index} to {@code element}. */
  record Array(Sort index, Sort element) implements Sort {}

  /** A declared sort. */
  record Uninterpreted(String name) implements Sort {}

  /**
   * A declared datatype. Only a model as it is written has one: solvers and engines get its
   * encoding.
   */
  sealed interface Datatype extends Sort {
    String name();
  }

  /** A datatype of constants. Each is a literal, whose value is its position. */
  record Enumeration(String name, List<String> constructors) implements Datatype {}

  /** A datatype with one constructor. That and the selectors are functions, by their names. */
  record Struct(String name, String constructor, List<String> selectors, List<Sort> fields)
      implements Datatype {}

  /** The sort of a declared function. Only a variable has it, and it can only be applied. */
  record Signature(List<Sort> parameters, Sort result) implements Sort {
    public Signature {
      parameters = List.copyOf(parameters);
    }
  }

  default boolean isBool() {
    return this == Basic.BOOL;
  }

  default boolean isInt() {
    return this == Basic.INT;
  }

  default boolean isReal() {
    return this == Basic.REAL;
  }

  default boolean isNumeric() {
    return isInt() || isReal();
  }

  /** Whether every value of the sort is a single literal. */
  default boolean isScalar() {
    return this instanceof Basic || this instanceof BitVec;
  }

  /** The declared sorts that this one is built from. */
  default List<Uninterpreted> uninterpreted() {
    if (this instanceof Uninterpreted declared) {
      return List.of(declared);
    }
    return isScalar()
        ? List.of()
        : parts().stream().flatMap(part -> part.uninterpreted().stream()).toList();
  }

  /** Whether it is a datatype or is built from one. */
  default boolean hasDatatype() {
    return !isScalar()
        && (this instanceof Datatype || parts().stream().anyMatch(Sort::hasDatatype));
  }

  /** The sorts that this one is directly built from. */
  default List<Sort> parts() {
    if (this instanceof Array array) {
      return List.of(array.index(), array.element());
    } else if (this instanceof Signature function) {
      return Stream.concat(function.parameters().stream(), Stream.of(function.result())).toList();
    }
    return this instanceof Struct struct ? struct.fields() : List.of();
  }

  /** Whether the sort is known to have finitely many values. */
  default boolean isFinite() {
    if (this instanceof Array array) {
      return array.index().isFinite() && array.element().isFinite();
    }
    if (this instanceof Signature function) {
      return function.result().isFinite()
          && function.parameters().stream().allMatch(Sort::isFinite);
    }
    return isBool() || this instanceof BitVec;
  }
}
