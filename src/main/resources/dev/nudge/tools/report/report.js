// Draws the sections that Page wrote. Users' text is only ever set as textContent.
"use strict";

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7f7f7f"];
const CHARTS_AT_ONCE = 12;
const MOST_POINTS_MARKED = 60;
const TIMES = ["work", "exchange", "waiting"];

function add(parent, tag, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function show(value) {
  if (typeof value !== "number") return value ?? "";
  if (value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(2);
  return value.toLocaleString("en", Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });
}

function percentile(nines) {
  return Number((100 - 100 / 10 ** nines).toFixed(Math.ceil(nines) + 1)) + "%";
}

function drawChart(card, chart) {
  const nines = chart.x === "percentile" && chart.ticks[0] === "nines";
  const label = x => (x == null ? "" : nines ? percentile(x) : chart.ticks.length ? (chart.ticks[x] ?? "") : show(x));
  const column = values => chart.xs.map((x, i) => (typeof values[i] === "number" ? values[i] : null));
  // On a long curve only a point between two gaps is marked, since no line would show it.
  const marked = (plot, s) => chart.xs.map((x, i) => i).filter(
    i => chart.xs.length <= MOST_POINTS_MARKED || (data[s][i - 1] == null && data[s][i + 1] == null));
  const data = [chart.xs];
  const series = [{ label: chart.x || " ", value: (plot, x) => label(x) }];
  const bands = [];
  chart.curves.forEach((curve, i) => {
    const stroke = COLOURS[i % COLOURS.length];
    data.push(column(curve.values));
    series.push({ label: curve.name, stroke, width: 2, points: { show: !nines, size: 6, filter: marked }, value: (plot, y) => show(y) });
    if (curve.lows.length) {
      bands.push({ series: [data.length, data.length + 1], fill: stroke + "30" });
      for (const end of [curve.highs, curve.lows]) {
        data.push(column(end));
        series.push({ class: "interval", stroke: stroke + "60", width: 1, points: { show: chart.xs.length === 1 } });
      }
    }
  });
  const grid = { stroke: "#eef0f4", width: 1 };
  const wholeSteps = nines || chart.ticks.length ? { incrs: [1, 2, 5, 10, 20, 50, 100] } : {};
  const size = () => ({ width: card.clientWidth - 32, height: 300 });
  const plot = new uPlot({
    ...size(), series, bands,
    scales: { x: { time: false, range: (plot, low, high) => (low === high ? [low - 1, high + 1] : [low, high]) } },
    padding: [10, 28, 0, 0],
    axes: [
      { label: chart.x, grid, values: (plot, xs) => xs.map(label), ...wholeSteps },
      { label: chart.y || null, grid, size: 72, values: (plot, ys) => ys.map(show) },
    ],
  }, data, card);
  addEventListener("resize", () => plot.setSize(size()));
}

const SECTIONS = {
  network: drawNetwork,
  sequence: drawSequence,
  figures(parent, { items }) {
    const row = add(parent, "div", "figures");
    for (const [name, value] of items) add(add(row, "div", "card", name), "b", "", show(value));
  },
  notes(parent, { items }) {
    const card = add(parent, "div", "card");
    for (const note of items) add(card, "p", "", note);
  },
  table(parent, { columns, items }) {
    const table = add(add(parent, "div", "card scroll"), "table", "data");
    for (const cells of [columns, ...items]) {
      const row = add(table, "tr");
      for (const cell of cells) add(row, cells === columns ? "th" : "td", "", show(cell));
    }
  },
  bars(parent, { items }) {
    const card = add(parent, "div", "card");
    const longest = Math.max(...items.map(([, ...seconds]) => seconds.reduce((a, b) => a + b)));
    for (const [name, ...seconds] of items) {
      const bar = add(card, "div", "bar");
      add(bar, "span", "", name);
      seconds.forEach((time, i) => {
        const part = add(bar, "div", TIMES[i], time > longest / 8 ? show(time) + " s" : "\u00a0");
        part.title = TIMES[i] + ": " + show(time) + " s";
        part.style.width = (88 * time) / (longest || 1) + "%";
      });
    }
    const key = add(card, "div", "key");
    for (const time of TIMES) add(key, "span", time, time);
  },
  charts(parent, { items }) {
    const grid = add(parent, "div", "charts");
    const more = add(parent, "button", "", "Show more charts");
    more.onclick = () => {
      const batch = items.splice(0, CHARTS_AT_ONCE);
      // A card's width is known only once its neighbours are in the grid.
      const cards = batch.map(() => add(grid, "div", "card"));
      batch.forEach((chart, i) => {
        if (chart.title) add(cards[i], "h3", "", chart.title);
        if (chart.xs.length) drawChart(cards[i], chart);
      });
      more.hidden = items.length === 0;
    };
    more.onclick();
  },
};

const page = JSON.parse(document.getElementById("data").textContent);
const report = document.getElementById("report");
document.title = page.title + " - Nudge";
add(report, "h1", "", page.title);
add(report, "p", "subtitle", page.subtitle);
for (const section of page.sections) {
  if (section.heading) add(report, "h2", "", section.heading);
  SECTIONS[section.type](report, section);
}
