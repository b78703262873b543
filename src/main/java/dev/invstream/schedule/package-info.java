/** Cores, slices, memory and stopping. It knows no logic. */
package dev.invstream.schedule;
