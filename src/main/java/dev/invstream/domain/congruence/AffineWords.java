package dev.invstream.domain.congruence;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Domain;
import dev.invstream.domain.Element;
import dev.invstream.domain.Equalities;
import dev.invstream.domain.Point;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All affine relations among words modulo powers of two, such as {@code 3x + 2y = 5 (mod 2^w)}
 * (King and Søndergaard). The relations that every point satisfies form a module, and a join keeps
 * the part that the new point satisfies too. Widths may differ: a word enters a relation with a
 * wider modulus only shifted up, so that it does not matter how it is extended.
 */
public record AffineWords(List<Term> words) implements Domain {
  @Override
  public Element of(Point point) {
    int width = words.stream().mapToInt(Term::width).max().orElse(1);
    List<List<BigInteger>> rows = new ArrayList<>();
    for (Term word : words) {
      BigInteger shift = BigInteger.ONE.shiftLeft(width - word.width());
      rows.add(
          vector(
              other -> other == word ? shift : BigInteger.ZERO,
              point.get(word).numerator().multiply(shift).negate()));
    }
    return new Relations(Howell.of(width, rows));
  }

  private List<BigInteger> vector(Function<Term, BigInteger> entries, BigInteger last) {
    return Stream.concat(words.stream().map(entries), Stream.of(last)).toList();
  }

  private final class Relations implements Element {
    private final Howell module;

    /** One for each row. */
    private final List<Constraint.Divides> congruences;

    Relations(Howell module) {
      this.module = module;
      congruences = module.rows().stream().map(this::congruence).toList();
    }

    private Constraint.Divides congruence(List<BigInteger> row) {
      BigInteger modulus = BigInteger.ONE.shiftLeft(module.width());
      Linear form = Linear.of(Rational.of(row.get(words.size()), modulus));
      for (int i = 0; i < words.size(); i++) {
        form = form.plus(Rational.of(row.get(i), modulus), Linear.summand(words.get(i)));
      }
      return Residues.whole(form).orElseThrow();
    }

    @Override
    public Relations join(Point point) {
      Howell kept =
          module.orthogonalTo(vector(word -> point.get(word).numerator(), BigInteger.ONE));
      return kept.equals(module) ? this : new Relations(kept);
    }

    @Override
    public Element widen(Point point) {
      Relations joined = join(point);
      List<List<BigInteger>> kept =
          IntStream.range(0, joined.congruences.size())
              .filter(
                  i ->
                      Equalities.coefficientBits(joined.congruences.get(i).form())
                          <= Tuning.DEFAULT.wordCoefficientBits())
              .mapToObj(joined.module.rows()::get)
              .toList();
      return kept.size() == joined.congruences.size()
          ? joined
          : new Relations(Howell.of(module.width(), kept));
    }

    @Override
    public List<Constraint> constraints() {
      return Collections.unmodifiableList(congruences);
    }
  }
}
