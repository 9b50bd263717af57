// The Gantt figure: its controls, and the plan's chart or one for each future that was simulated under the chosen policy.

// It outlives the figure, which the live page draws anew. The page's address holds the order, so that a link can name one.
const ganttChoice = {
  order: new URLSearchParams(location.hash.slice(1)).get("order"),
  range: null,
  services: "",
  byLateness: false,
};

function exampleTitle(example, clock) {
  const title = { typical: "A typical future", bad: "A bad future, one in twenty" }[example.label] ?? "As simulated";
  const outcome = example.makespan === null ? "with orders unfinished" : `done at ${clock.text(example.makespan)}`;
  return `${title}: replication ${example.replication} under ${example.policy}, ${outcome}`;
}

charts.gantt = (figure, data) => {
  const MARGINS_WIDTH = 180;
  const policies = [...new Set(data.examples.map((example) => example.policy))];
  const controls = add(figure, "div", null, "controls");
  const policy = chooser(controls, "Policy", policies, 0, layOut);
  const [title, host, steps] = [add(figure, "div"), add(figure, "div"), add(figure, "div")];
  const examples = () => data.examples.filter((example) => example.policy === policies[policy.selectedIndex]);
  const showFollowed = addControls(controls, data, ganttChoice, currentView, choose);
  add(figure, "p", "Click a bar to follow its order. Drag across the chart to zoom in.", "note hint");
  let drawers;

  function currentView() {
    const realised = examples().flatMap((example) => [...example.operations, ...example.trips, ...example.lost]);
    const bars = [...data.planned, ...(examples().length > 0 ? realised : data.waits)];
    return viewOf(data, ganttChoice, bars, figure.clientWidth - MARGINS_WIDTH);
  }

  function choose(changes, { isTyping = false } = {}) {
    Object.assign(ganttChoice, changes);
    draw(isTyping);
    if (!("order" in changes)) return;
    const hash = changes.order ? `#${new URLSearchParams({ order: changes.order })}` : "";
    history.replaceState(null, "", location.href.split("#")[0] + hash);
    if (changes.order) figure.scrollIntoView({ block: figure.offsetHeight < innerHeight ? "nearest" : "start" });
  }

  function draw(isTyping) {
    const view = currentView();
    title.replaceChildren();
    steps.replaceChildren();
    if (view.order) {
      addRouteTitle(title, view, () => choose({ order: undefined, range: null }));
      addRouteTable(steps, view, data, legsOf(view, data.planned, data.planned));
    }
    showFollowed(view.order, isTyping);
    for (const drawView of drawers) drawView(view);
  }

  function layOut() {
    host.querySelectorAll(".js-plotly-plot").forEach((chart) => Plotly.purge(chart));
    host.replaceChildren();
    drawers = (examples().length > 0 ? examples() : [null]).map((example) => {
      if (example) add(host, "h3", exampleTitle(example, clockOf(data)));
      return addGanttChart(host, data, example, choose);
    });
    draw();
  }

  layOut();
};
