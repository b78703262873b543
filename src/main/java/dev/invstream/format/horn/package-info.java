/** Constrained Horn clauses, for solvers such as Spacer and Golem. */
package dev.invstream.format.horn;
