// The instants that a chart marks: now, and the due dates.

function dueLines(view, order) {
  if (order?.due === undefined) return [];
  return [`due ${view.clock.due(order.due)}${order.lateBy ? `, ${view.clock.length(order.lateBy)} late` : ""}`];
}

// A line through all rows, with a tag at its top. The tag hangs on the side that has more room.
function upright(view, time, text, color, { dash = "solid", drop = 0 } = {}) {
  const isLeft = time < (view.from + view.to) / 2;
  const tag = { yref: "paper", y: 1, yanchor: "top", yshift: -drop, showarrow: false, borderpad: 1, bgcolor: color };
  return {
    shapes: [{ type: "line", yref: "paper", x0: time, x1: time, y0: 0, y1: 1, line: { color, width: 1.5, dash } }],
    annotations: [{ ...tag, x: time, xanchor: isLeft ? "left" : "right", text, font: { size: 11, color: "#fff" } }],
  };
}

const NO_MARK = { shapes: [], annotations: [] };

const nowMark = (view, now) => view.shows(now) ? upright(view, now, "now", INK) : NO_MARK;

// The due date of the order that is followed. One that is out of view is pointed to from the edge.
function dueMark(view) {
  const due = view.order?.due;
  if (due === undefined) return NO_MARK;
  const [text, color] = [`due ${view.clock.due(due)}`, view.order.lateBy ? LATE : ON_TIME];
  const BELOW_NOW = 18;
  if (view.shows(due)) return upright(view, due, text, color, { dash: "dash", drop: BELOW_NOW });
  const [edge, pointer] = due < view.from ? [view.from, `◀ ${text}`] : [view.to, `${text} ▶`];
  return { ...upright(view, edge, pointer, color, { drop: BELOW_NOW }), shapes: [] };
}

// One mark for all orders that are due at the same time, the latest first. Those beyond the whole chart gather at its edges.
function dueMarksOf(view, orders) {
  const spotOf = (order) => Math.min(Math.max(order.due, view.whole.from), view.whole.to);
  const dated = orders.filter((order) => order.due !== undefined && view.shows(spotOf(order)));
  dated.sort((one, other) => spotOf(one) - spotOf(other) || (other.lateBy ?? 0) - (one.lateBy ?? 0));
  return [...groupsOf(dated, spotOf)].map(([at, due], index, all) => {
    const room = { start: index === 0 ? view.from : all[index - 1][0], end: at };
    const labels = [due.map((order) => order.id).join(", "), `×${due.length}`].slice(0, due.length);
    return { at, due, label: labels.find((label) => fits(view, room, `${label}  `)) ?? "" };
  });
}

function symbolOfDue({ at, due: [first] }) {
  if (first.due === at) return "triangle-down";
  return first.due < at ? "triangle-left" : "triangle-right";
}

function dueHover(view, { due }) {
  const MOST_NAMED = 10;
  const named = due.slice(0, MOST_NAMED).map((order) => `<b>${plain(order.id)}</b> ${dueLines(view, order)}`);
  return [...named, ...(due.length > MOST_NAMED ? [`and ${due.length - MOST_NAMED} more`] : [])].join("<br>");
}

// Every order's due date, in a strip above the rows.
function dueLayers(view, orders, base) {
  const y = base - 7 / view.rowHeight;
  const byLateness = groupsOf(dueMarksOf(view, orders), (mark) => mark.due[0].lateBy ? LATE : ON_TIME);
  return [ON_TIME, LATE].filter((color) => byLateness.has(color)).map((color) => {
    const marks = byLateness.get(color);
    return {
      name: color === LATE ? "due, late" : "due, on time",
      showlegend: true,
      mode: "markers+text",
      x: marks.map((mark) => mark.at),
      y: marks.map(() => y),
      text: marks.map((mark) => plain(mark.label)),
      textposition: "middle left",
      textfont: { size: 10, color },
      hovertext: marks.map((mark) => dueHover(view, mark)),
      customdata: marks.map((mark) => mark.due[0].id),
      marker: { color, size: 10, symbol: marks.map(symbolOfDue), line: { color: "#fff", width: 0.5 } },
      cliponaxis: false,
    };
  });
}
