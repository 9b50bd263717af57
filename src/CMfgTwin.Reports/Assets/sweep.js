charts.sweep = (figure, { sweep: rows }) => {
  const distinct = (values) => [...new Set(values)];
  const columns = Object.keys(rows[0]);
  const keys = columns.slice(0, columns.indexOf("policy"));
  const kpis = distinct(rows.map((row) => row.kpi));
  const [kpi, across] = [chooser(figure, "KPI", kpis.map((name) => name.replaceAll("_", " ")), 0, draw), chooser(figure, "Across", keys, 0, draw)];
  const host = add(figure, "div");

  function draw() {
    const key = keys[across.selectedIndex];
    const own = rows.filter((row) => row.kpi === kpis[kpi.selectedIndex]);
    const values = distinct(own.map((row) => row[key]));
    const isNumeric = values.every((value) => typeof value === "number");
    const nameOf = (row) => [row.policy, ...keys.filter((other) => other !== key).map((other) => `${other} = ${row[other]}`)].join(", ");
    plot(host, distinct(own.map(nameOf)).map((name, index) => {
      const line = own.filter((row) => nameOf(row) === name);
      return {
        name: plain(name), mode: "lines+markers", marker: { color: colourOf(index), symbol: symbolOf(index), size: 8 }, line: { dash: index < COLOURS.length ? "solid" : "dash" },
        x: line.map((row) => isNumeric ? row[key] : values.indexOf(row[key])), y: line.map((row) => row.mean), error_y: { array: line.map((row) => (row.ci_high ?? row.mean) - row.mean), width: 3, thickness: 1.2 },
        hovertext: line.map((row) => `<b>${plain(name)}</b><br>${plain(key)} = ${plain(row[key])}<br>mean ${figureOf(row.mean ?? NaN)}`),
      };
    }), {
      height: 440, showlegend: true,
      xaxis: axis(key, isNumeric ? values.length <= 12 ? { tickvals: values } : {} : { tickvals: [...values.keys()], ticktext: values.map((value) => short(String(value))) }), yaxis: axis(`mean ${kpi.value} (${own[0].unit}), with its 95% interval`),
    });
  }
  draw();
};
