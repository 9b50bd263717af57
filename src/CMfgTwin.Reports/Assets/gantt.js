// The Gantt figure: the plan's chart, or one chart for each future that was simulated under the chosen policy.
charts.gantt = (figure, data) => {
  const ORDER_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#332288", "#999933"];
  const clock = clockOf(data.dates, data.unit);
  const colours = new Map(data.orders.map((order) => [order.id, order.colour]));
  const policies = [...new Set(data.examples.map((example) => example.policy))];

  function viewOf(example, end) {
    const urgent = new Set(example?.urgent.map((arrival) => arrival.order));
    const colourOfOrder = (id) => ORDER_COLOURS[(colours.get(id) ?? colours.size) % ORDER_COLOURS.length];
    return {
      services: data.services,
      clock,
      rowHeight: data.services.length > 60 ? 14 : 30,
      from: data.from,
      to: end,
      width: figure.clientWidth - 180,
      colourOf: (bar) => urgent.has(bar.order) ? URGENT : colourOfOrder(bar.order),
    };
  }

  function titleOf(example) {
    const title = { typical: "A typical future", bad: "A bad future, one in twenty" }[example.label] ?? "As simulated";
    const outcome = example.makespan === null ? "with orders unfinished" : `done at ${clock.text(example.makespan)}`;
    return `${title}: replication ${example.replication} under ${example.policy}, ${outcome}`;
  }

  function draw(example, end) {
    const view = viewOf(example, end);
    const work = example?.operations ?? data.planned;
    const traces = [
      ...(example ? exampleLayers(view, data, example) : planLayers(view, data)),
      ...closedLayer(view, data.closed),
      barNames(view, work, data.closed),
    ];
    if (example) add(host, "h3", titleOf(example));
    plot(add(host, "div"), traces, {
      height: 130 + view.rowHeight * data.services.length,
      barmode: "overlay",
      showlegend: traces.some((trace) => trace.showlegend),
      annotations: batchNames(view, work),
      shapes: replanLines(view, example?.replans ?? []),
      xaxis: axis(clock.title, { range: [view.from, 1.01 * view.to || 1], ...clock.ticks(view.from, view.to) }),
      yaxis: { ...rowAxis("service", data.services), range: [data.services.length - 0.4, example ? -1.7 : -0.6] },
    });
  }

  function show() {
    host.querySelectorAll(".js-plotly-plot").forEach((chart) => Plotly.purge(chart));
    host.replaceChildren();
    const examples = data.examples.filter((example) => example.policy === policies[policy.selectedIndex]);
    const realised = examples.flatMap((example) => [...example.operations, ...example.trips, ...example.lost]);
    const end = lastEndOf([...data.planned, ...(examples.length > 0 ? realised : data.waits)]);
    for (const example of examples.length > 0 ? examples : [null]) draw(example, end);
  }

  const policy = chooser(figure, "Policy", policies, 0, show);
  const host = add(figure, "div");
  show();
};
