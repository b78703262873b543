package dev.invstream.engine.signals;

/**
 * The numbers of the engine. Work counts nodes that are simulated or assigned, so the stream is the
 * same on any machine.
 *
 * @param runSteps the steps of a run
 * @param runWork the work of a run, which shortens it on a large circuit
 * @param rareSteps the solver starts the runs if fewer than one in so many steps is allowed
 * @param solvedSteps how many steps it finds
 * @param idleSteps after how many steps that weaken nothing the runs from a counterexample end
 * @param batch how many formulas a query tests at most
 * @param queryWork the work after which a query's batch is halved
 * @param weakeningWork the work after which a stage only drops formulas, which ends sooner
 * @param stageWork the work after which a stage is given up
 * @param firstTurn the work of the first unfinished stage in the first round; the n-th gets an n-th
 * @param turnGrowth the factor from round to round
 * @param predicateSize the most symbols in an atom of the model that becomes a signal
 * @param predicates the most such atoms
 * @param narrowWidth the widest word in the first stages, which are to be quick
 * @param controlWidth the widest word whose bits take part in implications
 * @param implicationSignals the most signals among which all implications are tried
 * @param groups the most groups of that size, and the most packs
 * @param guards the most sticky signals under which the formulas are tried again
 * @param values the most values that are listed for a word
 * @param thresholds the most constants that a word's bound is widened to
 * @param relatedWords the most words among which orders are tried
 * @param pack the most words in a modular relation's pack
 * @param coefficientBits the longest coefficient in a modular relation
 */
record Tuning(
    int runSteps,
    long runWork,
    int rareSteps,
    int solvedSteps,
    int idleSteps,
    int batch,
    long queryWork,
    long weakeningWork,
    long stageWork,
    long firstTurn,
    int turnGrowth,
    int predicateSize,
    int predicates,
    int narrowWidth,
    int controlWidth,
    int implicationSignals,
    int groups,
    int guards,
    int values,
    int thresholds,
    int relatedWords,
    int pack,
    int coefficientBits) {
  static final Tuning USED =
      new Tuning(
          96,
          4_000_000,
          4,
          6,
          3,
          256,
          500_000,
          25_000_000,
          60_000_000,
          8_000_000,
          3,
          8,
          256,
          8,
          4,
          256,
          4,
          2,
          12,
          24,
          32,
          12,
          4);
}
