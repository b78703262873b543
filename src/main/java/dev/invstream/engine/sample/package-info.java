/** Concrete runs of any relation, made by propagation and guessing, without a solver. */
package dev.invstream.engine.sample;
