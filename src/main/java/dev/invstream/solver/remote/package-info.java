/** The bundled solvers in a child process, where a crash costs one query. */
package dev.invstream.solver.remote;
