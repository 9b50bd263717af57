// Turns bars into Plotly's traces.
// A bar is { row, start, end }. One of work also has { order, step }, and may have { notes, after, running, moved, helps },
// and in a batch { member, members }. For the view, see gantt-view.js.

// Above this, bars are drawn as thick lines: thousands of shapes would make the page crawl.
const MOST_SHAPES = 1200;

// The times of bars have four decimals, so a shorter length than this is none.
const ROUNDING = 0.0005;

const isOwn = (bar) => !bar.helps;
const isHelp = (bar) => bar.helps;
const membersOf = (bar) => bar.members ?? 1;
const middleOf = (bar) => (bar.start + bar.end) / 2;
const lastEndOf = (bars) => bars.reduce((end, bar) => Math.max(end, bar.end), 0);

function groupsOf(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

// Bars in a strip of each row, which the look gives by its middle and its height in rows.
// The members of a batch share that height.
function strip(view, name, allBars, look) {
  const bars = view.place(allBars);
  if (bars.length === 0) return [];
  const heightOf = (bar) => look.height / membersOf(bar);
  const yOf = (bar) => bar.row + look.middle - look.height / 2 + ((bar.member ?? 0) + 0.5) * heightOf(bar);

  // A white edge parts neighbours, but would swallow a sliver.
  const gapOf = (bar) => look.height > 0.3 && view.pixelsOf(bar) > 4 ? 0.8 : 0;
  const placed = { ...look, heightOf, yOf, gapOf };
  const traces = bars.length <= MOST_SHAPES ? [asShapes(bars, placed)] : asLines(view, bars, placed);
  return traces.map((trace, index) => ({
    name,
    legendgroup: name,
    showlegend: index === 0 && look.legend !== false,
    opacity: look.opacity ?? 1,
    hoverinfo: look.hover ? "text" : "skip",
    ...trace,
  }));
}

function asShapes(bars, look) {
  return {
    type: "bar",
    orientation: "h",
    base: bars.map((bar) => bar.start),
    x: bars.map((bar) => bar.end - bar.start),
    y: bars.map(look.yOf),
    width: bars.map(look.heightOf),
    hovertext: look.hover && bars.map(look.hover),
    customdata: bars.map((bar) => bar.order),
    marker: { color: bars.map(look.colour), line: { color: "#fff", width: bars.map(look.gapOf) }, ...look.marker },
  };
}

// One trace for each colour and width. A bar is three points to hover on, and a gap.
function asLines(view, bars, look) {
  const groups = groupsOf(bars, (bar) => `${look.colour(bar)} ${membersOf(bar)}`);
  return [...groups.values()].map((alike) => ({
    mode: "lines",
    line: { color: look.colour(alike[0]), width: Math.max(1, look.heightOf(alike[0]) * view.rowHeight), simplify: false },
    x: alike.flatMap((bar) => [bar.start, middleOf(bar), bar.end, null]),
    y: alike.flatMap((bar) => [look.yOf(bar), look.yOf(bar), look.yOf(bar), null]),
    hovertext: look.hover && alike.flatMap((bar) => Array(4).fill(look.hover(bar))),
    customdata: alike.flatMap((bar) => Array(4).fill(bar.order)),
  }));
}

// An entry of the legend that stands for something drawn elsewhere.
const legendKey = (name, marker) =>
  ({ name, marker, legendgroup: name, showlegend: true, mode: "markers", x: [null], y: [null] });

// Marks above the rows. A moment is { at }.
function moments(view, name, allEntries, { symbol, color, y, hover }) {
  const entries = allEntries.filter((entry) => view.shows(entry.at));
  if (entries.length === 0) return [];
  return [{
    name,
    showlegend: true,
    mode: "markers",
    x: entries.map((entry) => entry.at),
    y: entries.map(() => y),
    hovertext: entries.map(hover),
    marker: { symbol, color, size: 10 },
    cliponaxis: false,
  }];
}
