package dev.invstream.system;

import dev.invstream.term.Term;

/** A state variable and its name in the successor state. */
public record StateVariable(Term current, Term next) {}
