/** BTOR2 models and witnesses. A word of one bit is a Boolean. */
package dev.invstream.format.btor2;
