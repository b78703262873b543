/** Non-linear arithmetic on top of any back end's linear arithmetic. */
package dev.invstream.solver.nonlinear;
