// Draws the whole graph, or the neighbourhood of the selected bean.

/** Kinds of edge along which nothing is injected while the bean is built. */
const looseKinds = new Set(["depends-on", "parent", "idref", "lookup-method", "replaced-method", "provider"]);

let neighboursOnly = report.beans.length > 40;
/** @type {Layout | undefined} */
let drawn;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function svg(tag, attributes, ...children) {
  const element = /** @type {SVGElement} */ (document.createElementNS(byId("graph").namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * The bean with what it needs and what needs it: the first ring, and further ones while they are small.
 * @param {number} centre
 */
function neighbourhood(centre) {
  const [mostInRing, comfortable] = [60, 16];
  const beans = new Set([centre]);
  let [needs, users] = [[centre], [centre]];
  let omitted = 0;
  for (let ring = 0; ring < 2; ring++) {
    needs = [...new Set(needs.flatMap((bean) => outgoing[bean].map((edge) => edge.to)))];
    users = [...new Set(users.flatMap((bean) => incoming[bean].map((edge) => edge.from)))];
    for (const side of [needs, users].map((all) => all.filter((bean) => !beans.has(bean)))) {
      if (ring > 0 && beans.size + side.length > comfortable) continue;
      side.slice(0, mostInRing).forEach((bean) => beans.add(bean));
      omitted += Math.max(side.length - mostInRing, 0);
    }
  }
  return { beans: [...beans], omitted };
}

/**
 * The two lines in a bean's box.
 * @param {number} index
 */
function captions(index) {
  const bean = report.beans[index];
  const shorten = (/** @type {string} */ text, /** @type {number} */ most) => {
    const letters = [...text];
    return letters.length > most ? `…${letters.slice(1 - most).join("")}` : text;
  };
  const kind = bean.label ?? (bean.state === "missing" ? "missing" : "");
  return [shorten(bean.name, 24), shorten(kind, 28)];
}

/** @param {number} bean */
function boxWidth(bean) {
  const [name, kind] = captions(bean);
  // Ideographs take the room of two letters.
  const cells = (/** @type {string} */ text) => text.length + (text.match(/[\u2e80-\ud7ff]/g)?.length ?? 0);
  return Math.max(cells(name) * 7.3, cells(kind) * 6.1, 40) + 18;
}

/** @param {[number, Box]} entry */
function drawNode([bean, box]) {
  const [name, kind] = captions(bean);
  return selects(bean, svg("g", { class: `node ${look(bean)}`, transform: `translate(${box.x} ${box.y - boxHeight / 2})` },
    svg("title", {}, report.beans[bean].name),
    svg("rect", { width: box.width, height: boxHeight }),
    svg("text", { x: 9, y: kind ? 16 : 23 }, name),
    svg("text", { x: 9, y: 30, class: "kind" }, kind)));
}

/** @param {Route} route */
function edgePath({ edge, boxes, backward }) {
  if (edge.from === edge.to) return `M${boxes[0].x + 14} ${boxes[0].y - boxHeight / 2}c-4 -16 30 -16 26 0`;
  // An edge that leads back runs a little lower, so that it does not hide the one that leads there.
  const points = boxes.flatMap((box) => {
    const y = box.y + (backward && box.height ? 11 : 0);
    return [{ x: box.x, y }, { x: box.x + box.width, y }];
  }).slice(1, -1);
  if (backward) points.reverse();
  return points.map(({ x, y }, i) => {
    if (i % 2 === 0) return `${i ? "L" : "M"}${x} ${y}`;
    const middle = (points[i - 1].x + x) / 2;
    return `C${middle} ${points[i - 1].y} ${middle} ${y} ${x} ${y}`;
  }).join("");
}

/** @param {Route} route */
function drawEdge(route) {
  const { from, to, kind, label, cycle } = route.edge;
  const classes = `edge${looseKinds.has(kind) ? " loose" : ""}${cycle ? " cycle" : ""}`;
  return svg("path", { class: classes, d: edgePath(route), "data-ends": `${from} ${to}` },
    svg("title", {}, `${report.beans[from].name} → ${report.beans[to].name}: ${label}`));
}

function drawGraph() {
  const near = neighboursOnly && selected >= 0;
  const { beans, omitted } = near ? neighbourhood(selected) : { beans: [...report.beans.keys()], omitted: 0 };
  const shown = new Set(beans);
  drawn = layOut(beans, beans.flatMap((bean) => outgoing[bean].filter((edge) => shown.has(edge.to))), boxWidth);
  fill(byId("scene"), drawn.routes.map(drawEdge).concat([...drawn.boxes].map(drawNode)));
  byId("scene").classList.toggle("crowded", beans.length > crowd);
  byId("graph-note").textContent = near
    ? `around ${report.beans[selected].name}${omitted ? `, without ${omitted} more neighbours` : ""}`
    : "drag to pan, scroll to zoom";
  byId("show-all").setAttribute("aria-pressed", String(!near));
  byId("show-near").setAttribute("aria-pressed", String(near));
  fitView(drawn);
  markInGraph();
}

function markInGraph() {
  const scene = byId("scene");
  markSelected(scene, selected);
  for (const edge of scene.querySelectorAll(".touched")) edge.classList.remove("touched");
  for (const edge of scene.querySelectorAll(`[data-ends~="${selected}"]`)) edge.classList.add("touched");
}

/** Follows a new selection, and brings its box into view if it is outside or too small to read. */
function showInGraph() {
  const box = drawn?.boxes.get(selected);
  if (neighboursOnly || !box) return drawGraph();
  markInGraph();
  const { width, height } = byId("graph").getBoundingClientRect();
  const middle = { x: box.x + box.width / 2, y: box.y };
  const [x, y] = [viewport.x + middle.x * viewport.scale, viewport.y + middle.y * viewport.scale];
  if (x < 0 || x > width || y < 0 || y > height || viewport.scale < 0.4) centreView(middle, Math.max(viewport.scale, 0.8));
}

function startGraph() {
  for (const [id, near] of /** @type {const} */ ([["show-all", false], ["show-near", true]])) {
    byId(id).addEventListener("click", () => {
      neighboursOnly = near;
      drawGraph();
    });
  }
  const fit = () => drawn && fitView(drawn);
  byId("zoom-fit").addEventListener("click", fit);
  window.addEventListener("resize", fit);
  startViewport();
}
