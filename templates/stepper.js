// Steps through the rows that src/trace/page.rs stores. Text from the run only ever enters the page
// as text nodes.
"use strict";

/** @typedef { [kept: number, keptAtEnd: number, between: string, markAt: number, marked: number] } Edit */
/** @typedef { [kind: number, number: number, depth: number, rule: number, parts: Edit[], figures: [number, string][] ] } Stored */
/** @typedef { { name: string, procedure: string, place: string, source: string } } Rule */
/** @typedef { { kind: number, number: number, depth: number, rule: Rule, parts: string[][], figures: string[] } } Row */

const [START, STEP, CALL, RESULT, BACK] = [0, 1, 2, 3, 4];
const ROWS_LISTED = 11;
const CHART_POINTS = 300;
const DEEPEST_INDENT = 16;

/** @type { (id: string) => any } */
const byId = (id) => document.getElementById(id);
/** @type { { block: number, gauges: string[], rules: Rule[], rows: Stored[] } } */
const { block, gauges, rules, rows } = JSON.parse(byId("data").textContent);
const lastIndex = rows.length - 1;
let current = 0;

/** Replays the edits since the start of the row's block.
 * @type { (index: number) => Row } */
function rowAt(index) {
  /** @type { string[] } */
  const texts = [];
  /** @type { string[] } */
  const figures = [];
  for (const [, , , , edits, changes] of rows.slice(index - (index % block), index + 1)) {
    edits.forEach(([kept, keptAtEnd, between], part) => {
      const old = texts[part] ?? "";
      texts[part] = old.slice(0, kept) + between + old.slice(old.length - keptAtEnd);
    });
    for (const [gauge, figure] of changes) figures[gauge] = figure;
  }
  const [kind, number, depth, rule, edits] = rows[index];
  const parts = edits.map(([, , , at, length], part) => {
    const text = texts[part];
    return [text.slice(0, at), text.slice(at, at + length), text.slice(at + length)];
  });
  return { kind, number, depth, rule: rules[rule], parts, figures };
}

/** @type { (tag: string, ...children: (Node | string)[]) => HTMLElement } */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @type { (pieces: string[]) => (Node | string)[] } */
const marked = ([before, changed, after]) =>
  changed ? [before, element("mark", changed), after] : [before, after];

/** A row on one line.
 * @type { (row: Row) => (Node | string)[] } */
function line({ kind, number, depth, rule, parts }) {
  if (kind === BACK) return [`back to step ${number}`];
  const joined = (/** @type { string } */ separator) =>
    parts.flatMap((part, index) => [index ? separator : "", ...marked(part)]);
  if (kind === START || kind === STEP) return joined(" | ");
  const indent = "│ ".repeat(Math.min(depth, DEEPEST_INDENT)) + (depth > DEEPEST_INDENT ? `[${depth}] ` : "");
  if (kind === CALL) return [`${indent}${rule.procedure} (`, ...joined(", "), ")"];
  return parts.length === 1 ? [`${indent}⇓ `, ...joined("")] : [`${indent}⇓ (`, ...joined(", "), ")"];
}

/** @type { (index: number) => HTMLElement } */
function listed(index) {
  const row = rowAt(index);
  const number = row.kind === RESULT || row.kind === BACK ? "" : String(row.number);
  const made = element("tr", element("td", number), element("td", row.rule.name), element("td", ...line(row)));
  made.classList.toggle("chosen", index === current);
  made.onclick = () => show(index);
  return made;
}

/** @type { (index: number) => void } */
function show(index) {
  current = Math.max(0, Math.min(lastIndex, index));
  const { kind, number, rule, parts, figures } = rowAt(current);
  byId("slider").value = current;
  byId("number").value = number;
  byId("first").disabled = byId("back").disabled = current === 0;
  byId("last").disabled = byId("forward").disabled = current === lastIndex;
  byId("rule").textContent = kind === BACK ? `back to step ${number}` : kind === RESULT ? "result" : rule.name;
  byId("place").textContent = rule.place && `${rule.procedure}, ${rule.place}`;
  byId("source").textContent = kind === BACK ? "The search tries another branch." : rule.source || " ";
  byId("parts").replaceChildren(...parts.map((part) => element("div", ...marked(part))));

  const count = Math.min(ROWS_LISTED, rows.length);
  const first = Math.max(0, Math.min(current - (count >> 1), rows.length - count));
  byId("rows").replaceChildren(...Array.from({ length: count }, (_, offset) => listed(first + offset)));
  [...byId("gauges").rows].forEach((row, gauge) => {
    row.cells[1].textContent = figures[gauge] ?? "";
    row.querySelector("line").setAttribute("transform", `translate(${current / (lastIndex || 1)})`);
  });
}

/** A small chart of one gauge over the whole run, scaled to the unit square.
 * @type { (values: number[]) => SVGElement } */
function chart(values) {
  /** @type { (tag: string, attributes: Record<string, string>) => SVGElement } */
  const shape = (tag, attributes) => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  };
  const least = Math.min(0, ...values);
  const range = Math.max(...values) - least || 1;
  const points = values.map((value, at) => `${at / (values.length - 1 || 1)},${1 - (value - least) / range}`).join(" ");
  const made = shape("svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none" });
  made.append(shape("polygon", { points: `0,1 ${points} 1,1` }), shape("polyline", { points }), shape("line", { y2: "1" }));
  return made;
}

function drawGauges() {
  const count = Math.min(CHART_POINTS, rows.length);
  const samples = Array.from({ length: count }, (_, at) => rowAt(Math.round((at * lastIndex) / (count - 1 || 1))).figures);
  byId("gauges").append(...gauges.map((name, gauge) => {
    const values = samples.map((figures) => Math.max(-1e300, Math.min(1e300, Number(figures[gauge] ?? 0))));
    return element("tr", element("th", name), element("td"), element("td", chart(values)));
  }));
}

/** The latest row of this step, which is on the path that the search kept.
 * @type { (wanted: number) => void } */
function showStep(wanted) {
  const index = rows.findLastIndex(([kind, number]) => number === wanted && kind < RESULT);
  show(index >= 0 ? index : wanted < rows[0][1] ? 0 : lastIndex);
}

function listen() {
  /** @type { Record<string, () => number> } */
  const moves = {
    ArrowLeft: () => current - 1, ArrowUp: () => current - 1, PageUp: () => current - 100, Home: () => 0,
    ArrowRight: () => current + 1, ArrowDown: () => current + 1, PageDown: () => current + 100, End: () => lastIndex,
  };
  for (const [id, key] of [["first", "Home"], ["back", "ArrowLeft"], ["forward", "ArrowRight"], ["last", "End"]]) {
    byId(id).onclick = () => show(moves[key]());
  }
  byId("slider").oninput = () => show(Number(byId("slider").value));
  byId("number").onchange = () => showStep(Number(byId("number").value));
  document.onkeydown = (event) => {
    const isOurs = !event.altKey && !event.ctrlKey && !event.metaKey && event.target !== byId("number");
    if (isOurs && event.key in moves) {
      event.preventDefault();
      show(moves[event.key]());
    }
  };
}

byId("costs").hidden = gauges.length === 0 || rows.length === 0;
if (rows.length === 0) {
  byId("rule").textContent = "The run has no step to show.";
  byId("trace").hidden = true;
  document.querySelector("nav")?.remove();
} else {
  byId("slider").max = lastIndex;
  byId("total").textContent = rows.reduce((most, [, number]) => Math.max(most, number), 0);
  drawGauges();
  listen();
  show(0);
}
