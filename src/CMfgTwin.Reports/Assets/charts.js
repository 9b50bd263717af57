"use strict";

// Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#000000"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross"];
const INK = "#1c2430";
const GRID = "#e9edf1";

// Each chart by its name: a function of its figure and its data.
const charts = {};

const colourOf = (index) => COLOURS[index % COLOURS.length];
const symbolOf = (index) => SYMBOLS[index % SYMBOLS.length];

// Plotly reads tags in its labels, so users' text goes through this.
const plain = (text) => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const short = (text) => plain(text.length > 28 ? text.slice(0, 27) + "…" : text);
const figureOf = (value) => value.toLocaleString("en-US", Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text) element.textContent = text;
  if (className) element.className = className;
  return element;
}

// A list to choose from, which is left out where there is no choice.
function chooser(parent, label, choices, first, onChange) {
  const select = add(choices.length > 1 ? add(parent, "label", label) : document.createElement("div"), "select");
  choices.forEach((choice) => add(select, "option", choice));
  select.selectedIndex = first;
  select.onchange = onChange;
  return select;
}

const axis = (title, more) => ({ title: { text: plain(title), standoff: 10 }, gridcolor: GRID, zeroline: false, automargin: true, separatethousands: true, exponentformat: "none", ...more });

// An axis with a row for each name, from the top.
const rowAxis = (title, names) => axis(title, { tickvals: names.map((_, row) => row), ticktext: names.map(short), range: [names.length - 0.5, -0.5], showgrid: false });

// How instants read: as numbers with their unit, or as dates in the scenario's zone. An axis counts elapsed time either way.
function clockOf(dates, unit) {
  if (!dates) return { title: `time (${unit})`, bare: figureOf, text: (time) => `${figureOf(time)} ${unit}`, ticks: () => ({}) };
  const offsetAt = (time) => (dates.offsets.findLast(([from]) => from <= time) ?? dates.offsets[0])[1];
  const localOf = (time) => Math.round(dates.start + time * dates.seconds + offsetAt(time));
  const format = (time, parts) => new Date(1000 * localOf(time)).toLocaleString("en-GB", { timeZone: "UTC", weekday: "short", day: "numeric", month: "short", ...parts });
  const text = (time) => format(time, { hour: "2-digit", minute: "2-digit" });
  function ticks(from, to) {
    const length = (to - from) * dates.seconds;
    const step = [60, 300, 900, 3600, 10800, 21600, 43200].find((seconds) => length / seconds < 8) ?? 86400 * Math.ceil(length / 86400 / 12);
    const tickvals = [];
    for (let local = Math.ceil(localOf(from) / step) * step; local <= localOf(to); local += step) {
      const rough = (local - dates.start - offsetAt(from)) / dates.seconds;
      tickvals.push((local - dates.start - offsetAt(rough)) / dates.seconds);
    }
    return { tickvals, ticktext: tickvals.map(step < 86400 ? text : (time) => format(time)) };
  }
  return { title: dates.zone ? `date (${dates.zone})` : "date", bare: text, text, ticks };
}

function plot(element, traces, layout) {
  element.style.height = (layout.height ?? 340) + "px";
  return Plotly.react(
    element,
    traces.map((trace) => ({ hoverinfo: "text", ...trace })),
    {
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: INK },
      margin: { l: 16, r: 34, t: 34, b: 16 },
      modebar: { orientation: "v" },
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
      hovermode: "closest",
      hoverlabel: { bgcolor: "#fff", bordercolor: "#9aa5b1", font: { color: INK } },
      ...layout,
    },
    { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"] });
}

function drawAll() {
  for (const figure of document.querySelectorAll("figure[data-chart]")) charts[figure.dataset.chart](figure, JSON.parse(figure.firstElementChild.textContent));
}
