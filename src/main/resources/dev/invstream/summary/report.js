// Draws the page from `data`. Text from the model enters the document only as text nodes.

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a6d3b", "#7b61c4"];
const NEUTRAL = "#8791a3";
const SHOWN_FACTS = 1500;
const SHOWN_REGIONS = 4;
const WIDTH = 600;

const byId = (id) => document.getElementById(id);
const count = (number, noun, plural = noun + "s") => number.toLocaleString("en") + " " + (number === 1 ? noun : plural);
const short = (text, length) => text.length > length ? text.slice(0, length - 1) + "…" : text;
const guardOf = (group) => [group.location, group.condition].filter(Boolean).join(" && ");

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) element.append(child);
  return element;
}
const html = (tag, attributes = {}, children = []) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes, children = []) => fill(document.createElementNS(byId("region").namespaceURI, tag), attributes, children);
const label = (x, y, anchor, text) => shape("text", { x, y, "text-anchor": anchor }, [text]);
const soft = (text) => html("span", { class: "soft" }, [text]);
const card = (title, items) => html("article", {}, [html("h3", {}, [title]), html("ul", {}, items)]);

function show(id, children, attributes = {}) {
  byId(id).replaceChildren();
  fill(byId(id), attributes, children);
}

function ticks([low, high], whole) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 7));
  const step = Math.max(whole ? 1 : 0, [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= (high - low) / 7));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => +((first + i) * step).toPrecision(12));
}
const tickText = (value) => Math.abs(value) >= 1e7 ? value.toExponential(1) : String(value);

// The summary

const facts = data.groups.flatMap((group) => group.facts.map((fact) => ({ ...fact, group })));

function drawSummary() {
  const byVariable = byId("by-variable").getAttribute("aria-pressed") === "true";
  const wanted = byId("filter").value.trim().toLowerCase();
  const matches = (text) => text.toLowerCase().includes(wanted);
  const cards = new Map();
  const file = (key, fact) => (cards.get(key) ?? cards.set(key, []).get(key)).push(fact);
  for (const fact of facts.filter((fact) => matches(fact.text) || matches(guardOf(fact.group)))) {
    for (const key of byVariable ? fact.variables : [fact.group.location]) file(key, fact);
  }
  const keys = byVariable ? [...cards.keys()].sort((a, b) => a - b) : [...cards.keys()];
  const named = byVariable ? keys.filter((key) => data.variables[key].name.toLowerCase() === wanted) : [];
  const articles = [];
  let listed = 0;
  for (const key of named.length ? named : keys) {
    const items = [];
    let heading = "";
    for (const { text, group } of cards.get(key).filter(() => listed++ < SHOWN_FACTS)) {
      const guard = byVariable ? guardOf(group) : group.condition;
      if (guard !== heading) items.push(html("li", {}, [soft((byVariable && group.location ? "at " : "if ") + guard + ":")]));
      heading = guard;
      items.push(html("li", guard ? { class: "inner" } : {}, [text === "false" ? "unreachable" : text]));
    }
    if (items.length) articles.push(card(byVariable ? data.variables[key].name : key ? "at " + key : "everywhere", items));
  }
  show("summary", articles);
  byId("hidden").textContent = listed > SHOWN_FACTS ? `${listed - SHOWN_FACTS} more: narrow the filter to see them.`
    : listed ? "" : facts.length ? "No fact matches." : "No invariant was proved.";
}

// The region

const axes = data.variables.map((_, i) => i).filter((i) => data.variables[i].numeric);
const guarded = data.groups.filter((group) => group.guard.length && group.facts[0].text !== "false");

/** Whether the sample is known to satisfy the range. */
function satisfies(sample, range) {
  if (!range || range.terms.some(([variable]) => sample[variable] === null)) return false;
  const sum = range.terms.reduce((total, [variable, factor]) => total + factor * sample[variable], 0);
  return range.intervals.some(({ low, high, strictLow, strictHigh }) =>
    (low === null || low < sum || (low === sum && !strictLow)) && (high === null || sum < high || (sum === high && !strictHigh)));
}
const isIn = (sample, guard) => guard.every((index) => satisfies(sample, data.guards[index]));

/** The rows over x and y that hold under a guard: its own, and those of the groups with part of it. */
function shadow(guard, x, y) {
  const ranges = [
    ...data.variables.map((variable) => variable.range),
    ...guard.map((index) => data.guards[index]),
    ...data.groups.filter((group) => group.guard.every((index) => guard.includes(index)))
      .flatMap((group) => group.facts.map((fact) => fact.range)),
  ];
  return project(ranges.filter(Boolean).flatMap(rowsOf), x, y);
}

/** Around the values, and out to the bounds that are not much further away. */
function extent(values, bounds) {
  const around = (all) => all.length ? [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))] : [0, 10];
  let [low, high] = around(values.length ? values : bounds);
  const reach = 2 * Math.max(high - low, 5);
  [low, high] = around([low, high, ...bounds.filter((bound) => bound > low - reach && bound < high + reach)]);
  const margin = Math.max((high - low) * 0.08 || 1, Math.abs(high) * 1e-9);
  return [low - margin, high + margin];
}

/** The groups that say most about x and y first: the locations, or else the conditions. */
function telling(x, y) {
  const weight = (group) => group.facts.flatMap((fact) => fact.range?.terms ?? []).filter(([variable]) => variable === x || variable === y).length;
  const about = guarded.filter(weight).sort((a, b) => weight(b) - weight(a));
  const located = about.filter((group) => !group.condition);
  return located.length ? located : about;
}

function drawRegion() {
  const [x, y] = ["x", "y"].map((id) => +byId(id).value);
  if (axes.length < 2 || x === y) {
    show("region", [], { viewBox: `0 0 ${WIDTH} 1` });
    show("legend", []);
    byId("caption").textContent = axes.length < 2 ? "The model has no two numbers to draw." : "Choose two different variables.";
    return;
  }
  const chosen = guarded[byId("where").value];
  const candidates = chosen ? [chosen] : telling(x, y);
  const parts = candidates.slice(0, SHOWN_REGIONS);
  const regions = [
    { name: "everywhere", guard: [], colour: parts.length ? NEUTRAL : COLOURS[0] },
    ...parts.map((group, i) => ({ name: guardOf(group), guard: group.guard, colour: COLOURS[i] })),
  ].map((region) => ({ ...region, rows: shadow(region.guard, x, y) }))
    .filter((region) => region.guard.length || region.rows.length || !parts.length);
  const samples = data.samples.filter((sample) =>
    sample[x] !== null && sample[y] !== null && (chosen ? [chosen] : regions).some((region) => isIn(sample, region.guard)));
  const [across, up] = [x, y].map((axis) => extent(
    samples.map((sample) => sample[axis]),
    regions.flatMap((region) => region.rows).filter((row) => row.terms.size === 1 && row.terms.has(axis))
      .map((row) => row.bound / row.terms.get(axis))));
  const [left, top, right, bottom] = [62, 6, WIDTH - 8, 306];
  const px = (value) => left + (right - left) * (value - across[0]) / (across[1] - across[0]);
  const py = (value) => bottom - (bottom - top) * (value - up[0]) / (up[1] - up[0]);
  const [horizontal, vertical] = [data.variables[x], data.variables[y]];
  const dots = new Map(samples.map((sample) => {
    const { colour } = regions.findLast((region) => isIn(sample, region.guard));
    return [[sample[x], sample[y], colour].join(), { sample, colour }];
  }));
  show("region", [
    ...ticks(across, horizontal.whole).flatMap((tick) =>
      [shape("path", { class: "grid", d: `M${px(tick)} ${top}V${bottom}` }), label(px(tick), bottom + 15, "middle", tickText(tick))]),
    ...ticks(up, vertical.whole).flatMap((tick) =>
      [shape("path", { class: "grid", d: `M${left} ${py(tick)}H${right}` }), label(left - 6, py(tick) + 4, "end", tickText(tick))]),
    ...regions.map(({ name, rows, colour }) => shape("polygon", {
      points: clip(rows, x, y, across, up).map(([a, b]) => px(a).toFixed(1) + "," + py(b).toFixed(1)).join(" "),
      fill: colour, "fill-opacity": 0.14, stroke: colour, "stroke-width": 1.5, "stroke-linejoin": "round",
    }, [shape("title", {}, [name])])),
    // The frame covers the outline where a region goes on beyond the picture.
    shape("rect", { class: "grid", x: left, y: top, width: right - left, height: bottom - top, "stroke-width": 2.5 }),
    ...[...dots.values()].sort((a, b) => COLOURS.indexOf(a.colour) - COLOURS.indexOf(b.colour)).map(({ sample, colour }) =>
      shape("circle", { cx: px(sample[x]), cy: py(sample[y]), r: 2.6, fill: colour, "fill-opacity": 0.8 },
        [shape("title", {}, [`${horizontal.name} = ${sample[x]}, ${vertical.name} = ${sample[y]}`])])),
    label((left + right) / 2, bottom + 31, "middle", short(horizontal.name, 80)),
    shape("g", { transform: "rotate(-90)" }, [label(-(top + bottom) / 2, 10, "middle", short(vertical.name, 45))]),
  ], { viewBox: `0 0 ${WIDTH} ${bottom + 38}` });
  show("legend", regions.map(({ name, colour }) => html("span", {}, [html("i", { style: "background:" + colour }), short(name, 60)])));
  byId("caption").textContent = `Dots: ${count(samples.length, "reachable state")} from random runs. `
    + "Shaded: what the linear facts allow. Other facts may rule out more."
    + (parts.length < candidates.length ? ` These are ${parts.length} of ${candidates.length} regions; choose any above.` : "");
}

/** The two numbers that most facts relate. */
function closestPair() {
  const shared = new Map();
  for (const { range, group } of facts.filter((fact) => fact.range?.terms.length === 2)) {
    const key = range.terms.map(([variable]) => variable).join();
    // An equation is only a line, and a condition only part of the picture.
    shared.set(key, (shared.get(key) ?? 0) + (range.intervals[0].low === range.intervals[0].high || group.condition ? 1 : 3));
  }
  const best = [...shared].sort((a, b) => b[1] - a[1])[0];
  return best ? best[0].split(",") : axes.slice(0, 2);
}

// The timeline

function drawTimeline() {
  const sources = [...new Set(data.arrivals.map((arrival) => arrival.source))];
  const [left, right, lane] = [205, WIDTH - 45, 24];
  const bottom = lane * sources.length;
  const px = (millis) => left + (right - left) * millis / Math.max(1, data.millis);
  const total = (source) => data.arrivals.reduce((sum, arrival) => sum + (arrival.source === source ? arrival.formulas.length : 0), 0);
  const marks = data.arrivals.map(({ millis, source, formulas }) => {
    const row = sources.indexOf(source);
    const title = `${count(formulas.length, "invariant")} from ${source} at ${(millis / 1000).toFixed(3)} s`;
    const mark = shape("circle", {
      cx: px(millis), cy: lane * (row + 0.5), r: Math.min(11, 3 + Math.sqrt(formulas.length)),
      fill: COLOURS[row % COLOURS.length], "fill-opacity": 0.65, tabindex: 0, role: "button",
    }, [shape("title", {}, [title])]);
    mark.onclick = mark.onfocus = () => show("batch", [card(title, formulas.map((text) => html("li", {}, [text])))]);
    return mark;
  });
  show("timeline", [
    ...ticks([0, Math.max(1, data.millis) / 1000], false).flatMap((tick) =>
      [shape("path", { class: "grid", d: `M${px(1000 * tick)} 0V${bottom}` }), label(px(1000 * tick), bottom + 14, "middle", tick + " s")]),
    ...sources.flatMap((source, row) => [
      shape("path", { class: "grid", d: `M${left} ${lane * (row + 0.5)}H${right}` }),
      label(left - 12, lane * (row + 0.5) + 4, "end", short(source, 30)),
      label(WIDTH, lane * (row + 0.5) + 4, "end", String(total(source))),
    ]),
    ...marks,
  ], { viewBox: `0 0 ${WIDTH} ${bottom + 20}` });
}

// The controls

document.title = data.model + ": invariants";
byId("model").textContent = data.model;
byId("figures").textContent = `${count(data.arrivals.reduce((sum, arrival) => sum + arrival.formulas.length, 0), "invariant")} `
  + `proved in ${(data.millis / 1000).toFixed(1)} s, summarized as ${count(facts.length, "fact")}`;
const views = ["by-location", "by-variable"].map(byId);
for (const view of views) {
  view.onclick = () => {
    views.forEach((other) => other.setAttribute("aria-pressed", other === view));
    drawSummary();
  };
}
byId("filter").oninput = drawSummary;
const pair = closestPair();
["x", "y"].forEach((id, i) => {
  show(id, axes.map((axis) => new Option(data.variables[axis].name, axis)));
  byId(id).value = pair[i];
});
show("where", [new Option("overview", ""), ...guarded.map((group, i) => new Option(short(guardOf(group), 100), i))]);
for (const id of ["x", "y", "where"]) {
  byId(id).onchange = drawRegion;
  byId(id).hidden = axes.length < 2 || (id === "where" && !guarded.length);
}
drawSummary();
drawTimeline();
drawRegion();
