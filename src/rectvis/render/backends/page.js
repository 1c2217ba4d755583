"use strict";
// names: by vertex. ends: source and target of each edge in turn.
// items: by layer of the picture, the vertex or edge that each of its children shows.
const { names, ends, items } = JSON.parse(document.getElementById("graph").textContent);
const svg = document.querySelector("svg");
const search = document.getElementById("search");
const statusLine = document.getElementById("status");

const vertices = names.map((name) => ({ name, text: name, lines: [], elements: [], edges: [] }));
const edges = [];
for (let i = 0; i < ends.length; i += 2) {
  const edge = { ends: [vertices[ends[i]], vertices[ends[i + 1]]], elements: [] };
  for (const vertex of new Set(edge.ends)) vertex.edges.push(edge);
  edges.push(edge);
}
const itemOf = new Map();
const layers = {
  vertices, details: vertices, "vertex-labels": vertices,
  edges, arrowheads: edges, "label-cells": edges, "edge-labels": edges,
};
for (const [layer, all] of Object.entries(layers)) {
  [...(svg.querySelector(`:scope > .${layer}`)?.children ?? [])].forEach((element, i) => {
    const item = all[items[layer][i]];
    item.elements.push(element);
    itemOf.set(element, item);
    if (layer === "vertex-labels") {
      const text = element.querySelector("text") ?? element;
      // A text with a place of its own is one line; otherwise each of its children is.
      const lines = text.hasAttribute("x") ? [text] : [...text.childNodes];
      item.lines.push(...lines.map((line) => line.textContent));
      item.text = item.lines.join(" ");
    }
  });
}

// Pan and zoom.

const { width: fullWidth, height: fullHeight } = svg.viewBox.baseVal;
let view;

function show(x, y, scale) {
  view = { x, y, scale };
  const width = svg.clientWidth / scale, height = svg.clientHeight / scale;
  svg.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
}

function fittingScale() {
  return Math.min(2, 0.96 * Math.min(svg.clientWidth / fullWidth, svg.clientHeight / fullHeight)) || 1;
}

function fit() {
  show(fullWidth / 2, fullHeight / 2, fittingScale());
}

// The point under the pointer, or else the middle, stays where it is.
function zoom(factor, pointer) {
  const scale = Math.min(Math.max(view.scale * factor, fittingScale() / 4), 20);
  const fixed = pointer
    ? new DOMPoint(pointer.clientX, pointer.clientY).matrixTransform(svg.getScreenCTM().inverse())
    : view;
  const share = view.scale / scale;
  show(fixed.x + (view.x - fixed.x) * share, fixed.y + (view.y - fixed.y) * share, scale);
}

const pointers = new Map();
let dragged = 0;
svg.addEventListener("pointerdown", (event) => {
  if (event.button === 0) pointers.set(event.pointerId, event);
  dragged = 0;
});
addEventListener("pointermove", (event) => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  pointers.set(event.pointerId, event);
  const dx = event.clientX - before.clientX, dy = event.clientY - before.clientY;
  dragged += Math.hypot(dx, dy);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  const apart = (one) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
  if (other) zoom(apart(event) / apart(before), other);
  else show(view.x - dx / view.scale, view.y - dy / view.scale, view.scale);
});
for (const type of ["pointerup", "pointercancel"]) {
  addEventListener(type, (event) => pointers.delete(event.pointerId));
}
// A drag that began on a link must neither follow it nor carry it off.
svg.addEventListener("click", (event) => dragged > 4 && event.preventDefault());
svg.addEventListener("dragstart", (event) => event.preventDefault());
svg.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event);
}, { passive: false });
document.getElementById("zoom-in").addEventListener("click", () => zoom(1.5));
document.getElementById("zoom-out").addEventListener("click", () => zoom(1 / 1.5));
document.getElementById("fit").addEventListener("click", fit);
addEventListener("resize", () => show(view.x, view.y, view.scale));
fit();

// Neighbours and search.

const marked = { lit: [], found: [] };
let current = -1;

function mark(kind, chosen) {
  for (const item of marked[kind]) item.elements.forEach((one) => one.classList.remove(kind));
  for (const item of chosen) item.elements.forEach((one) => one.classList.add(kind));
  marked[kind] = chosen;
  svg.classList.toggle("dimmed", marked.lit.length + marked.found.length > 0);
}

function report(hovered) {
  const count = marked.found.length;
  if (hovered?.ends) statusLine.textContent = hovered.ends.map((end) => end.text).join(" – ");
  else if (hovered) statusLine.textContent = `${hovered.text}: degree ${degree(hovered)}`;
  else if (!search.value.trim()) statusLine.textContent = "Drag to pan, scroll to zoom.";
  else if (current >= 0) statusLine.textContent = `${current + 1} of ${count} found`;
  else statusLine.textContent = count ? `${count} found; Enter goes there` : "None found";
}

function degree(vertex) {
  return vertex.edges.flatMap((edge) => edge.ends).filter((end) => end === vertex).length;
}

function hover(item) {
  const around = item ? item.edges ?? [item] : [];
  mark("lit", item ? [item, ...around, ...around.flatMap((edge) => edge.ends)] : []);
  report(item);
}

svg.addEventListener("pointerover", (event) => hover(itemOf.get(event.target.closest("svg > g > *"))));
svg.addEventListener("pointerleave", () => hover());

const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

search.addEventListener("input", () => {
  const wanted = plain(search.value.trim());
  const words = (vertex) => (vertex.words ??= [plain(vertex.name), plain(vertex.text)]);
  const shown = vertices.filter((one) => wanted && one.elements.length);
  const found = shown.filter((one) => words(one).some((word) => word.includes(wanted)));
  current = -1;
  mark("found", found.sort((a, b) => words(b).includes(wanted) - words(a).includes(wanted)));
  report();
});
search.addEventListener("keydown", (event) => {
  const count = marked.found.length;
  if (event.key !== "Enter" || !count) return;
  current = event.shiftKey ? (Math.max(current, 0) + count - 1) % count : (current + 1) % count;
  const box = marked.found[current].elements[0].getBBox();
  show(box.x + box.width / 2, box.y + box.height / 2, Math.max(view.scale, 1.2));
  report();
});
report();
