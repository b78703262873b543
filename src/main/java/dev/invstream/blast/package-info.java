/** Terms to gates and back, and the solver that works that way. */
package dev.invstream.blast;
