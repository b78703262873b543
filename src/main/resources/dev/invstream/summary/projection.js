// The shadow of linear facts on two variables. A row {terms, bound} says that the sum of its terms,
// a Map from variable to factor, is at most the bound. Leaving a row out only makes the shadow larger.

const NEAREST_ROWS = 300;
const MAX_ROWS = 600;
const EPSILON = 1e-9;

/** The rows of the least interval around a range. */
function rowsOf(range) {
  const row = (sign, bound) => bound === null ? [] :
    [{ terms: new Map(range.terms.map(([variable, factor]) => [variable, sign * factor])), bound: sign * bound }];
  return [...row(-1, range.intervals[0].low), ...row(1, range.intervals.at(-1).high)];
}

/** The rows that are linked to the variables, the nearest first. */
function nearest(rows, variables) {
  const mentions = new Map();
  for (const row of rows) {
    for (const variable of row.terms.keys()) {
      if (!mentions.has(variable)) mentions.set(variable, []);
      mentions.get(variable).push(row);
    }
  }
  const reached = new Set(variables);
  const found = new Set();
  for (const variable of reached) {
    if (found.size >= NEAREST_ROWS) break;
    for (const row of mentions.get(variable) ?? []) {
      found.add(row);
      for (const other of row.terms.keys()) reached.add(other);
    }
  }
  return [...found];
}

function direction(row, sign) {
  const scale = sign * Math.max(...[...row.terms.values()].map(Math.abs));
  const terms = [...row.terms].sort((a, b) => a[0] - b[0]);
  return { key: terms.map(([variable, factor]) => variable + ":" + (factor / scale).toFixed(9)).join(), bound: row.bound / scale };
}

/** For each direction, its tightest row. */
function tightest(rows) {
  const best = new Map();
  for (const row of rows.filter((row) => row.terms.size > 0)) {
    const { key, bound } = direction(row, 1);
    if (!best.has(key) || bound < best.get(key).bound) best.set(key, { row, bound });
  }
  return best;
}

/** The sum of two rows in which the variable cancels. */
function resolve(above, below, variable) {
  const terms = new Map();
  let bound = 0;
  for (const row of [above, below]) {
    const scale = 1 / Math.abs(row.terms.get(variable));
    bound += scale * row.bound;
    for (const [other, factor] of row.terms) terms.set(other, (terms.get(other) ?? 0) + scale * factor);
  }
  return { terms: new Map([...terms].filter(([, factor]) => Math.abs(factor) > EPSILON)), bound };
}

/** Fourier-Motzkin elimination of all variables but x and y; by substitution where there is an equation. */
function project(all, x, y) {
  for (let rows = nearest(all, [x, y]); ;) {
    const best = tightest(rows);
    rows = [...best.values()].map((entry) => entry.row).sort((a, b) => a.terms.size - b.terms.size).slice(0, MAX_ROWS);
    const sides = new Map();
    for (const row of rows) {
      const flipped = direction(row, -1);
      const opposite = best.get(flipped.key);
      for (const [variable, factor] of row.terms) {
        if (variable === x || variable === y) continue;
        if (!sides.has(variable)) sides.set(variable, { variable, above: [], below: [] });
        const side = sides.get(variable);
        (factor > 0 ? side.above : side.below).push(row);
        if (factor > 0 && opposite && Math.abs(opposite.bound - flipped.bound) < EPSILON) side.equation ??= [row, opposite.row];
      }
    }
    if (sides.size === 0) return rows;
    const cost = (side) => side.equation ? -1 : side.above.length * side.below.length;
    const { variable, above, below, equation } = [...sides.values()].reduce((a, b) => cost(b) < cost(a) ? b : a);
    const pairs = equation
      ? [...below.map((row) => [equation[0], row]), ...above.map((row) => [row, equation[1]])]
      : above.flatMap((row) => below.map((other) => [row, other]));
    rows = [...rows.filter((row) => !row.terms.has(variable)), ...pairs.map(([a, b]) => resolve(a, b, variable))];
  }
}

/** The corners of what the rows over x and y leave of a box (Sutherland and Hodgman). */
function clip(rows, x, y, [left, right], [bottom, top]) {
  let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
  for (const row of rows) {
    const a = row.terms.get(x) ?? 0;
    const b = row.terms.get(y) ?? 0;
    // Without slack, rounding could make nothing of the line between the halves of an equation.
    const slack = EPSILON * (Math.abs(a) * (right - left) + Math.abs(b) * (top - bottom));
    const excess = (corner) => a * corner[0] + b * corner[1] - row.bound - slack;
    corners = corners.flatMap((from, i, all) => {
      const to = all[(i + 1) % all.length];
      const share = excess(from) / (excess(from) - excess(to));
      return [
        ...(excess(from) <= 0 ? [from] : []),
        ...(excess(from) <= 0 !== excess(to) <= 0 ? [from.map((start, axis) => start + share * (to[axis] - start))] : []),
      ];
    });
  }
  return corners;
}
