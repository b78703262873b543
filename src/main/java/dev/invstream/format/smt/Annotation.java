package dev.invstream.format.smt;

import org.jspecify.annotations.Nullable;

/** One attribute of an annotated term, with its value if it has one. */
public record Annotation(SExpr keyword, @Nullable SExpr value, Parsed subject) {}
