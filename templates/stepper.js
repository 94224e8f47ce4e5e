// Steps through the rows that src/trace/page.rs stores. Text from the run only ever enters the page
// as text nodes.
"use strict";

/** @typedef { string | [start: number, length: number] } Edit */
/** @typedef { [role: number, base: number, edits: Edit[], markAt: number, marked: number] } StoredPart */
/** @typedef { [kind: number, number: number, depth: number, rule: number, parts: StoredPart[], figures: [number, string][] ] } Stored */
/** @typedef { { name: string, procedure: string, place: string, source: string } } Rule */
/** @typedef { { name: string, lead: string } } Role */
/** @typedef { { role: Role, pieces: string[] } } Part */
/** @typedef { { kind: number, number: number, depth: number, rule: Rule, parts: Part[], figures: string[] } } Row */

const [START, STEP, CALL, RESULT, BACK] = [0, 1, 2, 3, 4];
const ROWS_LISTED = 11;
const CHART_POINTS = 300;
const DEEPEST_INDENT = 16;

/** @type { (id: string) => any } */
const byId = (id) => document.getElementById(id);
/** @type { { block: number, gauges: string[], rules: Rule[], roles: Role[], rows: Stored[], output: [rowsBefore: number, text: string][] } } */
const { block, gauges, rules, roles, rows, output } = JSON.parse(byId("data").textContent);
const lastIndex = rows.length - 1;
let current = 0;

/** The rows from the start of its block to this one.
 * @type { (index: number) => Stored[] } */
const upTo = (index) => rows.slice(index - (index % block), index + 1);

/** @type { (index: number) => string[] } */
function figuresAt(index) {
  /** @type { string[] } */
  const figures = [];
  for (const [gauge, figure] of upTo(index).flatMap((row) => row[5])) figures[gauge] = figure;
  return figures;
}

/** Replays the edits since the start of the row's block.
 * @type { (index: number) => Row } */
function rowAt(index) {
  /** @type { string[][] } */
  const texts = [];
  for (const row of upTo(index)) {
    texts.push(row[4].map(([, base, edits], part) =>
      edits.map((edit) => typeof edit === "string" ? edit : texts[base][part].slice(edit[0], edit[0] + edit[1])).join("")));
  }
  const [kind, number, depth, rule, stored] = rows[index];
  const parts = stored.map(([role, , , at, length], part) => {
    const text = texts[texts.length - 1][part];
    return { role: roles[role], pieces: [text.slice(0, at), text.slice(at, at + length), text.slice(at + length)] };
  });
  return { kind, number, depth, rule: rules[rule], parts, figures: figuresAt(index) };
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
  const flat = (/** @type { string } */ piece) => piece.replace(/\s*\n\s*/g, " ");
  const joined = parts.flatMap(({ role, pieces }) => [role.lead, ...marked(pieces.map(flat))]);
  if (kind === START || kind === STEP) return [depth ? `[${depth}] ` : "", ...joined];
  const indent = "│ ".repeat(Math.min(depth, DEEPEST_INDENT)) + (depth > DEEPEST_INDENT ? `[${depth}] ` : "");
  if (kind === CALL) return [`${indent}${rule.procedure} (`, ...joined, ")"];
  return parts.length === 1 ? [`${indent}⇓ `, ...joined] : [`${indent}⇓ (`, ...joined, ")"];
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
  byId("mode").textContent = parts[0]?.role.lead.trim() ?? "";
  byId("source").textContent = kind === BACK ? "The search tries another branch." : rule.source || " ";
  byId("parts").replaceChildren(...parts.flatMap(({ role, pieces }) => [element("span", role.name), element("div", ...marked(pieces))]));
  const written = byId("output").querySelector("pre");
  written.textContent = output.filter(([rowsBefore]) => rowsBefore <= current + 1).map(([, text]) => text).join("");
  written.scrollTop = written.scrollHeight;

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
  const samples = Array.from({ length: count }, (_, at) => figuresAt(Math.round((at * lastIndex) / (count - 1 || 1))));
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

byId("output").hidden = output.length === 0 || rows.length === 0;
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
