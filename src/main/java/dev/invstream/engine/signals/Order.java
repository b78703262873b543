package dev.invstream.engine.signals;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.List;

/** How two words of one width compare. */
final class Order extends Family {
  private static final int LESS = 1;
  private static final int EQUAL = 2;
  private static final int GREATER = 4;

  private final Terms terms;
  private final Signal left;
  private final Signal right;
  private final boolean signed;
  private int seen;

  Order(Terms terms, Signal left, Signal right, boolean signed) {
    this.terms = terms;
    this.left = left;
    this.right = right;
    this.signed = signed;
  }

  @Override
  boolean weaken(States states) {
    if ((seen & LESS) != 0 && (seen & GREATER) != 0) {
      return false;
    }
    long equal = states.lanes();
    long less = 0;
    for (int i = left.width() - 1; i >= 0 && equal != 0; i--) {
      long a = states.words()[left.first() + i];
      long b = states.words()[right.first() + i];
      less |= equal & (a ^ b) & (signed && i == left.width() - 1 ? a : b);
      equal &= ~(a ^ b);
    }
    long greater = states.lanes() & ~less & ~equal;
    int before = seen;
    seen |= (less != 0 ? LESS : 0) | (equal != 0 ? EQUAL : 0) | (greater != 0 ? GREATER : 0);
    return seen != before;
  }

  @Override
  List<Term> write() {
    Op strict = signed ? Op.BVSLT : Op.BVULT;
    Op weak = signed ? Op.BVSLE : Op.BVULE;
    Op order = (seen & EQUAL) == 0 ? strict : weak;
    return switch (seen & ~EQUAL) {
      case 0 -> List.of(terms.eq(left.term(), right.term()));
      case LESS -> List.of(terms.apply(order, left.term(), right.term()));
      case GREATER -> List.of(terms.apply(order, right.term(), left.term()));
      default -> List.of();
    };
  }
}
