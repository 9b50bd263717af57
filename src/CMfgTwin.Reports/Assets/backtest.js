// A forecast has the same colour and symbol in every chart.
const FORECASTS = ["simulated", "lead_time", "steps_left", "corrected"];
const markerOf = (index) => ({ color: colourOf(index), symbol: symbolOf(index), size: 8 });
const lookOf = (forecast) => markerOf(FORECASTS.indexOf(forecast));
const percentOf = (share) => (share === null ? null : 100 * share);
const wholePercent = (share) => `${Math.round(100 * share)}%`;
const SHARE_AXIS = { range: [-3, 103], dtick: 20, ticksuffix: "%" };
const GUIDE = { type: "line", layer: "below", line: { color: "#9aa5b1", width: 1, dash: "dash" } };

// The rows of each forecast that has any.
const byForecast = (rows) => FORECASTS.map((name) => rows.filter((row) => row.forecast === name)).filter((own) => own.length > 0);

// A panel for each forecast: the stated chance against the share that held, with its interval.
charts.calibration = (figure, { coverage }) => {
  const grid = add(figure, "div", null, "grid");
  const panels = byForecast(coverage).map((own) => [own, add(grid, "div")]);

  function describe(row) {
    const interval = `${wholePercent(row.coverage_ci_low)} to ${wholePercent(row.coverage_ci_high)}`;
    const held = `${wholePercent(row.coverage)} of ${row.held + row.missed + row.undecided} held (${interval})`;
    return `<b>${plain(row.label)}</b><br>${wholePercent(row.level)} dates: ${held}`;
  }

  function curve(rows, marker) {
    const known = rows.filter((row) => row.coverage !== null);
    return {
      name: plain(rows[0].label), mode: "lines+markers", marker, hovertext: known.map(describe),
      x: known.map((row) => percentOf(row.level)), y: known.map((row) => percentOf(row.coverage)),
      error_y: {
        array: known.map((row) => percentOf(row.coverage_ci_high - row.coverage)),
        arrayminus: known.map((row) => percentOf(row.coverage - row.coverage_ci_low)),
        color: marker.color, width: 3, thickness: 1.2,
      },
    };
  }

  for (const [own, panel] of panels) {
    const traces = [curve(own, lookOf(own[0].forecast))];
    if (own[0].forecast === "corrected") {
      const uncorrected = coverage.filter((row) => row.forecast === "uncorrected");
      const hollow = { ...lookOf("simulated"), symbol: "circle-open" };
      traces.unshift({ ...curve(uncorrected, hollow), error_y: {}, line: { dash: "dot" } });
    }
    plot(panel, traces, {
      height: 380, showlegend: true, shapes: [{ ...GUIDE, x0: 0, y0: 0, x1: 100, y1: 100 }],
      xaxis: axis("stated chance", SHARE_AXIS), yaxis: axis("share that held", SHARE_AXIS),
    });
  }
};

// The share that held at a chosen level, and the loss, at each cut-off.
charts.cutOffs = (figure, { cut_offs: rows }) => {
  const LEVELS = [50, 80, 95];
  const level = chooser(figure, "Dates", LEVELS.map((percent) => `${percent}% sure`), 1, draw);
  const grid = add(figure, "div", null, "grid");
  const [left, right] = [add(grid, "div"), add(grid, "div")];

  // A date is shown as the shop's clocks had it, without its offset.
  const hasDates = typeof rows[0].cut_off === "string";
  const instantOf = (row) => (hasDates ? row.cut_off.slice(0, 16).replace("T", " ") : row.cut_off);
  const timeAxis = () => axis(hasDates ? "cut-off" : `cut-off (${rows[0].unit})`);

  const lines = (valueOf, unit) => byForecast(rows).map((own) => ({
    name: plain(own[0].label), mode: "lines+markers", marker: lookOf(own[0].forecast), x: own.map(instantOf), y: own.map(valueOf),
    hovertext: own.map((row) =>
      `<b>${plain(row.label)}</b><br>${plain(instantOf(row))}, ${row.promises} promises<br>` +
      `${figureOf(valueOf(row) ?? NaN)}${plain(unit)}`),
  }));

  function draw() {
    const percent = LEVELS[level.selectedIndex];
    plot(left, lines((row) => percentOf(row[`coverage_p${percent}`]), "%"), {
      height: 380, showlegend: true, shapes: [{ ...GUIDE, xref: "paper", x0: 0, x1: 1, y0: percent, y1: percent }],
      xaxis: timeAxis(), yaxis: axis(`share of the ${percent}% dates that held`, SHARE_AXIS),
    });
  }

  draw();
  plot(right, lines((row) => row.loss, ` ${rows[0].unit}`), {
    height: 380, showlegend: true, xaxis: timeAxis(), yaxis: axis(`loss (${rows[0].unit})`, { rangemode: "tozero" }),
  });
};
