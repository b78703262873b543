/** The pass for programs: explicit edges, live data, large steps, and the way back. */
package dev.invstream.pass.program;
