/** Facts about all cells of an array, found as facts about one arbitrary cell. */
package dev.invstream.engine.cells;
