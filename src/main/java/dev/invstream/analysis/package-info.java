/**
 * The public Java API, and the only package that is. Read a {@link dev.invstream.analysis.Model},
 * choose {@link dev.invstream.analysis.Options}, and run an {@link dev.invstream.analysis.Analysis}
 * with a listener for its {@link dev.invstream.analysis.Event}s.
 */
package dev.invstream.analysis;
