package dev.invstream.engine.sample;

import java.util.List;

/**
 * The sampler's tunable numbers.
 *
 * @param attempts how often one step is started afresh before the run ends there
 * @param retries how often one choice is made again before the step is started afresh
 * @param maxHeight taller terms are not evaluated, since evaluation is recursive
 * @param maxNumberBits a run ends at a number longer than this
 * @param runLength the steps of a run, before another is started or this one is continued
 * @param repeats a run ends after so many known states in a row
 * @param barrenRuns sampling ends after so many runs in a row without a new state
 * @param scales for each run one is drawn; most guessed numbers lie below it
 */
record Tuning(
    int attempts,
    int retries,
    int maxHeight,
    int maxNumberBits,
    int runLength,
    int repeats,
    int barrenRuns,
    List<Integer> scales) {
  static final Tuning DEFAULT = new Tuning(6, 8, 400, 64, 60, 8, 60, List.of(2, 3, 4, 6, 10, 30));
}
