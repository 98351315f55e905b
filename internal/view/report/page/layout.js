// Lays a graph out in columns, each bean to the left of those that it needs.

/** @typedef {{x: number, y: number}} Point */
/**
 * @typedef {object} Box A bean, or the gap through which a long edge crosses a column.
 * @property {number} x Its left side.
 * @property {number} y Its middle.
 * @property {number} width
 * @property {number} height
 * @property {number} column
 * @property {Box[]} before Its neighbours in columns to the left.
 * @property {Box[]} after
 */
/** @typedef {{edge: Edge, boxes: Box[], backward: boolean}} Route The boxes run from left to right. */
/** @typedef {{boxes: Map<number, Box>, routes: Route[], width: number, height: number}} Layout */

const boxHeight = 38;
const rowGap = 14;
const columnGap = 46;
/** Past this many beans, or with a very tall column, columns are folded and edges pass behind boxes. */
const crowd = 150;

/**
 * @param {number[]} beans
 * @param {Edge[]} edges Between those beans only.
 * @param {(bean: number) => number} widthOf
 * @returns {Layout}
 */
function layOut(beans, edges, widthOf) {
  const boxes = new Map(beans.map((bean) => [bean, newBox(widthOf(bean), boxHeight, 0)]));
  const boxOf = (/** @type {number} */ bean) => /** @type {Box} */ (boxes.get(bean));
  const rank = rankBeans(beans, edges);
  const routes = edges.map((edge) => {
    const backward = rank[edge.from] > rank[edge.to];
    return { edge, backward, boxes: (backward ? [edge.to, edge.from] : [edge.from, edge.to]).map(boxOf) };
  });
  const links = routes.filter((route) => route.edge.from !== route.edge.to);
  assignColumns(links, (route) => Math.min(rank[route.edge.from], rank[route.edge.to]));

  const linked = new Set(links.flatMap((route) => route.boxes));
  const loners = [...boxes.values()].filter((box) => !linked.has(box));
  const roomy = beans.length <= crowd && edges.length <= 4 * crowd && tallestColumn(linked) <= 20;
  for (const route of links) connect(route, roomy).forEach((box) => linked.add(box));
  /** @type {Box[][]} */
  const columns = [];
  for (const box of linked) (columns[box.column] ??= []).push(box);
  const filled = columns.filter(Boolean);
  untangle(filled);
  const size = roomy ? spread(filled) : fold(filled, beans.length);
  return { boxes, routes, ...shelve(loners, size) };
}

/** @param {Set<Box>} boxes */
function tallestColumn(boxes) {
  /** @type {number[]} */
  const counts = [];
  for (const box of boxes) counts[box.column] = (counts[box.column] ?? 0) + 1;
  return counts.reduce((most, count) => Math.max(most, count), 0);
}

/**
 * @param {number} width
 * @param {number} height
 * @param {number} column
 * @returns {Box}
 */
function newBox(width, height, column) {
  return { x: 0, y: 0, width, height, column, before: [], after: [] };
}

/**
 * Numbers the beans so that only edges that close a cycle lead to a lower number. It does not
 * recurse, since chains can be tens of thousands long.
 * @param {number[]} beans
 * @param {Edge[]} edges
 */
function rankBeans(beans, edges) {
  /** @type {Record<number, number[]>} */
  const unvisited = Object.fromEntries(beans.map((bean) => [bean, []]));
  for (const edge of edges) unvisited[edge.from].push(edge.to);
  const needed = new Set(edges.map((edge) => edge.to));
  /** @type {Record<number, number>} */
  const rank = {};
  const seen = new Set();
  let next = beans.length;
  for (const root of beans.filter((bean) => !needed.has(bean)).concat(beans)) {
    const stack = seen.has(root) ? [] : [root];
    while (stack.length) {
      const bean = stack[stack.length - 1];
      seen.add(bean);
      const child = unvisited[bean].pop();
      if (child === undefined) {
        rank[bean] = next--;
        stack.pop();
      } else if (!seen.has(child)) stack.push(child);
    }
  }
  return rank;
}

/**
 * @param {Route[]} links
 * @param {(route: Route) => number} leftRank
 */
function assignColumns(links, leftRank) {
  const sorted = [...links].sort((a, b) => leftRank(a) - leftRank(b));
  for (const { boxes: [left, right] } of sorted) right.column = Math.max(right.column, left.column + 1);
  // A bean that nothing needs moves up to the nearest of those that it needs.
  const needed = new Set(links.map((route) => route.boxes[1]));
  const roots = links.filter((route) => !needed.has(route.boxes[0]));
  for (const { boxes: [left] } of roots) left.column = Infinity;
  for (const { boxes: [left, right] } of roots) left.column = Math.min(left.column, right.column - 1);
}

/**
 * Makes the ends of a route neighbours, through a gap in each column between them if there is room.
 * @param {Route} route
 * @param {boolean} roomy
 * @returns {Box[]} The gaps.
 */
function connect(route, roomy) {
  const [left, right] = route.boxes;
  const count = roomy ? right.column - left.column - 1 : 0;
  const gaps = Array.from({ length: count }, (_, i) => newBox(0, 0, left.column + 1 + i));
  route.boxes = [left, ...gaps, right];
  route.boxes.slice(1).forEach((box, i) => {
    box.before.push(route.boxes[i]);
    route.boxes[i].after.push(box);
  });
  return gaps;
}

/**
 * Sweeps to and fro, moving each box level with its neighbours as far as the others allow.
 * @param {Box[][]} columns
 */
function untangle(columns) {
  const sweeps = 9;
  columns.forEach(separate);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const rightward = sweep % 2 === 0;
    for (const column of rightward ? columns : [...columns].reverse()) {
      for (const box of column) {
        const near = rightward ? box.before : box.after;
        if (near.length) box.y = near.reduce((sum, other) => sum + other.y, 0) / near.length;
      }
      separate(column.sort((a, b) => a.y - b.y));
    }
  }
}

/**
 * Pushes overlapping boxes apart: each run of them is centred on where its members want to be.
 * @param {Box[]} column
 */
function separate(column) {
  /** @type {{first: number, count: number, top: number, height: number}[]} */
  const runs = [];
  column.forEach((box, first) => {
    let run = { first, count: 1, top: box.y - box.height / 2, height: box.height + rowGap };
    for (let last = runs.at(-1); last && last.top + last.height > run.top; last = runs.at(-1)) {
      const count = last.count + run.count;
      const top = (last.top * last.count + (run.top - last.height) * run.count) / count;
      run = { first: last.first, count, top, height: last.height + run.height };
      runs.pop();
    }
    runs.push(run);
  });
  for (const run of runs) stack(column.slice(run.first, run.first + run.count), run.top);
}

/**
 * @param {Box[]} boxes
 * @param {number} top
 */
function stack(boxes, top) {
  for (const box of boxes) {
    box.y = top + box.height / 2;
    top += box.height + rowGap;
  }
}

/**
 * Sets the columns side by side, with their top left corner at the origin.
 * @param {Box[][]} columns
 */
function spread(columns) {
  const top = columns.flat().reduce((least, box) => Math.min(least, box.y - box.height / 2), Infinity);
  let x = 0;
  let height = 0;
  for (const column of columns) {
    const width = column.reduce((most, box) => Math.max(most, box.width), 0);
    for (const box of column) {
      Object.assign(box, { x, width, y: box.y - top });
      height = Math.max(height, box.y + box.height / 2);
    }
    x += width + columnGap;
  }
  return { width: Math.max(x - columnGap, 0), height };
}

/**
 * Cuts tall columns into several, so that a large graph has about the shape of a screen.
 * @param {Box[][]} columns
 * @param {number} count Of beans.
 */
function fold(columns, count) {
  const tallest = Math.ceil(1.4 * Math.sqrt(count));
  const pieces = columns.flatMap((column) => {
    const size = Math.ceil(column.length / Math.ceil(column.length / tallest));
    return Array.from({ length: Math.ceil(column.length / size) }, (_, i) => column.slice(i * size, (i + 1) * size));
  });
  for (const piece of pieces) stack(piece, (-piece.length * (boxHeight + rowGap)) / 2);
  return spread(pieces);
}

/**
 * Puts the beans without edges in rows beneath the rest.
 * @param {Box[]} loners
 * @param {{width: number, height: number}} above
 */
function shelve(loners, above) {
  const room = Math.max(above.width, 600, 130 * Math.sqrt(loners.length));
  let { width, height } = above;
  let x = 0;
  let top = height && height + 2 * rowGap;
  for (const box of loners) {
    if (x + box.width > room) [x, top] = [0, top + boxHeight + rowGap];
    Object.assign(box, { x, y: top + boxHeight / 2 });
    width = Math.max(width, x + box.width);
    height = top + boxHeight;
    x += box.width + rowGap;
  }
  return { width, height };
}
