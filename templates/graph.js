"use strict";
const byId = (id) => document.getElementById(id);
const { states } = JSON.parse(byId("data").textContent);
const stateOf = new Map(states.map((state) => [state.id, state]));
const [WIDTH, HEIGHT] = [Math.max(26, 12 + 7 * String(states.at(-1).id).length), 26];
const [COLUMN, ROW, MARGIN] = [WIDTH + 22, 56, 70];
// The letters beside a state that is alone in its row.
const CAPTION = 56;
let chosen = states[0];

function shape(parent, name, attributes) {
  const element = document.createElementNS(byId("graph").namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return parent.appendChild(element);
}

const mean = (numbers) => numbers.reduce((sum, it) => sum + it, 0) / Math.max(numbers.length, 1);
const most = (numbers) => numbers.reduce((one, other) => Math.max(one, other), -Infinity);

// Puts each state as near to its `pull` as its neighbours allow: those that would touch move as one.
function spread(row) {
  const blocks = [];
  row.sort((one, other) => one.pull - other.pull).forEach((state, column) => {
    const block = { sum: state.pull - COLUMN * column, count: 1 };
    while (blocks.length && blocks.at(-1).sum / blocks.at(-1).count > block.sum / block.count) {
      const { sum, count } = blocks.pop();
      [block.sum, block.count] = [block.sum + sum, block.count + count];
    }
    blocks.push(block);
  });
  blocks.flatMap(({ sum, count }) => Array(count).fill(sum / count)).forEach((x, column) => (row[column].x = x + COLUMN * column));
}

// A row for each distance from the start. Within it, a state lies under its predecessors.
function place() {
  const rows = new Map();
  for (const state of states) {
    state.predecessors ??= [];
    for (const [id] of state.successors) (stateOf.get(id).predecessors ??= []).push(state);
    if (!rows.has(state.depth)) rows.set(state.depth, []);
    rows.get(state.depth).push(state);
  }
  let y = HEIGHT - ROW;
  for (const row of rows.values()) {
    const above = (state) => state.predecessors.filter((it) => it.depth < state.depth).map((it) => it.x);
    for (const state of row) state.pull = mean(above(state));
    spread(row);
    // Long edges get more height, or they would run together.
    y += Math.min(4 * ROW, Math.max(ROW, most(row.flatMap((state) => above(state).map((x) => Math.abs(x - state.x)))) / 4));
    for (const state of row) [state.y, state.row] = [y, row];
  }
  const left = most(states.map((state) => -state.x));
  for (const state of states) state.x += MARGIN + left;
  return [most(states.map((state) => state.x + (hasCaption(state) ? CAPTION * 7 : 0))) + MARGIN, y + HEIGHT];
}

// An edge that leads no further from the start goes round the left side.
function course(from, to) {
  const [side, top] = [WIDTH / 2, HEIGHT / 2];
  if (to.y > from.y) {
    const aside = 8 * Math.sin(Math.atan2(from.x - to.x, to.y - from.y));
    return `M${from.x - aside} ${from.y + top} L${to.x + aside} ${to.y - top}`;
  }
  if (from === to) return `M${to.x - side} ${to.y + 6} c-22 12 -22 -24 0 -12`;
  if (to.y === from.y) return `M${from.x} ${from.y - top} C${from.x} ${to.y - 34} ${to.x} ${to.y - 34} ${to.x} ${to.y - top}`;
  const out = Math.min(from.x, to.x) - side - Math.min(24 + (from.y - to.y) / 12, MARGIN - side);
  return `M${from.x - side} ${from.y} C${out} ${from.y} ${out} ${to.y} ${to.x - side} ${to.y}`;
}

const hasCaption = (state) => state.row.length === 1;

function caption(state) {
  const letters = [...state.text.slice(0, 4 * CAPTION)];
  const label = shape(byId("captions"), "text", { x: state.x + WIDTH / 2 + 10, y: state.y });
  label.textContent = letters.length > CAPTION ? `${letters.slice(0, CAPTION - 1).join("")}…` : state.text;
  label.addEventListener("click", () => choose(state));
}

// Brings a state to the middle, unless it is in sight.
function reveal(state) {
  const [view, box] = [byId("picture"), state.node].map((it) => it.getBoundingClientRect());
  const along = (start, end) => (box[start] < view[start] + 20 || box[end] > view[end] - 40 ? "center" : "nearest");
  state.node.scrollIntoView({ block: along("top", "bottom"), inline: along("left", "right") });
}

function draw() {
  for (const state of states) {
    state.edges = state.successors.map(([id]) => [id, shape(byId("edges"), "path", { d: course(state, stateOf.get(id)) })]);
    const node = shape(byId("nodes"), "g", {
      id: `state-${state.id}`, class: state.kind + (state.is_cut ? " cut" : ""), role: "button",
      transform: `translate(${state.x} ${state.y})`,
    });
    shape(node, "title", {}).textContent = state.text.slice(0, 300);
    shape(node, "rect", { x: -WIDTH / 2, y: -HEIGHT / 2, width: WIDTH, height: HEIGHT, rx: state.kind === "stuck" ? 2 : HEIGHT / 2 });
    shape(node, "text", {}).textContent = state.id;
    node.addEventListener("click", () => choose(state));
    state.node = node;
    if (hasCaption(state)) caption(state);
  }
}

function link(state, written) {
  const button = document.createElement("button");
  button.className = state.kind;
  button.textContent = `${state.id}  ${written ? `writes ${JSON.stringify(written)}  ` : ""}${state.text.slice(0, 300)}`;
  button.addEventListener("click", () => choose(state));
  return button;
}

function choose(state) {
  if (!state) return;
  chosen = state;
  for (const element of byId("graph").querySelectorAll(".chosen, .trace, .near")) element.classList.remove("chosen", "trace", "near");
  state.node.classList.add("chosen");
  for (const [, edge] of state.edges) edge.classList.add("near");
  for (const { edges } of state.predecessors) edges.find(([id]) => id === state.id)[1].classList.add("near");
  for (let at = state, parent; (parent = stateOf.get(at.parent)); at = parent) {
    parent.node.classList.add("trace");
    parent.edges.find(([id]) => id === at.id)?.[1].classList.add("trace");
  }
  byId("edges").append(...byId("edges").querySelectorAll(".near, .trace"));
  const kind = { plain: "", final: ", final", stuck: ", stuck", cycle: ", on a cycle" }[state.kind];
  byId("title").textContent = `State ${state.id}${kind}`;
  byId("title").className = state.kind;
  byId("about").textContent = `${state.depth} step${state.depth === 1 ? "" : "s"} from the start${state.is_cut ? "; not all its successors are drawn" : ""}`;
  byId("text").textContent = state.text;
  byId("result").textContent = state.result ?? "";
  byId("next").replaceChildren(...state.successors.map(([id, written]) => link(stateOf.get(id), written)));
  byId("before").replaceChildren(...[...new Set(state.predecessors)].map((it) => link(it)));
  reveal(state);
}

const [width, height] = place();
function zoom() {
  byId("graph").setAttribute("width", (width * byId("zoom").value) / 100);
  byId("graph").setAttribute("height", (height * byId("zoom").value) / 100);
}
byId("graph").setAttribute("viewBox", `0 0 ${width} ${height}`);
byId("zoom").value = Math.max(75, Math.min(100, (100 * (byId("picture").clientWidth - 20)) / width));
byId("zoom").addEventListener("input", () => (zoom(), reveal(chosen)));
byId("start").addEventListener("click", () => choose(states[0]));
for (const kind of ["final", "stuck", "cycle"]) {
  const those = states.filter((state) => state.kind === kind);
  byId(kind).disabled = those.length === 0;
  byId(kind).addEventListener("click", () => choose(those[(those.indexOf(chosen) + 1) % those.length]));
}
document.addEventListener("keydown", (event) => {
  const beside = (by) => chosen.row[chosen.row.indexOf(chosen) + by];
  const moves = {
    ArrowDown: () => stateOf.get(chosen.successors[0]?.[0]), ArrowUp: () => stateOf.get(chosen.parent),
    ArrowLeft: () => beside(-1), ArrowRight: () => beside(1), Home: () => states[0],
  };
  if (!moves[event.key] || event.target === byId("zoom") || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choose(moves[event.key]());
});
zoom();
draw();
byId("edges").classList.toggle("dense", states.some((state) => state.row.length > 24));
choose(states[0]);
