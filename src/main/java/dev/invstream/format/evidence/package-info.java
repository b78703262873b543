/** Certificates, traces and streams as users store them. */
package dev.invstream.format.evidence;
