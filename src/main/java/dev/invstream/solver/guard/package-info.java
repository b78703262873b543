/** What stands between every SMT solver and its known faults. */
package dev.invstream.solver.guard;
