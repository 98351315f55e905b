// The heading, the failures, and the selection that ties the views together.

/** The index of the selected bean, or -1 in a report without beans. */
let selected = -1;

/** @param {number} bean */
function select(bean) {
  selected = bean;
  drawDetail(bean);
  showInGraph();
  for (const view of [byId("list"), byId("timeline")]) {
    const row = markSelected(view, bean);
    if (row) reveal(view, row);
  }
}

/**
 * Scrolls a view, but never the window, so that one of its rows shows.
 * @param {HTMLElement} view
 * @param {Element} row
 */
function reveal(view, row) {
  const [frame, { top, bottom }] = [view.getBoundingClientRect(), row.getBoundingClientRect()];
  const ceiling = view.querySelector(".pinned")?.getBoundingClientRect().bottom ?? frame.top;
  if (top < ceiling || bottom > frame.bottom) view.scrollTop += top - (ceiling + frame.bottom) / 2;
}

function drawHeading() {
  const failed = report.failures.length > 0;
  byId("status").textContent = failed ? "failed" : "started";
  byId("status").classList.add(failed ? "failed" : "started");
  const count = (/** @type {Bean["state"]} */ state) => report.beans.filter((bean) => bean.state === state).length;
  fill(byId("totals"), terms({
    Beans: String(report.beans.length - count("missing")),
    Built: String(count("built")),
    Lanes: report.lanes > 1 ? String(report.lanes) : "",
    "Start-up": report.duration ? duration(report.duration) : "",
    "Critical path": report.criticalTime ? duration(report.criticalTime) : "",
  }).map((pair) => html("div", "", ...pair)));
}

function drawFailures() {
  byId("failures").hidden = report.failures.length === 0;
  fill(byId("failures"), report.failures.map(({ text, bean }) => {
    const link = bean < 0 ? [] : [selects(bean, html("button", "link", "Show the bean"))];
    return html("div", "failure", html("pre", "", text), ...link);
  }));
}

/** The bean to open on: the one that failed, or else the slowest. */
function mostTelling() {
  const failure = report.failures.find(({ bean }) => bean >= 0);
  return failure?.bean ?? report.beans.reduce((best, bean, i) => (bean.own > report.beans[best].own ? i : best), 0);
}

document.addEventListener("click", (event) => {
  const bean = event.target instanceof Element ? event.target.closest("[data-bean]")?.getAttribute("data-bean") : undefined;
  if (bean) select(Number(bean));
});

drawHeading();
drawFailures();
drawTimeline();
startList();
startGraph();
if (report.beans.length) select(mostTelling());
else byId("detail").append(html("p", "empty", "No bean is defined."));
