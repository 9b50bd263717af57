// What the chart of a plan is made of, and that of a simulated future. Later layers lie on top.
const URGENT = "#d55e00";
const GREY = "#6b7683";

const spanText = (view, bar) => `${view.clock.bare(bar.start)} to ${view.clock.text(bar.end)}`;

// The label that appears on a bar of work.
const workHover = (view, verb) => (bar) => [
  `<b>${plain(bar.order)}</b> · ${plain(bar.step)}`,
  `${plain(view.services[bar.row])}, ${verb} ${spanText(view, bar)}`,
  ...(bar.notes ?? []).map(plain),
].join("<br>");

const workLook = (view, verb) => ({ middle: 0.02, height: 0.56, colour: view.colourOf, hover: workHover(view, verb) });

const setupLayer = (view, setups) =>
  strip(view, "set-up", setups, { ...workLook(view, "set-up"), height: 0.32, colour: () => GREY });

const helpLayer = (view, bars, verb) =>
  strip(view, "helping (pale)", bars.filter(isHelp), { ...workLook(view, verb), opacity: 0.4 });

// Closed hours veil the work that pauses in them.
const closedLayer = (view, closed) =>
  strip(view, "closed", closed, { middle: 0, height: 1, opacity: 0.75, colour: () => GRID, marker: { line: { width: 0 } } });

function planLayers(view, plan) {
  const waitHover = (bar) => `<b>${plain(bar.order)}</b> waits after ${plain(bar.step)}<br>${spanText(view, bar)}`;
  return [
    ...setupLayer(view, plan.setups),
    ...strip(view, "planned", plan.planned.filter(isOwn), { ...workLook(view, "planned"), height: 0.7, legend: false }),
    ...helpLayer(view, plan.planned, "planned"),
    ...strip(view, "parts wait (thin)", plan.waits, { middle: 0.44, height: 0.08, colour: view.colourOf, hover: waitHover }),
  ];
}

function exampleLayers(view, plan, example) {
  const urgent = new Set(example.urgent.map((arrival) => arrival.order));
  const own = example.operations.filter(isOwn);
  const ran = workLook(view, "ran");
  const thin = { ...workLook(view, "planned"), middle: -0.37, height: 0.16, opacity: 0.55 };
  const outlined = { ...ran, marker: { line: { color: INK, width: 1.2 } } };
  const spoilt = (verb, color, pattern) => ({
    ...workLook(view, verb),
    colour: () => "#fff",
    marker: { line: { color, width: 1 }, pattern: { ...pattern, fgcolor: color } },
  });
  return [
    ...setupLayer(view, example.setups),
    ...strip(view, "planned (thin)", plan.planned, thin),
    ...strip(view, "realised, coloured by order", own.filter((bar) => !urgent.has(bar.order)), ran),
    ...strip(view, "urgent work", own.filter((bar) => urgent.has(bar.order)), outlined),
    ...helpLayer(view, example.operations, "ran"),
    ...strip(view, "lost work", example.lost, spoilt("lost", INK, { shape: "x", size: 5 })),
    ...strip(view, "failed inspection", example.rework, spoilt("failed", URGENT, { shape: ".", size: 4 })),
    ...tripLayer(view, example.trips),
    ...outageLayer(view, example.outages),
    ...newsLayers(view, example),
  ];
}

const tripLayer = (view, trips) => strip(view, "transport", trips, {
  middle: 0.37,
  height: 0.08,
  colour: () => INK,
  hover: (bar) => `<b>${plain(bar.order)}</b> on the road<br>${plain(bar.from)} → ${plain(bar.to)}, ${spanText(view, bar)}`,
});

const outageLayer = (view, outages) => strip(view, "outage", outages, {
  middle: 0,
  height: 0.94,
  opacity: 0.8,
  colour: () => "#8a94a0",
  hover: (bar) => `${plain(view.services[bar.row])} down, ${spanText(view, bar)}`,
  marker: { pattern: { shape: "/", bgcolor: "#eef0f3", fgcolor: GREY, size: 6 } },
});

const newsLayers = (view, example) => [
  ...moments("urgent order arrives", example.urgent, {
    symbol: "triangle-down",
    color: URGENT,
    y: -1.3,
    hover: (arrival) => `<b>${plain(arrival.order)}</b> arrives at ${view.clock.text(arrival.at)}`,
  }),
  ...moments("news of an order", example.notices, {
    symbol: "square",
    color: INK,
    y: -1.3,
    hover: (notice) => `${plain(notice.text)}<br>${view.clock.text(notice.at)}`,
  }),
  ...moments("re-plan", example.replans, {
    symbol: "diamond-open",
    color: INK,
    y: -0.85,
    hover: (replan) => `Re-plan at ${view.clock.text(replan.at)}: ${replan.changes} moved`,
  }),
];

function replanLines(view, replans) {
  const MOST_LINES = 200;
  const look = { type: "line", layer: "below", line: { color: "#9aa5b1", width: 1, dash: "dot" } };
  return replans.slice(0, MOST_LINES).map(({ at }) => ({ ...look, x0: at, x1: at, y0: -0.85, y1: view.services.length }));
}
