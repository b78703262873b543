/** Deep counterexamples, in time that depends on the number of phases and not on the depth. */
package dev.invstream.engine.accelerate;
