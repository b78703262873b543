package dev.invstream.term.algebra;

/**
 * The bounds on the work of algebra.
 *
 * @param degree of a product
 * @param products pairs of monomials in one multiplication
 * @param bits of a coefficient
 * @param reductions steps in one division by a basis
 * @param pairs S-polynomials for one basis
 * @param extraDegree by how much an S-polynomial may exceed the generators
 * @param basisMonomials in an S-polynomial that joins the basis
 */
record Tuning(
    int degree,
    int products,
    int bits,
    int reductions,
    int pairs,
    int extraDegree,
    int basisMonomials) {
  static final Tuning DEFAULT = new Tuning(24, 2000, 1024, 400, 40, 2, 40);
}
