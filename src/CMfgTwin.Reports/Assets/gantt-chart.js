// One Gantt chart: that of the plan, or with an example, that of a simulated future.

// In pixels: the strip above the rows, and the height above which a chart gets a ruler.
const STRIP_HEIGHT = 38;
const TALL_CHART = 600;

// They are wide enough from the start, since Plotly draws everything again if it has to widen one.
function marginsOf(view, rulerRoom) {
  const longestName = Math.max(...view.services.map((name) => Math.min(name.length, LONGEST_LABEL)));
  return { l: 56 + 8 * longestName, r: 44, t: 44 + rulerRoom, b: 60 };
}

// Where the strip with the due dates begins, in rows. A future has its news below it.
const stripBaseOf = (example) => example ? -1.5 : -0.6;

// The open orders, each as late as it is in the plan or in the future.
const duesOf = (view, data, example) => example?.dues.filter((order) => view.customerOf(order.id)) ?? data.orders;

function tracesOf(view, data, example) {
  const work = example?.operations ?? data.planned;
  return [
    ...(example ? exampleLayers(view, data, example) : planLayers(view, data)),
    ...stoppageLayer(view, data.stoppages, "maintenance", "#332288"),
    ...closedLayer(view, data.closed),
    ...movedLayer(view, data.planned),
    ...(view.order ? [] : dueLayers(view, duesOf(view, data, example), stripBaseOf(example))),
    ...barNames(view, work, data.closed),
    ...(view.order ? routeLayers(view, legsOf(view, work, data.planned), example ? REALISED_HEIGHT : PLANNED_HEIGHT) : []),
  ];
}

// Returns a function that draws a view in the chart.
function addGanttChart(parent, data, example, choose) {
  const frame = add(parent, "div");
  const [ruler, chart] = [add(frame, "div", null, "ruler"), add(frame, "div")];

  // Only what is in view is drawn, so a zoom draws the chart anew.
  function listen() {
    chart.on("plotly_afterplot", () => drawRuler(ruler, chart));
    chart.on("plotly_click", ({ points: [point] }) => point.customdata && choose({ order: point.customdata, range: null }));
    chart.on("plotly_relayout", (changes) => {
      const [from, to] = chart.layout.xaxis.range;
      if ("xaxis.range[0]" in changes || "xaxis.range[1]" in changes) choose({ range: { from, to } });
    });
  }

  return (view) => {
    const isNew = !chart.on;
    const traces = tracesOf(view, data, example);
    const marks = [nowMark(view, data.now), dueMark(view)];
    const top = stripBaseOf(example) - STRIP_HEIGHT / view.rowHeight;
    const bottom = view.rows.length - 0.4;
    const height = (bottom - top) * view.rowHeight;
    ruler.hidden = height <= TALL_CHART;
    const rulerRoom = ruler.hidden ? 0 : RULER_HEIGHT;
    const margin = marginsOf(view, rulerRoom);
    const layout = {
      margin,
      height: height + margin.t + margin.b,
      barmode: "overlay",
      showlegend: traces.some((trace) => trace.showlegend),
      legend: { orientation: "h", x: 0, y: 1 + rulerRoom / height, yanchor: "bottom" },
      annotations: [...batchNames(view, example?.operations ?? data.planned), ...marks.flatMap((mark) => mark.annotations)],
      shapes: [...replanLines(view, example?.replans ?? []), ...marks.flatMap((mark) => mark.shapes)],
      xaxis: axis(view.clock.title, { range: [view.from, view.to], tickangle: 0, ...view.clock.ticks(view.from, view.to) }),
      yaxis: { ...rowAxis("service", view.services), range: [bottom, top], fixedrange: true },
    };
    plot(chart, traces, layout, { doubleClick: false, modeBarButtons: [["toImage", "zoomIn2d", "zoomOut2d"]] });
    if (isNew) listen();
    drawRuler(ruler, chart);
  };
}
