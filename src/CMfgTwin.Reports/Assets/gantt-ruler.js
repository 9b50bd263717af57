// A copy of a tall chart's time axis, which stays at the top of the window while its rows scroll by.
const RULER_HEIGHT = 22;

function drawRuler(ruler, chart) {
  ruler.replaceChildren();
  const area = chart.querySelector(".nsewdrag")?.getBoundingClientRect();
  if (ruler.hidden || !area) return;

  // It lies just above the rows, and takes no room of its own.
  const frame = chart.getBoundingClientRect();
  const above = area.top - frame.top;
  ruler.style.margin = `${above - RULER_HEIGHT}px 0 ${-above}px`;
  for (const tick of chart.querySelectorAll(".xtick text")) {
    const box = tick.getBoundingClientRect();
    add(ruler, "span", tick.textContent).style.left = `${box.left + box.width / 2 - frame.left}px`;
  }
}
