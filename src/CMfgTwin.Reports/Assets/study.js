charts.front = (figure, { objectives }) => {
  const titles = objectives.map((objective) => objective.title);
  const controls = objectives.length > 2 ? figure : document.createElement("div");
  const choices = [chooser(controls, "Across", titles, 0, draw), chooser(controls, "Up", titles, 1, draw)];
  const host = add(figure, "div");
  const hover = (plan) => `<b>Plan ${plan}</b>` + objectives.map((objective) => `<br>${plain(objective.title)}: ${figureOf(objective.values[plan] * objective.factor)}`).join("");

  function draw() {
    const [across, up] = choices.map((choice) => objectives[choice.selectedIndex]);
    const points = (name, plans, marker) => ({
      name, marker, mode: "markers", x: plans.map((plan) => across.values[plan] * across.factor), y: plans.map((plan) => up.values[plan] * up.factor), hovertext: plans.map(hover),
    });
    // A line leads from each plan that was studied to its means under each policy.
    const realised = [...new Set(across.realised.map((result) => result.policy))].flatMap((policy, index) => {
      const means = across.realised.filter((result) => result.policy === policy)
        .map(({ plan, mean }) => ({ plan, x: mean * across.factor, y: up.realised.find((other) => other.policy === policy && other.plan === plan)?.mean * up.factor }));
      const [name, color] = [`realised under ${plain(policy)}`, colourOf(index + 1)];
      return [
        { mode: "lines", legendgroup: name, showlegend: false, hoverinfo: "skip", line: { color, width: 1, dash: "dot" }, x: means.flatMap(({ plan, x }) => [across.values[plan] * across.factor, x, null]), y: means.flatMap(({ plan, y }) => [up.values[plan] * up.factor, y, null]) },
        { name, mode: "markers", legendgroup: name, marker: { color, size: 9, symbol: symbolOf(index + 1) }, x: means.map(({ x }) => x), y: means.map(({ y }) => y), hovertext: means.map(({ plan, x, y }) => `<b>Plan ${plan}</b>, ${name}<br>${figureOf(x)}; ${figureOf(y)}`) },
      ];
    });
    plot(host, [
      ...realised,
      points("other plans", [...across.values.keys()].slice(1), { color: COLOURS[0], size: 8, opacity: 0.65 }),
      points("chosen plan", [0], { color: COLOURS[5], size: 19, symbol: "star", line: { color: "#fff", width: 1 } }),
    ], { xaxis: axis(across.title), yaxis: axis(up.title) });
  }
  draw();
};

charts.distributions = (figure, { kpis }) => {
  const grid = add(figure, "div", null, "grid");
  kpis.map((kpi) => [kpi, add(grid, "div")]).forEach(([kpi, host]) => {
    const traces = kpi.policies.map(({ name, start, width, counts }, index) => {
      const total = counts.reduce((sum, count) => sum + count, 0) || 1;
      const edge = (bin) => (start + bin * width) * kpi.factor;
      return {
        name: plain(name), type: "bar", width: width * kpi.factor, x: counts.map((_, bin) => edge(bin + 0.5)), y: counts.map((count) => 100 * count / total),
        hovertext: counts.map((count, bin) => `<b>${plain(name)}</b><br>${figureOf(edge(bin))} to ${figureOf(edge(bin + 1))}: ${figureOf(100 * count / total)}% of the futures`),
        marker: { color: colourOf(index), opacity: kpi.policies.length > 1 ? 0.6 : 0.85, line: { color: "#fff", width: 0.5 } },
      };
    });
    const top = Math.max(1, ...traces.flatMap((trace) => trace.y));
    if (kpi.planned !== null) {
      const x = kpi.planned * kpi.factor;
      traces.push({ name: "planned", mode: "lines", x: [x, x], y: [0, top], line: { color: INK, width: 2, dash: "dash" }, hovertext: `planned: ${figureOf(x)}` });
    }
    const [least, most] = [Math.min(...traces.flatMap((trace) => trace.x)), Math.max(...traces.flatMap((trace) => trace.x))];
    const margin = 0.04 * (most - least) + kpi.policies[0].width * kpi.factor;
    plot(host, traces, { height: 290, barmode: "overlay", xaxis: axis(kpi.title, { range: [least - margin, most + margin] }), yaxis: axis("futures (%)") });
  });
};

charts.risk = (figure, { orders, policies }) => {
  const traces = policies.map(({ name, chances }, index) => ({
    name: plain(name), mode: "markers", marker: { color: colourOf(index), symbol: symbolOf(index), size: 9 },
    x: chances.map(([mean]) => 100 * mean), y: chances.map((_, row) => row + 0.5 * (index + 0.5) / policies.length - 0.25),
    error_x: { symmetric: false, array: chances.map(([mean, , high]) => 100 * (high - mean)), arrayminus: chances.map(([mean, low]) => 100 * (mean - low)), width: 0, thickness: 1.5 },
    hovertext: chances.map(([mean, low, high], row) => `<b>${plain(orders[row])}</b> under ${plain(name)}<br>on time in ${figureOf(100 * mean)}% (${figureOf(100 * low)} to ${figureOf(100 * high)})`),
  }));
  plot(add(figure, "div"), traces, {
    height: 110 + 21 * orders.length, showlegend: true,
    xaxis: axis("chance of being on time (%), with its 95% interval", { range: [-2, 102] }), yaxis: { ...rowAxis("order", orders), showgrid: true },
  });
};

charts.causes = (figure, { unit, orders, parts, services, critical }) => {
  const grid = add(figure, "div", null, "grid");
  const [split, paths] = [add(grid, "div"), add(grid, "div")];
  const height = 150 + 21 * Math.max(orders.length, services.length);
  const bars = (names, x, hover, more) => ({ type: "bar", orientation: "h", x, y: [...names.keys()], hovertext: x.map((value, row) => `<b>${plain(names[row])}</b><br>${hover(figureOf(value))}`), ...more });
  plot(split, parts.map(({ name, times }, index) => bars(orders, times, (time) => `${name}: ${time} ${unit}`, { name, marker: { color: colourOf(index) } })).filter((trace) => trace.x.some((time) => time > 0)), {
    height, barmode: "stack", showlegend: true, legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" }, xaxis: axis(`mean lead time (${unit})`), yaxis: rowAxis("order", orders),
  });
  plot(paths, [bars(services, critical.map((share) => 100 * share), (share) => `critical in ${share}% of the futures`, { marker: { color: COLOURS[0] } })], {
    height, xaxis: axis("on the critical path (% of futures)", { range: [0, 100] }), yaxis: rowAxis("service", services),
  });
};

charts.utilisation = (figure, { services, planned, policies }) => {
  const MOST = 40;
  const order = [...services.keys()].sort((one, other) => policies[0].shares[other] - policies[0].shares[one]).slice(0, MOST);
  const series = (name, shares, more) => ({
    name: plain(name), x: [...order.keys()], y: order.map((service) => 100 * shares[service]),
    hovertext: order.map((service) => `<b>${plain(services[service])}</b><br>${plain(name)}: ${figureOf(100 * shares[service])}%`), ...more,
  });
  plot(add(figure, "div"), [
    ...policies.map(({ name, shares }, index) => series(name, shares, { type: "bar", marker: { color: colourOf(index) } })),
    series("planned", planned, { mode: "markers", marker: { symbol: "line-ew-open", color: INK, size: 18, line: { width: 2 } } }),
  ], {
    height: 380, bargap: 0.3, yaxis: axis("busy, of open time (%)", { rangemode: "tozero" }),
    xaxis: axis(services.length > MOST ? `service (the ${MOST} busiest of ${services.length})` : "service", { tickvals: [...order.keys()], ticktext: order.map((service) => short(services[service])), showgrid: false }),
  });
};
