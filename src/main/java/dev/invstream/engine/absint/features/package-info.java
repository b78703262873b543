/** What a model offers the domains, and the table of domains that draws on it. */
package dev.invstream.engine.absint.features;
