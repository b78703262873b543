package dev.invstream.domain.polynomial;

/**
 * The tunable numbers of the polynomial domain.
 *
 * @param pack the numbers among which equalities are sought
 * @param monomials the degree is raised while a pack has no more of them
 * @param degree and no higher than this
 * @param summands an equation with more is taken for chance
 * @param coefficientBits so is one with a longer coefficient of a product
 * @param generators listed at most, the lowest first
 * @param sums with products that get bounds
 * @param atomSize a comparison with so many subterms gives no sums
 * @param branches of the model that are searched for products behind temporaries
 */
record Tuning(
    int pack,
    int monomials,
    int degree,
    int summands,
    int coefficientBits,
    int generators,
    int sums,
    int atomSize,
    int branches) {
  static final Tuning DEFAULT = new Tuning(12, 330, 6, 12, 10, 12, 24, 40, 16);
}
