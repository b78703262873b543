package dev.invstream.domain.elina;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * One join or widening in ELINA. Elements live on our side as constraints, so everything native is
 * freed when the operation is closed, and the rounding mode that octagons change is put back. The
 * offsets are those of the 64-bit structures.
 */
final class Operation implements AutoCloseable {
  private static final int CONSTRAINT_BYTES = 24;
  private static final int TERM_BYTES = 24;
  private static final int COEFFICIENT_BYTES = 16;

  private final Bindings bindings;
  private final Bindings.Core core;
  private final List<Term> dimensions;
  private final int rounding;
  private final Pointer manager;
  private final List<Pointer> elements = new ArrayList<>();

  Operation(Bindings bindings, boolean octagons, List<Term> dimensions) {
    this.bindings = bindings;
    this.dimensions = dimensions;
    core = bindings.core;
    rounding = bindings.c.fegetround();
    manager =
        octagons
            ? bindings.octagons.optOctManagerAlloc()
            : bindings.polyhedra.optPkManagerAlloc((byte) 0);
  }

  /** All numbers must be whole and fit an int. A point is made this way too: of_box crashes. */
  Pointer element(List<Comparison> constraints) {
    Bindings.ConstraintArray array = core.elinaLincons0ArrayMake(constraints.size());
    try (Memory header = header(array)) {
      for (int i = 0; i < constraints.size(); i++) {
        Pointer slot = Objects.requireNonNull(array.items).share((long) i * CONSTRAINT_BYTES);
        slot.setPointer(0, expression(constraints.get(i).form().negate()));
        slot.setInt(8, constraints.get(i).relation() == Comparison.Relation.EQ ? 0 : 1);
      }
      Pointer top = own(core.elinaAbstract0Top(manager, 0, dimensions.size()));
      Pointer element =
          constraints.isEmpty()
              ? top
              : own(core.elinaAbstract0MeetLinconsArray(manager, (byte) 0, top, header));
      core.elinaLincons0ArrayClear(header);
      return element;
    }
  }

  private Pointer expression(Linear form) {
    Pointer expression = core.elinaLinexpr0Alloc(1, form.coefficients().size());
    for (int d = 0; d < dimensions.size(); d++) {
      Rational coefficient = form.coefficient(dimensions.get(d));
      if (coefficient.signum() != 0) {
        core.elinaLinexpr0SetCoeffScalarInt(expression, d, coefficient.numerator().intValueExact());
      }
    }
    core.elinaLinexpr0SetCstScalarInt(expression, form.constant().numerator().intValueExact());
    return expression;
  }

  Pointer join(Pointer left, Pointer right) {
    return own(core.elinaAbstract0Join(manager, (byte) 0, left, right));
  }

  Pointer widen(Pointer smaller, Pointer larger) {
    return own(core.elinaAbstract0Widening(manager, smaller, larger));
  }

  List<Comparison> constraints(Pointer element) {
    Bindings.ConstraintArray array = core.elinaAbstract0ToLinconsArray(manager, element);
    try (Memory header = header(array)) {
      List<Comparison> constraints = new ArrayList<>();
      for (int i = 0; i < array.size; i++) {
        Pointer slot = Objects.requireNonNull(array.items).share((long) i * CONSTRAINT_BYTES);
        constraints.add(
            new Comparison(
                form(slot.getPointer(0)).negate(),
                slot.getInt(8) == 0 ? Comparison.Relation.EQ : Comparison.Relation.LE));
      }
      core.elinaLincons0ArrayClear(header);
      return constraints;
    }
  }

  private Linear form(Pointer expression) {
    Linear form = Linear.of(coefficient(expression));
    boolean sparse = expression.getInt(16) == 1;
    for (int i = 0; i < expression.getLong(24); i++) {
      Pointer entry =
          expression.getPointer(32).share((long) i * (sparse ? TERM_BYTES : COEFFICIENT_BYTES));
      int dimension = sparse ? entry.getInt(0) : i;
      if (dimension >= 0 && dimension < dimensions.size()) {
        form =
            form.plus(
                coefficient(sparse ? entry.share(8) : entry),
                Linear.summand(dimensions.get(dimension)));
      }
    }
    return form;
  }

  private static Rational coefficient(Pointer coefficient) {
    Pointer scalar = coefficient.getPointer(8);
    if (scalar.getInt(0) == 0) {
      return Rational.parse(new BigDecimal(scalar.getDouble(8)).toPlainString());
    }
    return Rational.of(integer(scalar.getPointer(8)), integer(scalar.getPointer(8).share(16)));
  }

  /** A GMP integer: the signed count of its limbs, and the limbs. */
  private static BigInteger integer(Pointer number) {
    int size = number.getInt(4);
    BigInteger value = BigInteger.ZERO;
    for (int limb = Math.abs(size) - 1; limb >= 0; limb--) {
      value =
          value
              .shiftLeft(Long.SIZE)
              .add(new BigInteger(Long.toUnsignedString(number.getPointer(8).getLong(8L * limb))));
    }
    return size < 0 ? value.negate() : value;
  }

  private static Memory header(Bindings.ConstraintArray array) {
    Memory header = new Memory(16);
    header.setPointer(0, array.items);
    header.setLong(8, array.size);
    return header;
  }

  private Pointer own(Pointer element) {
    elements.add(element);
    return element;
  }

  @Override
  public void close() {
    elements.forEach(element -> core.elinaAbstract0Free(manager, element));
    core.elinaManagerFree(manager);
    bindings.c.fesetround(rounding);
  }
}
