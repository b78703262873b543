/** Sorted, hash-consed terms and exact values. Nothing here recurses on the depth of a term. */
package dev.invstream.term;
