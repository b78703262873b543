/** cvc5 through its Java binding. */
package dev.invstream.solver.cvc5;
