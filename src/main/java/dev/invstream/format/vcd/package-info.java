/** Value change dumps, for waveform viewers. */
package dev.invstream.format.vcd;
