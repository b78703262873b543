/** Campaigns: configurations run side by side over many models, here or on a Slurm cluster. */
package dev.invstream.compare;
