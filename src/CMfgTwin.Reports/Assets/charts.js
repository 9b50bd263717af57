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
const LONGEST_LABEL = 28;
const short = (text) => plain(text.length > LONGEST_LABEL ? text.slice(0, LONGEST_LABEL - 1) + "…" : text);

const WHOLE_FIGURES = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const FOUR_DIGITS = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });
const figureOf = (value) => (Math.abs(value) >= 1000 ? WHOLE_FIGURES : FOUR_DIGITS).format(value);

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

const axis = (title, more) => ({
  title: { text: plain(title), standoff: 10 },
  gridcolor: GRID,
  zeroline: false,
  automargin: true,
  separatethousands: true,
  exponentformat: "none",
  ...more,
});

// An axis with a row for each name, from the top.
const rowAxis = (title, names) => axis(title, {
  tickvals: names.map((_, row) => row),
  ticktext: names.map(short),
  range: [names.length - 0.5, -0.5],
  showgrid: false,
});

function plot(element, traces, layout, config) {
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
    { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"], ...config });
}

function drawAll() {
  for (const figure of document.querySelectorAll("figure[data-chart]")) {
    charts[figure.dataset.chart](figure, JSON.parse(figure.firstElementChild.textContent));
  }
}
