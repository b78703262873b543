/** A system as a simplified circuit, its simulation, and witness circuits. */
package dev.invstream.circuit;
