// What the chart of a plan is made of, and that of a simulated future. Later layers lie on top.
const URGENT = "#d55e00";
const GREY = "#6b7683";

// The heights of the bars of work, in rows.
const PLANNED_HEIGHT = 0.7;
const REALISED_HEIGHT = 0.56;
const RUNNING_EDGE = { line: { color: INK, width: 2 } };

const spanText = (view, bar) => `${view.clock.bare(bar.start)} to ${view.clock.text(bar.end)}`;

// The label that appears on a bar of work.
const workHover = (view, verb) => (bar) => [
  `<b>${plain(bar.order)}</b> · ${plain(bar.step)}`,
  `${plain(view.services[bar.row])}, ${verb} ${spanText(view, bar)}`,
  ...(verb === "planned" || verb === "running" ? dueLines(view, view.customerOf(bar.order)) : []),
  ...(bar.notes ?? []).map(plain),
].join("<br>");

const workLook = (view, verb) => ({
  middle: 0.02,
  height: REALISED_HEIGHT,
  colour: view.colourOf,
  hover: workHover(view, verb),
});

const setupLook = (view, verb) => ({
  ...workLook(view, verb),
  height: 0.32,
  colour: (bar) => view.isFaded(bar) ? FADED_SETUP : GREY,
});

const setupLayer = (view, setups) => strip(view, "set-up", setups, setupLook(view, "set-up"));

const helpLayer = (view, bars, verb) =>
  strip(view, "helping (pale)", bars.filter(isHelp), { ...workLook(view, verb), opacity: 0.4 });

function planLayers(view, plan) {
  const waitHover = (bar) => `<b>${plain(bar.order)}</b> waits after ${plain(bar.step)}<br>${spanText(view, bar)}`;
  const [own, isRunning, isAhead] = [plan.planned.filter(isOwn), (bar) => bar.running, (bar) => !bar.running];
  const full = (verb) => ({ ...workLook(view, verb), height: PLANNED_HEIGHT, legend: false });
  const running = [
    ...strip(view, "running", own.filter(isRunning), { ...full("running"), marker: RUNNING_EDGE }),
    ...strip(view, "running", plan.setups.filter(isRunning), {
      ...setupLook(view, "set-up under way"),
      legend: false,
      marker: RUNNING_EDGE,
    }),
  ];
  return [
    ...setupLayer(view, plan.setups.filter(isAhead)),
    ...strip(view, "planned", own.filter(isAhead), full("planned")),
    ...running,
    ...(running.length > 0 ? [legendKey("under way", { symbol: "square", size: 11, color: "#fff", ...RUNNING_EDGE })] : []),
    ...helpLayer(view, plan.planned, "planned"),
    ...strip(view, "parts wait (thin)", plan.waits, { middle: 0.44, height: 0.08, colour: view.colourOf, hover: waitHover }),
    ...stoppageLayer(view, plan.stoppages, "down", LATE),
    ...stoppageLayer(view, plan.stoppages, "absent", GREY),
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
    colour: () => color,
    marker: { line: { color, width: 1 }, pattern: { ...pattern, bgcolor: "#fff", fgcolor: color } },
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

// A diamond on the upper edge of each step that has moved since the earlier plan.
function movedLayer(view, bars) {
  const moved = view.place(bars.filter((bar) => bar.moved && !view.isFaded(bar)));
  if (moved.length === 0) return [];
  return [{
    name: "moved",
    showlegend: true,
    mode: "markers",
    x: moved.map((bar) => nameSpotOf(view, bar)),
    y: moved.map((bar) => bar.row - 0.37),
    hovertext: moved.map(workHover(view, "planned")),
    customdata: moved.map((bar) => bar.order),
    marker: { symbol: "diamond", size: 9, color: INK, line: { color: "#fff", width: 1 } },
  }];
}

const tripLayer = (view, trips) => strip(view, "transport", trips, {
  middle: 0.37,
  height: 0.08,
  colour: (bar) => view.isFaded(bar) ? FADED : INK,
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

// What is known to stand still. It is hatched, so that the work that waits in it shows through.
function stoppageLayer(view, stoppages, kind, color) {
  const times = (bar) => bar.forGood ? `since ${view.clock.text(bar.start)}, no end in sight` : spanText(view, bar);
  return strip(view, kind, stoppages.filter((stoppage) => stoppage.kind === kind), {
    middle: 0,
    height: 0.94,
    colour: () => color,
    hover: (bar) => `<b>${plain(view.services[bar.row])}</b> · ${kind}<br>${times(bar)}`,
    marker: { line: { color, width: 1 }, pattern: { shape: "/", bgcolor: "#ffffff66", fgcolor: color, size: 6 } },
  });
}

const newsLayers = (view, example) => [
  ...moments(view, "urgent order arrives", example.urgent, {
    symbol: "triangle-down",
    color: URGENT,
    y: -1.3,
    hover: (arrival) => `<b>${plain(arrival.order)}</b> arrives at ${view.clock.text(arrival.at)}`,
  }),
  ...moments(view, "news of an order", example.notices, {
    symbol: "square",
    color: INK,
    y: -1.3,
    hover: (notice) => `${plain(notice.text)}<br>${view.clock.text(notice.at)}`,
  }),
  ...moments(view, "re-plan", example.replans, {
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
