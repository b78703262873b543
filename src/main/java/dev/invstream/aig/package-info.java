/** And-inverter graphs, and SAT queries about them. It knows no terms. */
package dev.invstream.aig;
