// A bar for each remedy's gain, with its interval. Only those that help by more than chance have a colour.
charts.advice = (figure, { remedies }) => {
  const LONGEST_LABEL = 52;
  const names = remedies.map((remedy) => `${remedy.rank}. ${remedy.remedy}`);
  const label = (name) => plain(name.length > LONGEST_LABEL ? name.slice(0, LONGEST_LABEL - 1) + "…" : name);
  const gainOf = (remedy) => remedy.gain ?? 0;

  function describe(remedy) {
    const interval = remedy.ci_low === remedy.ci_high ? "" : ` (${figureOf(remedy.ci_low)} to ${figureOf(remedy.ci_high)})`;
    return `<b>${plain(remedy.remedy)}</b><br>${figureOf(gainOf(remedy))}${interval}<br>${plain(remedy.verdict)}`;
  }

  function bars(name, colour, own) {
    return {
      type: "bar", orientation: "h", name, width: 0.6, marker: { color: colour },
      x: own.map(gainOf), y: own.map((remedy) => remedy.rank - 1),
      error_x: {
        array: own.map((remedy) => (remedy.ci_high ?? gainOf(remedy)) - gainOf(remedy)),
        arrayminus: own.map((remedy) => gainOf(remedy) - (remedy.ci_low ?? gainOf(remedy))),
        color: INK, width: 4, thickness: 1.2,
      },
      hovertext: own.map(describe),
    };
  }

  plot(add(figure, "div"), [
    bars("helps", colourOf(0), remedies.filter((remedy) => remedy.helps)),
    bars("no clear gain", "#b8c0ca", remedies.filter((remedy) => !remedy.helps)),
  ], {
    height: 120 + 30 * remedies.length, showlegend: true, barmode: "overlay",
    xaxis: axis(`${remedies[0].measure}, with its 95% interval`, { zeroline: true, rangemode: "tozero" }),
    yaxis: { ...rowAxis("", names), ticktext: names.map(label), ticks: "outside", tickcolor: "#fff" },
  });
};
