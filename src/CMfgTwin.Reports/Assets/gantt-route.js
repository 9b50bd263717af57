// One order on its way through the shop: its steps in the chart, and the table of its steps and waits.

const stepKeyOf = ({ order, step }) => JSON.stringify([order, step]);

// The followed order's steps among some bars, by their start. Each leg knows the bars that its parts come from.
// The plan tells which those are, also for a simulated future.
function legsOf(view, bars, planned) {
  const isOnRoute = (bar) => isOwn(bar) && view.isFollowed(bar);
  const own = bars.filter(isOnRoute).sort((one, other) => one.start - other.start);
  const barsByKey = new Map(own.map((bar) => [stepKeyOf(bar), bar]));
  const links = new Map(planned.filter(isOnRoute).map((bar) => [stepKeyOf(bar), bar.after ?? []]));
  return own.map((bar, index) => ({
    bar,
    number: index + 1,
    sources: (links.get(stepKeyOf(bar)) ?? []).flatMap((step) => barsByKey.get(stepKeyOf(step)) ?? []),
  }));
}

// The lines that join the steps, an outline around each, and its number, which the table has too.
function routeLayers(view, legs, barHeight) {
  const half = barHeight / 2;
  const yOf = (bar) => view.positionOf(bar.row) + 0.02;
  const joins = legs.flatMap(({ bar, sources }) => sources.map((source) => ({ source, bar })));
  const shared = { showlegend: false, hoverinfo: "skip" };
  const numbered = legs.filter(({ bar }) => view.shows(bar.start));
  return [
    {
      ...shared,
      uid: "-joins",
      mode: "lines",
      line: { color: INK, width: 1.3 },
      x: joins.flatMap(({ source, bar }) => [Math.min(source.end, bar.start), bar.start, null]),
      y: joins.flatMap(({ source, bar }) => [yOf(source), yOf(bar), null]),
    },
    {
      ...shared,
      mode: "lines",
      line: { color: INK, width: 1 },
      x: legs.flatMap(({ bar }) => [bar.start, bar.end, bar.end, bar.start, bar.start, null]),
      y: legs.flatMap(({ bar }) => [...[-half, -half, half, half, -half].map((side) => yOf(bar) + side), null]),
    },
    {
      ...shared,
      uid: "-numbers",
      mode: "text",
      textfont: { size: 11, color: INK },
      x: numbered.map(({ bar }) => bar.start),
      y: numbered.map(({ bar }) => yOf(bar) - half),
      text: numbered.map(({ number }) => `<b>${number}</b>`),
      textposition: "top right",
      cliponaxis: false,
    },
  ];
}

function addRouteTitle(parent, view, onLeave) {
  const { order, clock } = view;
  const title = add(parent, "p", null, "route-title");
  add(title, "strong", order.id);
  const what = order.product === undefined ? "" : ` (${order.quantity.toLocaleString("en-US")} × ${order.product})`;
  const end = order.end === undefined ? "is not finished in this plan" : `is planned to end at ${clock.text(order.end)}`;
  title.append(`${what} ${end}. `);
  if (order.due !== undefined) title.append(`It is due at ${clock.due(order.due)}`, verdictOf(view), ".");
  add(title, "button", "Show all orders").onclick = onLeave;
}

function verdictOf({ order, clock }) {
  if (order.end === undefined) return "";
  if (!order.lateBy) return `, with ${clock.length(order.due - order.end)} to spare`;
  const verdict = document.createElement("span");
  verdict.append(": ");
  add(verdict, "span", `${clock.length(order.lateBy)} late`, "late");
  return verdict;
}

// A step waits from when the steps before it have ended, its order is released, and it is now.
function waitBefore(view, data, { bar, sources }) {
  const ready = Math.max(data.now, view.order.release, lastEndOf(sources));
  return { total: Math.max(0, bar.start - ready), closed: closedBetween(data.closed, bar.row, ready, bar.start) };
}

function addRouteTable(parent, view, data, legs) {
  const { clock } = view;
  const time = (length) => length > ROUNDING ? figureOf(length < 100 ? Number(length.toPrecision(3)) : length) : "";
  const heading = (words) => data.dates ? words : `${words} (${data.unit})`;
  const stepOf = (bar) => bar.order === view.order.id ? bar.step : `${bar.order}: ${bar.step}`;
  const notesOn = (bar) => [...(bar.running ? ["running"] : []), ...(bar.notes ?? [])].join("; ");
  const columns = [
    { heading: "", isWord: true, cellOf: (leg) => String(leg.number) },
    { heading: "step", isWord: true, cellOf: (leg) => stepOf(leg.bar) },
    { heading: "service", isWord: true, cellOf: (leg) => data.services[leg.bar.row] },
    { heading: `waits before (${data.unit})`, cellOf: (leg) => time(waitBefore(view, data, leg).total) },
    { heading: `of that, closed (${data.unit})`, cellOf: (leg) => time(waitBefore(view, data, leg).closed) },
    { heading: heading("start"), cellOf: (leg) => clock.bare(leg.bar.start) },
    { heading: heading("end"), cellOf: (leg) => clock.bare(leg.bar.end) },
    { heading: "notes", isWord: true, cellOf: (leg) => notesOn(leg.bar) },
  ].filter((column) => legs.some(column.cellOf));

  if (data.examples.length > 0) add(parent, "h3", "Its steps as planned");
  const table = add(add(parent, "div", null, "table route"), "table");
  function addRow(section, tag, textOf) {
    const row = add(section, "tr");
    for (const column of columns) add(row, tag, textOf(column), column.isWord && "word");
  }
  addRow(add(table, "thead"), "th", (column) => column.heading);
  const body = add(table, "tbody");
  for (const leg of legs) addRow(body, "td", (column) => column.cellOf(leg));
}
