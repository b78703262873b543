/** Bounded model checking and k-induction over the solver interface. */
package dev.invstream.engine.bmc;
