/**
 * Abstract domains in exact arithmetic. An element grows by one point at a time and describes
 * itself as constraints. Domains only propose: they know no solver, and nothing they say is
 * published unchecked.
 */
package dev.invstream.domain;
