package dev.invstream.system;

/** What can be checked against a model. */
public sealed interface Evidence permits Certificate, Trace, InvariantStream {}
