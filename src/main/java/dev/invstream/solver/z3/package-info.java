/** Z3 through its Java binding. */
package dev.invstream.solver.z3;
