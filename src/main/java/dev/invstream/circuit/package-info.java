/** And-inverter graphs, bit-blasting, and a SAT core made for the many small queries of IC3. */
package dev.invstream.circuit;
