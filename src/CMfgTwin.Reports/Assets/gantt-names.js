// The names of orders on their bars.
const PALE_COLOURS = ["#e69f00", "#cc79a7", "#56b4e9", "#999933"];

function fits(view, bar, label) {
  const PIXELS_PER_LETTER = 7;
  const pixels = (bar.end - bar.start) / view.to * view.width;
  return view.rowHeight > 20 && pixels > PIXELS_PER_LETTER * label.length + 4;
}

// Names lie above the veil of the closed hours, in the middle of their bars, and are dark where that is veiled or pale.
function barNames(view, bars, closed) {
  const named = bars.filter((bar) => membersOf(bar) === 1 && fits(view, bar, bar.order)).slice(0, MOST_SHAPES);
  const veils = (closure, bar) => closure.row === bar.row && closure.start < middleOf(bar) && middleOf(bar) < closure.end;
  const isPale = (bar) => bar.helps || PALE_COLOURS.includes(view.colourOf(bar)) || closed.some((one) => veils(one, bar));
  return {
    mode: "text",
    showlegend: false,
    hoverinfo: "skip",
    x: named.map(middleOf),
    y: named.map((bar) => bar.row + 0.02),
    text: named.map((bar) => plain(bar.order)),
    textfont: { size: 10, color: named.map((bar) => isPale(bar) ? INK : "#fff") },
  };
}

// A batch has one name above its stripes: its orders, or where those do not fit, their number.
function batchNames(view, bars) {
  const inBatches = bars.filter((bar) => membersOf(bar) > 1).slice(0, MOST_SHAPES);
  return [...groupsOf(inBatches, (bar) => `${bar.row} ${bar.start}`).values()].flatMap((members) => {
    const [first] = members;
    const labels = [members.map((bar) => bar.order).join(" + "), `×${members.length}`];
    const label = labels.find((each) => fits(view, first, each));
    const look = { showarrow: false, font: { size: 10 }, bgcolor: "#ffffffd9", borderpad: 0 };
    return label ? [{ ...look, x: middleOf(first), y: first.row + 0.02, text: plain(label) }] : [];
  });
}
