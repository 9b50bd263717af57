// A view is what one chart shows of the data, given the reader's choice: which rows, which time, and in which colours.
// A choice is { order, range, services, byLateness }: the id of the order that is followed, the time that is zoomed to,
// a text that the rows' names must hold, and whether colours tell of lateness.
const ORDER_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#332288", "#999933"];
const LATE = "#c0392b";
const ON_TIME = "#0072b2";
const UNDATED = "#8a94a0";
const FADED = "#d3d9e0";
const FADED_SETUP = "#b9c1ca";

// Up to this many rows fit a screen with room to spare. With more, a followed order shows only those that it visits.
const FEW_ROWS = 14;

function padded(from, to) {
  const margin = 0.015 * (to - from) || 0.5;
  return { from: from - margin, to: to + margin };
}

// The time that holds some work, and those of its due dates that are not far off.
function rangeAround(data, from, bars, orders) {
  const dues = orders.map((order) => order.due).filter((due) => data.from <= due && due <= data.horizon);
  const earliest = dues.reduce((first, due) => Math.min(first, due), from);
  return padded(earliest, dues.reduce((last, due) => Math.max(last, due), Math.max(from, lastEndOf(bars))));
}

function rowHeightFor(rowCount, isFollowing) {
  if (rowCount <= FEW_ROWS) return isFollowing ? 42 : 34;
  return rowCount <= 60 ? 24 : 16;
}

// The rows to show, by their numbers in the data. Those of an order stand as it visits them.
function rowsFor(data, choice, followed) {
  const all = [...data.services.keys()];
  if (followed.length > 0) return all.length <= FEW_ROWS ? all : [...new Set(followed.map((bar) => bar.row))];
  const words = choice.services.toLowerCase().split(",").map((word) => word.trim()).filter(Boolean);
  const named = all.filter((row) => words.some((word) => data.services[row].toLowerCase().includes(word)));
  return named.length > 0 ? named : all;
}

// The bars are all that the figure's charts hold, so that those share their rows and their time.
function viewOf(data, choice, bars, pixels) {
  const orders = new Map(data.orders.map((order) => [order.id, order]));
  const customerOf = (id) => orders.get(orders.get(id)?.madeFor ?? id);
  const order = customerOf(choice.order);
  const isFollowed = (bar) => order !== undefined && customerOf(bar.order) === order;
  const isFaded = (bar) => order !== undefined && !isFollowed(bar);
  const followed = bars.filter((bar) => isOwn(bar) && isFollowed(bar)).sort((one, other) => one.start - other.start);

  const rows = rowsFor(data, choice, followed);
  const positions = new Map(rows.map((row, position) => [row, position]));
  const whole = rangeAround(data, data.from, bars, data.orders);
  const ofOrder = followed.length > 0 ? rangeAround(data, Math.max(data.from, followed[0].start), followed, [order]) : null;
  const { from, to } = choice.range ?? ofOrder ?? whole;
  const overlaps = (bar) => bar.start <= to && bar.end >= from;

  const urgent = new Set(data.examples.flatMap((example) => example.urgent.map((arrival) => arrival.order)));

  // An ordinary order that arrived in a future is unknown to the plan, and gets its colour by its number.
  function colourOfArrival(id) {
    if (urgent.has(id)) return URGENT;
    if (choice.byLateness) return UNDATED;
    return ORDER_COLOURS[Number(/#(\d+)/.exec(id)?.[1] ?? 0) % ORDER_COLOURS.length];
  }

  function colourOf(bar) {
    const customer = customerOf(bar.order);
    if (isFaded(bar)) return FADED;
    if (customer === undefined) return colourOfArrival(bar.order);
    if (!choice.byLateness) return order ? ON_TIME : ORDER_COLOURS[customer.colour % ORDER_COLOURS.length];
    if (customer.due === undefined) return UNDATED;
    return customer.lateBy ? LATE : ON_TIME;
  }

  return {
    order, customerOf, isFollowed, isFaded, colourOf, rows, whole, from, to, overlaps,
    clock: clockOf(data),
    services: rows.map((row) => data.services[row]),
    rowHeight: rowHeightFor(rows.length, order !== undefined),
    positionOf: (row) => positions.get(row),
    shows: (time) => from <= time && time <= to,
    pixelsOf: (bar) => (Math.min(bar.end, to) - Math.max(bar.start, from)) / (to - from) * pixels,

    // Those of some bars that are in view, each with its position in the chart for a row.
    place: (some) => some
      .filter((bar) => positions.has(bar.row) && overlaps(bar))
      .map((bar) => ({ ...bar, row: positions.get(bar.row) })),
  };
}
