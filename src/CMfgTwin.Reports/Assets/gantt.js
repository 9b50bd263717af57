// A bar is [row, start, end, order, step]; a trip has its route in place of the step.
// One with helpers, a batch or waits ends in { notes, helps, member, members }.
charts.gantt = (figure, data) => {
  // Above this, bars are drawn as thick lines: thousands of shapes would make the page crawl.
  const MOST_SHAPES = 1200;
  const ORDER_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#332288", "#999933"];
  const PALE = ["#e69f00", "#cc79a7", "#56b4e9", "#999933"];
  const URGENT = "#d55e00";

  const policies = [...new Set(data.examples.map((example) => example.policy))];
  const rowHeight = data.services.length > 60 ? 14 : 30;
  const text = (number) => plain(data.texts[number]);
  const clock = clockOf(data.dates, data.unit);
  const span = (bar) => `${clock.bare(bar[1])} to ${clock.text(bar[2])}`;
  const PLAIN = { notes: [], helps: false, member: 0, members: 1 };
  const detail = (bar) => bar[5] ?? PLAIN;
  const notes = (bar) => detail(bar).notes.map((note) => `<br>${text(note)}`).join("");
  const work = (what) => (bar) => `<b>${text(bar[3])}</b> · ${text(bar[4])}<br>${plain(data.services[bar[0]])}, ${what} ${span(bar)}${notes(bar)}`;
  const own = (bars) => bars.filter((bar) => !detail(bar).helps);
  const helping = (bars) => bars.filter((bar) => detail(bar).helps);
  const last = (bars) => bars.reduce((end, bar) => Math.max(end, bar[2]), 0);

  // Bars in a lane of each row, which is given by its middle and its height in rows. The members of a batch share that height.
  function lane(name, bars, { middle, height, colour, hover, marker, opacity = 1, legend = true }) {
    const shared = { name, legendgroup: name, opacity };
    const heightOf = (bar) => height / detail(bar).members;
    const yOf = (bar) => bar[0] + middle - height / 2 + (detail(bar).member + 0.5) * heightOf(bar);
    if (bars.length <= MOST_SHAPES) {
      return bars.length === 0 ? [] : [{
        ...shared, type: "bar", orientation: "h", width: bars.map(heightOf), showlegend: legend,
        y: bars.map(yOf), base: bars.map((bar) => bar[1]), x: bars.map((bar) => bar[2] - bar[1]), hovertext: bars.map(hover),
        marker: { color: bars.map(colour), line: { color: "#fff", width: height > 0.3 ? 0.8 : 0 }, ...marker },
      }];
    }
    const look = (bar) => `${colour(bar)} ${detail(bar).members}`;
    return [...new Set(bars.map(look))].map((each, index) => {
      const alike = bars.filter((bar) => look(bar) === each);
      return {
        ...shared, mode: "lines", line: { color: colour(alike[0]), width: Math.max(1, heightOf(alike[0]) * rowHeight), simplify: false }, showlegend: legend && index === 0,
        x: alike.flatMap((bar) => [bar[1], (bar[1] + bar[2]) / 2, bar[2], null]), y: alike.flatMap((bar) => [yOf(bar), yOf(bar), yOf(bar), null]),
        hovertext: alike.flatMap((bar) => Array(4).fill(hover(bar))),
      };
    });
  }

  const moments = (name, entries, symbol, color, y, hover) => entries.length === 0 ? [] : [{
    name, mode: "markers", x: entries.map((entry) => entry[0]), y: entries.map(() => y), hovertext: entries.map(hover), marker: { symbol, color, size: 10 }, cliponaxis: false,
  }];

  // A batch has one name above its stripes: its orders, or where those do not fit, their number.
  function batchNames(bars, fits) {
    const batches = new Map();
    for (const bar of bars.slice(0, MOST_SHAPES)) batches.set(`${bar[0]} ${bar[1]}`, [...batches.get(`${bar[0]} ${bar[1]}`) ?? [], bar]);
    return [...batches.values()].flatMap((members) => {
      const [row, start, end] = members[0];
      const label = [members.map((bar) => data.texts[bar[3]]).join(" + "), `×${members.length}`].find((label) => fits(members[0], label));
      return !label ? [] : [{ x: (start + end) / 2, y: row + 0.02, text: plain(label), showarrow: false, font: { size: 10 }, bgcolor: "#ffffffd9", borderpad: 0 }];
    });
  }

  // Names lie above the veil of the closed hours, in the middle of their bars, and are dark where that is veiled or pale.
  function names(bars, closed, colour) {
    const shown = bars.slice(0, MOST_SHAPES);
    const middle = (bar) => (bar[1] + bar[2]) / 2;
    const isVeiled = (bar) => closed.some(([row, from, to, rows]) => row <= bar[0] && bar[0] < row + rows && from < middle(bar) && middle(bar) < to);
    return {
      mode: "text", showlegend: false, hoverinfo: "skip", x: shown.map(middle), y: shown.map((bar) => bar[0] + 0.02), text: shown.map((bar) => text(bar[3])),
      textfont: { size: 10, color: shown.map((bar) => isVeiled(bar) || detail(bar).helps || PALE.includes(colour(bar)) ? INK : "#fff") },
    };
  }

  function draw(example, end) {
    const urgent = new Set(example?.urgent.map((entry) => entry[1]));
    const colour = (bar) => ORDER_COLOURS[(data.colours?.[bar[3]] ?? bar[3]) % ORDER_COLOURS.length];
    const fits = (bar, label) => rowHeight > 20 && (bar[2] - bar[1]) / end * (figure.clientWidth - 180) > 7 * label.length + 4;
    const shown = example?.operations ?? data.planned;
    const done = { middle: 0.02, height: 0.56, hover: work("ran") };
    const closed = data.closed.flatMap(([row, from, to, rows]) => [...Array(rows).keys()].map((unit) => [row + unit, from, to]));
    const shared = lane("set-up", (example ?? data).setups, { middle: 0.02, height: 0.32, colour: () => "#6b7683", hover: work("set-up") });
    const colourOfWork = (bar) => urgent.has(bar[3]) ? URGENT : colour(bar);
    const help = (what) => lane("helping (pale)", helping(shown), { ...done, colour: colourOfWork, hover: work(what), opacity: 0.4 });
    const traces = !example ? [
      ...shared,
      ...lane("planned", own(shown), { ...done, height: 0.7, colour, hover: work("planned"), legend: false }),
      ...help("planned"),
      ...lane("parts wait (thin)", data.waits, { middle: 0.44, height: 0.08, colour, hover: (bar) => `<b>${text(bar[3])}</b> waits after ${text(bar[4])}<br>${span(bar)}` }),
    ] : [
      ...shared,
      ...lane("planned (thin)", data.planned, { middle: -0.37, height: 0.16, colour, hover: work("planned"), opacity: 0.55 }),
      ...lane("realised, coloured by order", own(shown).filter((bar) => !urgent.has(bar[3])), { ...done, colour }),
      ...lane("urgent work", own(shown).filter((bar) => urgent.has(bar[3])), { ...done, colour: () => URGENT, marker: { line: { color: INK, width: 1.2 } } }),
      ...help("ran"),
      ...lane("lost work", example.lost, { ...done, colour: () => "#fff", hover: work("lost"), marker: { line: { color: INK, width: 1 }, pattern: { shape: "x", fgcolor: INK, size: 5 } } }),
      ...lane("failed inspection", example.rework, { ...done, colour: () => "#fff", hover: work("failed"), marker: { line: { color: URGENT, width: 1 }, pattern: { shape: ".", fgcolor: URGENT, size: 4 } } }),
      ...lane("transport", example.trips, { middle: 0.37, height: 0.08, colour: () => INK, hover: (bar) => `<b>${text(bar[3])}</b> on the road<br>${text(bar[4])}, ${span(bar)}` }),
      ...lane("outage", example.outages, {
        middle: 0, height: 0.94, opacity: 0.8, colour: () => "#8a94a0", hover: (bar) => `${plain(data.services[bar[0]])} down, ${span(bar)}`, marker: { pattern: { shape: "/", bgcolor: "#eef0f3", fgcolor: "#6b7683", size: 6 } },
      }),
      ...moments("urgent order arrives", example.urgent, "triangle-down", URGENT, -1.3, (entry) => `<b>${text(entry[1])}</b> arrives at ${clock.text(entry[0])}`),
      ...moments("news of an order", example.notices, "square", INK, -1.3, (entry) => `${text(entry[1])}<br>${clock.text(entry[0])}`),
      ...moments("re-plan", example.replans, "diamond-open", INK, -0.85, (entry) => `Re-plan at ${clock.text(entry[0])}: ${entry[1]} moved`),
    ];
    // Closed hours veil the work that pauses in them.
    traces.push(...lane("closed", closed, { middle: 0, height: 1, opacity: 0.75, colour: () => "#e9edf1", hover: () => "", marker: { line: { width: 0 } } }).map((trace) => ({ ...trace, hoverinfo: "skip" })));
    traces.push(names(shown.filter((bar) => detail(bar).members === 1 && fits(bar, data.texts[bar[3]])), data.closed, colourOfWork));
    if (example) {
      const title = { typical: "A typical future", bad: "A bad future, one in twenty" }[example.label] ?? "As simulated";
      add(host, "h3", `${title}: replication ${example.replication} under ${example.policy}, ${example.makespan === null ? "with orders unfinished" : `done at ${clock.text(example.makespan)}`}`);
    }
    plot(add(host, "div"), traces, {
      height: 130 + rowHeight * data.services.length, barmode: "overlay", showlegend: !!example || shared.length + closed.length + helping(shown).length + data.waits.length > 0,
      annotations: batchNames(shown.filter((bar) => detail(bar).members > 1), fits),
      xaxis: axis(clock.title, { range: [data.from, 1.01 * end || 1], ...clock.ticks(data.from, end) }),
      yaxis: { ...rowAxis("service", data.services), range: [data.services.length - 0.4, example ? -1.7 : -0.6] },
      shapes: (example?.replans ?? []).slice(0, 200).map(([x]) => ({ type: "line", x0: x, x1: x, y0: -0.85, y1: data.services.length, layer: "below", line: { color: "#9aa5b1", width: 1, dash: "dot" } })),
    });
  }

  function show() {
    host.querySelectorAll(".js-plotly-plot").forEach((chart) => Plotly.purge(chart));
    host.replaceChildren();
    const examples = data.examples.filter((example) => example.policy === policies[policy.selectedIndex]);
    const end = Math.max(last(data.planned), examples.length > 0 ? 0 : last(data.waits), ...examples.map((example) => Math.max(last(example.operations), last(example.trips), last(example.lost))));
    for (const example of examples.length > 0 ? examples : [null]) draw(example, end);
  }

  const policy = chooser(figure, "Policy", policies, 0, show);
  const host = add(figure, "div");
  show();
};
