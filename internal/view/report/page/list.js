// The searchable list of beans.

const search = /** @type {HTMLInputElement} */ (byId("search"));
const order = /** @type {HTMLSelectElement} */ (byId("order"));

const stateNames = { built: "built", unbuilt: "not built", failed: "failed", blocked: "blocked", missing: "missing" };

const listEntries = report.beans.map((bean, index) => ({
  bean,
  index,
  item: beanItem(index, bean.state === "built" ? duration(bean.own) : stateNames[bean.state]),
  text: [bean.name, bean.class, bean.type, stateNames[bean.state], bean.cycle ? "cycle" : ""]
    .concat(bean.aliases ?? [], bean.traits ?? [])
    .join(" ")
    .toLowerCase(),
}));

/** The beans that the list shows, in its order. @type {number[]} */
let listed = [];

function drawList() {
  const words = search.value.toLowerCase().split(/\s+/);
  const found = listEntries.filter((entry) => words.every((word) => entry.text.includes(word)));
  if (order.value === "name") {
    const { compare } = new Intl.Collator("en", { numeric: true });
    found.sort((a, b) => compare(a.bean.name, b.bean.name));
  } else if (order.value === "time") {
    found.sort((a, b) => b.bean.own - a.bean.own);
  }
  listed = found.map((entry) => entry.index);
  fill(byId("list"), found.length ? found.map((entry) => entry.item) : [html("p", "empty", "No beans.")]);
  byId("count").textContent = `${found.length} of ${listEntries.length}`;
  markSelected(byId("list"), selected);
}

/** @param {KeyboardEvent} event */
function walkList(event) {
  const at = listed.indexOf(selected);
  let next;
  if (event.key === "ArrowDown") next = listed[at + 1];
  else if (event.key === "ArrowUp") next = listed[at - 1];
  else if (event.key === "Enter" && event.target === search) next = listed[0];
  if (next === undefined) return;
  event.preventDefault();
  select(next);
  if (event.target !== search) listEntries[next].item.focus();
}

function startList() {
  search.addEventListener("input", drawList);
  order.addEventListener("change", drawList);
  search.addEventListener("keydown", walkList);
  byId("list").addEventListener("keydown", walkList);
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === search) return;
    event.preventDefault();
    search.select();
  });
  drawList();
}
