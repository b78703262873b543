/** Universal quantifiers as their instances. */
package dev.invstream.solver.instances;
