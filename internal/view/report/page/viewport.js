// Panning and zooming of the graph.

const viewport = { x: 0, y: 0, scale: 1 };

/**
 * @param {number} x
 * @param {number} y
 * @param {number} scale
 */
function moveView(x, y, scale) {
  const legible = 0.3;
  Object.assign(viewport, { x, y, scale });
  byId("scene").setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  byId("scene").classList.toggle("distant", scale < legible);
}

/**
 * Puts a point of the graph in the middle of the view.
 * @param {Point} point
 * @param {number} scale
 */
function centreView(point, scale) {
  const { width, height } = byId("graph").getBoundingClientRect();
  moveView(width / 2 - point.x * scale, height / 2 - point.y * scale, scale);
}

/** @param {{width: number, height: number}} size */
function fitView(size) {
  const margin = 48;
  const { width, height } = byId("graph").getBoundingClientRect();
  const scale = Math.min(1.15, width / (size.width + margin), height / (size.height + margin));
  centreView({ x: size.width / 2, y: size.height / 2 }, scale);
}

/**
 * @param {number} factor
 * @param {Point} [fixed] The point of the window that stays where it is; by default the middle.
 */
function zoomView(factor, fixed) {
  const frame = byId("graph").getBoundingClientRect();
  const x = fixed ? fixed.x - frame.left : frame.width / 2;
  const y = fixed ? fixed.y - frame.top : frame.height / 2;
  const change = Math.min(3, Math.max(1e-4, viewport.scale * factor)) / viewport.scale;
  moveView(x - (x - viewport.x) * change, y - (y - viewport.y) * change, viewport.scale * change);
}

function startViewport() {
  const graph = byId("graph");
  /** @type {Point | undefined} */
  let grip;
  graph.addEventListener("pointerdown", (event) => {
    grip = { x: event.clientX - viewport.x, y: event.clientY - viewport.y };
  });
  graph.addEventListener("pointermove", (event) => {
    if (!grip || event.buttons !== 1) return;
    const [x, y] = [event.clientX - grip.x, event.clientY - grip.y];
    // Capturing the pointer turns a click into a drag, so a hand that shakes a little must not.
    if (!graph.hasPointerCapture(event.pointerId) && Math.hypot(x - viewport.x, y - viewport.y) < 4) return;
    graph.setPointerCapture(event.pointerId);
    moveView(x, y, viewport.scale);
  });
  window.addEventListener("pointerup", () => (grip = undefined));
  graph.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    zoomView(Math.exp(-pixels / 400), { x: event.clientX, y: event.clientY });
  }, { passive: false });
  byId("zoom-in").addEventListener("click", () => zoomView(1.5));
  byId("zoom-out").addEventListener("click", () => zoomView(1 / 1.5));
}
