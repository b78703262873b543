/** A SAT core made for the many small queries of IC3. It knows no gates. */
package dev.invstream.sat;
