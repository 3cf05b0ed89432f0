// Draws a counterexample as a message sequence diagram. Users' text is only ever set as textContent.
"use strict";
const SEQUENCE = { row: 19, times: 100, width: 1040, leastColumn: 130, letter: 6.7 };

// One row for each event, so that a quiet second takes no more room than a busy millisecond.
function drawSequence(parent, { nodes, items }) {
  const column = Math.max(SEQUENCE.leastColumn, (SEQUENCE.width - SEQUENCE.times) / nodes.length);
  const width = SEQUENCE.times + column * nodes.length;
  const height = (items.length + 1) * SEQUENCE.row;
  const xOf = node => SEQUENCE.times + column * (node + 0.5);
  const card = add(parent, "div", "card sequence");
  const heads = addShape(card, "svg", { class: "heads", width, height: 28 });
  const svg = addShape(card, "svg", { width, height, role: "img", "aria-label": "Message sequence diagram" });
  const marker = addShape(svg, "marker", { id: "tip", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 7, markerHeight: 7, orient: "auto" });
  addShape(marker, "path", { d: "M0 0L8 4L0 8z" });
  const [lines, labels] = [addShape(svg, "g", {}), addShape(svg, "g", {})];
  nodes.forEach((name, node) => {
    addShape(heads, "text", { x: xOf(node), y: 18, "text-anchor": "middle" }, name);
    addShape(lines, "line", { class: "life", x1: xOf(node), x2: xOf(node), y1: 0, y2: height });
  });

  // Puts text beside a node's line, on the side that is asked for unless the other has much more room.
  function label(kind, x, y, text, rightward) {
    const room = right => Math.floor((right ? width - x - 12 : x - SEQUENCE.times - 8) / SEQUENCE.letter);
    const right = room(rightward) >= Math.min(text.length, room(!rightward)) ? rightward : !rightward;
    const short = text.length > room(right) ? text.slice(0, room(right) - 1) + "…" : text;
    const attributes = { class: kind, x: x + (right ? 9 : -9), y: y + 4, "text-anchor": right ? "start" : "end" };
    addShape(addShape(labels, "text", attributes, short), "title", {}, text);
  }

  const sentAt = new Map();
  const stoppedAt = new Map();
  const shade = (node, y) =>
    addShape(lines, "rect", { class: "stopped", x: xOf(node) - 4, width: 8, y: stoppedAt.get(node), height: y - stoppedAt.get(node) });
  items.forEach(([position, kind, time, node, peer, sent, text], row) => {
    const y = (row + 1) * SEQUENCE.row;
    if (time !== items[row - 1]?.[2]) addShape(labels, "text", { class: "time", x: SEQUENCE.times - 8, y: y + 4, "text-anchor": "end" }, time);
    if (kind === "send") {
      sentAt.set(position, y);
      addShape(lines, "circle", { class: "send", cx: xOf(node), cy: y, r: 2 });
      label(kind, xOf(node), y - 6, text, peer >= node);
    } else if (kind === "receive" || kind === "loss") {
      const [x1, y1] = [xOf(node), sentAt.get(sent) ?? 0];
      const x2 = kind === "loss" ? xOf(peer) - Math.sign(peer - node) * 16 : xOf(peer);
      const d = peer === node ? `M${x1} ${y1}C${x1 + 40} ${y1} ${x1 + 40} ${y} ${x1} ${y}` : `M${x1} ${y1}L${x2} ${y}`;
      addShape(addShape(lines, "path", { class: kind, d, "marker-end": kind === "loss" ? "none" : "url(#tip)" }), "title", {}, text);
      if (kind === "loss") addShape(labels, "text", { class: "fault", x: x2, y: y + 4, "text-anchor": "middle" }, "×");
    } else {
      if (kind !== "note" && kind !== "operation") {
        const band = { class: "band " + kind, x: 0, width, y: y - SEQUENCE.row / 2, height: SEQUENCE.row };
        lines.prepend(addShape(lines, "rect", band));
      }
      if (node >= 0) addShape(labels, "circle", { class: kind, cx: xOf(node), cy: y, r: 4 });
      label(kind, node < 0 ? SEQUENCE.times : xOf(node), y, text, true);
      if (kind === "fault" && /^(crashes|pauses)/.test(text)) stoppedAt.set(node, y);
      if (kind === "recovery" && stoppedAt.has(node)) {
        shade(node, y);
        stoppedAt.delete(node);
      }
    }
  });
  for (const node of stoppedAt.keys()) shade(node, height);
  card.scrollTop = card.scrollHeight;
}
