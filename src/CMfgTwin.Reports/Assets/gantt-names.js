// The names of orders on their bars, as far as they fit.
const PALE_COLOURS = ["#e69f00", "#cc79a7", "#56b4e9", "#999933"];
const PIXELS_PER_LETTER = 6.5;

const fits = (view, bar, label) => view.pixelsOf(bar) > PIXELS_PER_LETTER * label.length + 4;

// The middle of that part of a bar which is in view.
const nameSpotOf = (view, bar) => (Math.max(bar.start, view.from) + Math.min(bar.end, view.to)) / 2;

// Names lie above the veil of the closed hours. Where their bar is pale or partly veiled, they are dark with a white rim.
function barNames(view, bars, closed) {
  const hasName = (bar) => membersOf(bar) === 1 && !view.isFollowed(bar) && fits(view, bar, bar.order);
  const named = view.place(bars).filter(hasName).slice(0, MOST_SHAPES);
  function kindOf(bar) {
    if (view.isFaded(bar)) return "faded";
    if (closedBetween(closed, view.rows[bar.row], bar.start, bar.end) > ROUNDING) return "rimmed";
    return bar.helps || PALE_COLOURS.includes(view.colourOf(bar)) ? "dark" : "light";
  }
  const colours = { faded: GREY, rimmed: INK, dark: INK, light: "#fff" };

  // Plotly makes a class of the uid, by which the style sheet draws the rim.
  return [...groupsOf(named, kindOf)].map(([kind, alike]) => ({
    uid: `-names-${kind}`,
    mode: "text",
    showlegend: false,
    hoverinfo: "skip",
    x: alike.map((bar) => nameSpotOf(view, bar)),
    y: alike.map((bar) => bar.row + 0.02),
    text: alike.map((bar) => plain(bar.order)),
    textfont: { size: view.rowHeight > 20 ? 10 : 9, color: colours[kind] },
  }));
}

// A batch has one name above its stripes: its orders, or where those do not fit, their number.
function batchNames(view, bars) {
  const inBatches = view.place(bars).filter((bar) => membersOf(bar) > 1).slice(0, MOST_SHAPES);
  return [...groupsOf(inBatches, (bar) => `${bar.row} ${bar.start}`).values()].flatMap((members) => {
    const [first] = members;
    const labels = [members.map((bar) => bar.order).join(" + "), `×${members.length}`];
    const label = labels.find((each) => fits(view, first, each));
    const look = { showarrow: false, font: { size: 10 }, bgcolor: "#ffffffd9", borderpad: 0 };
    return label ? [{ ...look, x: nameSpotOf(view, first), y: first.row + 0.02, text: plain(label) }] : [];
  });
}
