package dev.invstream.engine.cells;

/**
 * The numbers of the search for facts about cells.
 *
 * @param firstMillis the time for each attempt in the first round
 * @param growth the factor by which each further round gets more
 * @param rounds how many rounds there are
 * @param frozenMillis the time to find that no step changes a variable
 * @param smallTerms a system with more terms gets no search over predicates
 * @param atomSize a comparison with more subterms gives no predicate
 * @param cases the most cases into which the choices in one comparison are split
 * @param predicates the most predicates of one search
 * @param modulus strides up to this give predicates about remainders
 * @param reads the most indices at which a fact is instantiated, and the most reads of one array
 *     that the cell system keeps consistent with each other
 * @param switches how often a path of obligations may turn to another cell
 * @param partitions the most comparisons of the index by which the abstract interpreter partitions
 */
record Tuning(
    long firstMillis,
    int growth,
    int rounds,
    long frozenMillis,
    int smallTerms,
    int atomSize,
    int cases,
    int predicates,
    int modulus,
    int reads,
    int switches,
    int partitions) {
  static final Tuning USED = new Tuning(2000, 3, 6, 200, 3000, 40, 24, 300, 5, 12, 3, 4);
}
