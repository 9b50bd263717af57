charts.comparison = (figure, { runs, curves, fronts }) => {
  const distinct = (rows, key) => [...new Set(rows.map((row) => row[key]))];
  const [scenarios, solvers] = [distinct(runs, "scenario"), distinct(runs, "solver")];
  const scenario = chooser(figure, "Scenario", scenarios, 0, draw);
  const grid = add(figure, "div", null, "grid");
  const [boxes, lines, points] = [add(grid, "div"), add(grid, "div"), add(figure, "div")];
  const VOLUME = "hypervolume (of scaled objectives)";

  function draw() {
    const bySolver = (rows, trace) => solvers.map((solver, index) =>
      ({ name: plain(solver), ...trace(rows.filter((row) => row.solver === solver && row.scenario === scenarios[scenario.selectedIndex]), index) }));
    const marker = (index) => ({ color: colourOf(index), symbol: symbolOf(index), size: 7 });

    plot(boxes, bySolver(runs, (own, index) => ({
      type: "box", orientation: "h", boxpoints: "all", pointpos: 0, hoveron: "points", marker: marker(index), line: { width: 1.2 },
      x: own.map((run) => run.hypervolume), y: own.map(() => index), hovertext: own.map((run) => `seed ${run.seed}: ${figureOf(run.hypervolume)}`),
    })), { height: 380, showlegend: false, xaxis: axis(VOLUME), yaxis: rowAxis("solver", solvers) });

    plot(lines, bySolver(curves, (own, index) => ({
      mode: "lines+markers", marker: { ...marker(index), size: 5 }, x: own.map((step) => 100 * step.share_of_budget), y: own.map((step) => step.hypervolume),
      hovertext: own.map((step) => `<b>${plain(step.solver)}</b><br>${figureOf(step.hypervolume)} after ${figureOf(step.evaluations ?? 0)} evaluations`),
    })), { height: 380, xaxis: axis("budget spent (%)"), yaxis: axis(VOLUME) });

    const own = fronts.filter((row) => row.scenario === scenarios[scenario.selectedIndex] && row.plan === 0 && row.solver === solvers[0]);
    points.hidden = own.length < 2;
    if (points.hidden) return;
    const values = (rows, objective) => rows.filter((row) => row.objective === objective.objective).map((row) => row.value);
    const title = (objective) => `${objective.objective.replaceAll("_", " ")} (${objective.unit})`;
    plot(points, bySolver(fronts, (rows, index) => {
      const [x, y] = [values(rows, own[0]), values(rows, own[1])];
      return { mode: "markers", marker: marker(index), x, y, hovertext: x.map((value, plan) => `<b>${plain(solvers[index])}</b>, median run<br>${figureOf(value)}; ${figureOf(y[plan])}`) };
    }), { height: 400, xaxis: axis(title(own[0])), yaxis: axis(title(own[1])) });
  }
  draw();
};
