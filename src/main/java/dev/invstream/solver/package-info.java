/** A small incremental interface to SMT solvers, and its back ends. */
package dev.invstream.solver;
