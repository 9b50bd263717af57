// What the reader chooses with: the fields and buttons above the chart, and the rows of the page's tables of orders.
// Each calls choose with the part of the choice that it changes.

function addSearchField(parent, label, placeholder) {
  const field = add(add(parent, "label", label), "input");
  return Object.assign(field, { type: "search", placeholder });
}

// An order is followed as soon as its id is typed. Enter takes the first whose id or product holds the text.
function addOrderSearch(parent, orders, choose) {
  const field = addSearchField(parent, "Follow an order", "order or product");
  const list = Object.assign(add(parent, "datalist"), { id: "orders" });
  for (const order of orders) Object.assign(add(list, "option", order.product), { value: order.id });
  field.setAttribute("list", list.id);

  const typed = () => field.value.trim().toLowerCase();
  const exact = () => orders.find((order) => order.id === field.value) ?? orders.find(({ id }) => id.toLowerCase() === typed());
  const near = () => orders.find((order) => `${order.id} ${order.product ?? ""}`.toLowerCase().includes(typed()));
  field.oninput = () => {
    field.setCustomValidity("");
    if (typed() === "" || exact()) choose({ order: exact()?.id, range: null }, { isTyping: true });
  };
  field.onkeydown = (event) => {
    if (event.key !== "Enter" || typed() === "") return;
    const found = exact() ?? near();
    if (found) return choose({ order: found.id, range: null });
    field.setCustomValidity("No open order has that in its id or its product.");
    field.reportValidity();
  };
  return field;
}

function addServiceFilter(parent, choice, choose) {
  const PAUSE_IN_TYPING = 250;
  const field = Object.assign(addSearchField(parent, "Services", "part of a name"), { value: choice.services });
  let timer;
  field.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => choose({ services: field.value, order: undefined }), PAUSE_IN_TYPING);
  };
}

// A day or a week begins where the view does, but not before now.
function addZoomButtons(parent, data, currentView, choose) {
  const group = add(parent, "span");
  function addButton(text, title, rangeOf) {
    Object.assign(add(group, "button", text), { title }).onclick = () => choose({ range: rangeOf(currentView()) });
  }
  function within(whole, from, length) {
    const start = Math.max(whole.from, Math.min(from, whole.to - length));
    return { from: start, to: start + length };
  }
  const { clock, whole } = currentView();
  for (const [text, days] of [["Day", 1], ["Week", 7]]) {
    const length = days * clock.dayLength;
    const rangeOf = (view) => within(view.whole, Math.max(view.from, data.now - 0.015 * length), length);
    if (length < whole.to - whole.from) addButton(text, `Show one ${text.toLowerCase()}`, rangeOf);
  }
  addButton("All", "Show the whole plan", (view) => view.whole);
  addButton("◀", "Earlier", (view) => within(view.whole, 2 * view.from - view.to, view.to - view.from));
  addButton("▶", "Later", (view) => within(view.whole, view.to, view.to - view.from));
}

function addLatenessSwitch(parent, choice, choose) {
  const label = add(parent, "label");
  const box = Object.assign(add(label, "input"), { type: "checkbox", checked: choice.byLateness });
  label.append(" Late orders in red");
  box.onchange = () => choose({ byLateness: box.checked });
}

// The rows of every table on the page whose first column names orders.
function linkOrderRows(orders, choose) {
  const ids = new Set(orders.map((order) => order.id));
  const tables = [...document.querySelectorAll("table")].filter((table) => table.rows[0]?.cells[0]?.textContent === "order");
  const rows = tables.flatMap((table) => [...table.tBodies[0].rows]).filter((row) => ids.has(row.cells[0].textContent));
  for (const row of rows) {
    row.classList.add("follows");
    row.onclick = () => choose({ order: row.cells[0].textContent, range: null });
  }
  return rows;
}

// Returns a function that makes the controls show which order is followed.
function addControls(parent, data, choice, currentView, choose) {
  const search = addOrderSearch(parent, data.orders.filter((order) => !order.madeFor), choose);
  if (data.services.length > FEW_ROWS) addServiceFilter(parent, choice, choose);
  addZoomButtons(parent, data, currentView, choose);
  if (data.examples.length === 0 && data.orders.some((order) => order.lateBy)) addLatenessSwitch(parent, choice, choose);
  const rows = linkOrderRows(data.orders, choose);
  return (order, isTyping) => {
    if (!isTyping) search.value = order?.id ?? "";
    for (const row of rows) row.classList.toggle("followed", row.cells[0].textContent === order?.id);
  };
}
