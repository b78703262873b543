/** IC3 over the solver interface, with model-based projection. */
package dev.invstream.engine.ic3;
