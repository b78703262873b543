package dev.invstream.engine.absint;

import dev.invstream.domain.Domain;
import java.util.List;
import java.util.function.Supplier;

/**
 * One run of the iteration.
 *
 * @param parts made when the stage starts, from what the earlier ones found. They are assumed
 *     together, and each is given points chosen for it
 * @param descends whether bounds are derived again once the widened element is stable
 */
record Stage(String name, Supplier<List<Domain>> parts, boolean descends) {}
