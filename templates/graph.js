"use strict";
const byId = (id) => document.getElementById(id);
const { states } = JSON.parse(byId("data").textContent);
const stateOf = new Map(states.map((state) => [state.id, state]));
const [WIDTH, HEIGHT] = [Math.max(26, 12 + 7 * String(states.at(-1).id).length), 26];
const [COLUMN, ROW, MARGIN] = [WIDTH + 22, 64, 70];
let chosen = states[0];

function shape(parent, name, attributes) {
  const element = document.createElementNS(byId("graph").namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return parent.appendChild(element);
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
  const widest = [...rows.values()].reduce((most, row) => Math.max(most, row.length), 1);
  [...rows.values()].forEach((row, number) => {
    for (const state of row) {
      const above = state.predecessors.filter((it) => it.depth < state.depth);
      state.pull = above.reduce((sum, it) => sum + it.x, 0) / Math.max(above.length, 1);
    }
    row.sort((one, other) => one.pull - other.pull).forEach((state, column) => {
      state.x = MARGIN + COLUMN * (column + (widest - row.length) / 2);
      state.y = HEIGHT + ROW * number;
      state.row = row;
    });
  });
  return [2 * MARGIN + COLUMN * (widest - 1), 2 * HEIGHT + ROW * (rows.size - 1)];
}

// An edge that leads no further from the start goes round the side.
function course(from, to) {
  const [side, top] = [WIDTH / 2, HEIGHT / 2];
  if (to.y > from.y) return `M${from.x} ${from.y + top} L${to.x} ${to.y - top}`;
  if (from === to) return `M${to.x + side} ${to.y + 6} c22 12 22 -24 0 -12`;
  if (to.y === from.y) return `M${from.x} ${from.y - top} C${from.x} ${to.y - 34} ${to.x} ${to.y - 34} ${to.x} ${to.y - top}`;
  const out = Math.max(from.x, to.x) + side + Math.min(24 + (from.y - to.y) / 12, MARGIN - side);
  return `M${from.x + side} ${from.y} C${out} ${from.y} ${out} ${to.y} ${to.x + side} ${to.y}`;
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
  for (let at = state, parent; (parent = stateOf.get(at.parent)); at = parent) {
    parent.node.classList.add("trace");
    parent.edges.find(([id]) => id === at.id)?.[1].classList.add("trace");
  }
  const kind = { plain: "", final: ", final", stuck: ", stuck", cycle: ", on a cycle" }[state.kind];
  byId("title").textContent = `State ${state.id}${kind}`;
  byId("title").className = state.kind;
  byId("about").textContent = `${state.depth} step${state.depth === 1 ? "" : "s"} from the start${state.is_cut ? "; not all its successors are drawn" : ""}`;
  byId("text").textContent = state.text;
  byId("result").textContent = state.result ?? "";
  byId("next").replaceChildren(...state.successors.map(([id, written]) => link(stateOf.get(id), written)));
  byId("before").replaceChildren(...[...new Set(state.predecessors)].map((it) => link(it)));
  state.node.scrollIntoView({ block: "nearest", inline: "nearest" });
}

const [width, height] = place();
function zoom() {
  byId("graph").setAttribute("width", (width * byId("zoom").value) / 100);
  byId("graph").setAttribute("height", (height * byId("zoom").value) / 100);
}
byId("graph").setAttribute("viewBox", `0 0 ${width} ${height}`);
byId("zoom").value = Math.max(50, Math.min(100, (100 * (byId("picture").clientWidth - 20)) / width));
byId("zoom").addEventListener("input", zoom);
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
choose(states[0]);
