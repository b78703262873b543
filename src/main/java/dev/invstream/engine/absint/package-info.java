/**
 * Abstract interpretation with an automatic transformer, after Garoche, Kahsai and Tinelli. {@link
 * dev.invstream.engine.absint.Transformer} is their Figures 1 and 3, and {@link
 * dev.invstream.engine.absint.Iteration} the loop that streams as it goes.
 */
package dev.invstream.engine.absint;
