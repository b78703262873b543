/**
 * The paper's abstract interpreter. {@code InitialStates} is its Figure 3 and {@code Transformer}
 * its Figure 1. An {@code Iteration} runs them on a {@code Partition}, for each stage of the {@code
 * Plan}.
 */
package dev.invstream.engine.absint;
