// The closed hours: a list of { rows, stretches }, one for each set of rows that share their hours.

const stretchesOf = (closed, row) => closed.find((hours) => hours.rows.includes(row))?.stretches ?? [];

function closedBetween(closed, row, from, to) {
  const overlaps = stretchesOf(closed, row).map(({ start, end }) => Math.min(end, to) - Math.max(start, from));
  return overlaps.reduce((sum, overlap) => sum + Math.max(0, overlap), 0);
}

// Runs of neighbouring rows, each as { first, last }.
function bandsOf(rows) {
  const bands = [];
  for (const row of rows.sort((one, other) => one - other)) {
    if (bands.at(-1)?.last === row - 1) bands.at(-1).last = row;
    else bands.push({ first: row, last: row });
  }
  return bands;
}

// Closed hours veil the work that pauses in them.
// A band is one outline, like a comb with a tooth for each stretch, which draws far quicker than a bar for each.
function closedLayer(view, closed) {
  const [x, y] = [[], []];
  for (const hours of closed) {
    const stretches = hours.stretches.filter(view.overlaps);
    const rows = hours.rows.map(view.positionOf).filter((row) => row !== undefined);
    for (const { first, last } of stretches.length > 0 ? bandsOf(rows) : []) {
      const [top, bottom] = [first - 0.5, last + 0.5];
      x.push(...stretches.flatMap(({ start, end }) => [start, start, end, end]), null);
      y.push(...stretches.flatMap(() => [top, bottom, bottom, top]), null);
    }
  }
  const look = { mode: "lines", line: { width: 0, simplify: false }, fill: "toself", fillcolor: "#e9edf1b8" };
  const key = legendKey("closed", { symbol: "square", size: 12, color: "#dde2e8" });
  return x.length === 0 ? [] : [{ ...look, legendgroup: key.name, showlegend: false, hoverinfo: "skip", x, y }, key];
}
