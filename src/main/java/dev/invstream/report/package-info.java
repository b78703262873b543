/** A campaign's results as terminal text, CSV and one offline page. */
package dev.invstream.report;
