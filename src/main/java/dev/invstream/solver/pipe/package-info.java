/** Any SMT-LIB solver as a child process, through jSMTLIB. */
package dev.invstream.solver.pipe;
