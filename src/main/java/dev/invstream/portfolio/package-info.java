/**
 * Picks passes and engines for a model, shares the cores among them, and collects their results.
 */
package dev.invstream.portfolio;
