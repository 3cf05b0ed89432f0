// Draws a queueing network as SVG. Users' text is only ever set as textContent.
"use strict";
const STATION = { width: 150, height: 58, gapX: 56, gapY: 16, margin: 40, longestName: 19 };
const LOAD_BANDS = [
  { below: 0.5, fill: "#e3f0f8", text: "#1c2430", name: "under 50%" },
  { below: 0.7, fill: "#fbeec1", text: "#1c2430", name: "50 to 70%" },
  { below: 0.85, fill: "#f5b85c", text: "#1c2430", name: "70 to 85%" },
  { below: 0.95, fill: "#c95400", text: "#ffffff", name: "85 to 95%" },
  { below: Infinity, fill: "#8e1414", text: "#ffffff", name: "95% or more" },
];

function addShape(parent, tag, attributes, text = "") {
  const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return shape;
}

// Each station goes in the column after the last of those that lead to it. Routes that close a cycle are left out of that.
function placeStations(stations) {
  const finished = [];
  const seen = new Set();
  // A join comes after the stations that a caller's requests visit.
  const after = stations.map(station => [...station.next]);
  for (const station of stations) for (const i of station.next) after[i].push(...station.join);
  const visit = i => {
    if (seen.has(i)) return;
    seen.add(i);
    after[i].forEach(visit);
    finished.unshift(i);
  };
  stations.forEach((station, i) => station.arrivals && visit(i));
  stations.forEach((station, i) => visit(i));
  const column = stations.map(() => 0);
  finished.forEach((i, position) => {
    for (const j of after[i]) if (finished.indexOf(j) > position) column[j] = Math.max(column[j], column[i] + 1);
  });
  const inColumn = i => stations.map((station, j) => j).filter(j => column[j] === column[i]);
  const rows = Math.max(...stations.map((station, i) => inColumn(i).length));
  return stations.map((station, i) => ({
    x: STATION.margin + column[i] * (STATION.width + STATION.gapX),
    y: STATION.margin + (inColumn(i).indexOf(i) + (rows - inColumn(i).length) / 2) * (STATION.height + STATION.gapY),
  }));
}

// To the next column a route runs from side to side. Past it, it arches above; backwards, it hangs below.
function routePath(from, to) {
  const { width, height, gapX, margin } = STATION;
  if (to.x - from.x === width + gapX) {
    const middle = to.x - gapX / 2;
    return `M${from.x + width},${from.y + height / 2} C${middle},${from.y + height / 2} ${middle},${to.y + height / 2} ${to.x},${to.y + height / 2}`;
  }
  const forwards = to.x > from.x;
  const edge = forwards ? 0 : height;
  const bend = forwards ? Math.min(from.y, to.y) - margin : Math.max(from.y, to.y) + height + margin;
  const start = from.x + width * 0.6;
  const end = to.x + width * 0.4;
  return `M${start},${from.y + edge} C${start},${bend} ${end},${bend} ${end},${to.y + edge}`;
}

function drawStation(svg, station, { x, y }) {
  const band = LOAD_BANDS.find(({ below }) => (station.utilization ?? 0) < below);
  const group = addShape(svg, "g", { transform: `translate(${x},${y})`, fill: band.text, "text-anchor": "middle" });
  addShape(group, "title", {}, `${station.name}\nservers: ${station.servers}\nrouting: ${station.routing}`);
  addShape(group, "rect", { width: STATION.width, height: STATION.height, rx: 6, fill: band.fill, stroke: "#9aa4b2" });
  const name = station.name.length > STATION.longestName ? station.name.slice(0, STATION.longestName - 1) + "…" : station.name;
  const load = station.servers === "infinite" ? "infinite servers"
    : station.utilization == null ? "no value" : `${Math.round(100 * station.utilization)}% busy of ${station.servers}`;
  const present = station.present == null ? "" : show(Number(station.present.toFixed(2))) + " present";
  addShape(group, "text", { x: STATION.width / 2, y: 18, "font-weight": 600, "font-size": 13 }, name);
  [load, present].forEach((line, i) => addShape(group, "text", { x: STATION.width / 2, y: 35 + 15 * i, "font-size": 12 }, line));
}

function drawNetwork(parent, { items }) {
  const card = add(parent, "div", "card");
  const places = placeStations(items);
  const width = Math.max(...places.map(({ x }) => x)) + STATION.width + STATION.margin;
  const height = Math.max(...places.map(({ y }) => y)) + STATION.height + STATION.margin;
  const svg = addShape(add(card, "div", "network"), "svg", { width, height, role: "img", "aria-label": "The network's stations and routes" });
  const marker = addShape(svg, "marker", { id: "arrow", markerWidth: 7, markerHeight: 6, refX: 7, refY: 3, orient: "auto" });
  addShape(marker, "path", { d: "M0,0 L7,3 L0,6 Z", fill: "#5a6575" });
  const arrow = (d, more) => addShape(svg, "path", { d, fill: "none", stroke: "#5a6575", "stroke-width": 1.2, "marker-end": "url(#arrow)", ...more });
  items.forEach((station, i) => {
    if (station.arrivals) arrow(`M${places[i].x - 30},${places[i].y + 14} h30`);
    for (const j of station.next) arrow(routePath(places[i], places[j]));
    // Where a route already leads to the join, the way there is plain.
    for (const j of station.join) {
      if (!items.some(other => other.next.includes(j))) arrow(routePath(places[i], places[j]), { "stroke-dasharray": "4 3" });
    }
  });
  items.forEach((station, i) => drawStation(svg, station, places[i]));
  const key = add(card, "div", "key");
  for (const { fill, text, name } of LOAD_BANDS) Object.assign(add(key, "span", "", name).style, { background: fill, color: text });
}
