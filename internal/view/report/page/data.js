// The report's data, as model.go writes it, and what every view of it uses. All the scripts of
// this folder are joined into one module. Text reaches the page through textContent only.

/**
 * @typedef {object} Bean Times are in microseconds, here and below.
 * @property {string} name
 * @property {"built" | "unbuilt" | "failed" | "blocked" | "missing"} state
 * @property {string[]} [aliases]
 * @property {string[]} [traits]
 * @property {string} [class]
 * @property {string} [type]
 * @property {string} [factoryType]
 * @property {string} [label]
 * @property {string} [position]
 * @property {string[]} [advice]
 * @property {string} [xml]
 * @property {boolean} [cycle]
 * @property {number} [instances]
 * @property {number} own
 * @property {{name: string, time: number}[]} [stages]
 */
/** @typedef {{from: number, to: number, kind: string, label: string, cycle?: boolean}} Edge */
/**
 * @typedef {object} Span
 * @property {number} bean
 * @property {string} kind
 * @property {number} lane
 * @property {number} depth
 * @property {number} start
 * @property {number} end
 * @property {[number, number][]} own The stretches not spent on other beans.
 * @property {boolean} [failed]
 */
/** @typedef {{text: string, bean: number}} Failure A bean of -1 is none. */
/**
 * @typedef {object} BootReport Beans are referred to by their index.
 * @property {Bean[]} beans
 * @property {Edge[]} edges
 * @property {Span[]} spans
 * @property {number} omittedSpans
 * @property {Failure[]} failures
 * @property {number[]} criticalPath
 * @property {number} criticalTime
 * @property {number} lanes
 * @property {number} duration
 */

/** @type {BootReport} */
const report = JSON.parse(byId("data").textContent ?? "");
const critical = new Set(report.criticalPath);
const outgoing = edgesBy("from");
const incoming = edgesBy("to");

/** @param {"from" | "to"} end */
function edgesBy(end) {
  /** @type {Edge[][]} */
  const lists = report.beans.map(() => []);
  for (const edge of report.edges) lists[edge[end]].push(edge);
  return lists;
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children Strings become text nodes.
 */
function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * Replaces an element's children with more of them than a call could take as arguments.
 * @param {Element} parent
 * @param {Iterable<Node>} children
 */
function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/**
 * Makes a click on the element select the bean.
 * @template {HTMLElement | SVGElement} T
 * @param {number} bean
 * @param {T} element
 */
function selects(bean, element) {
  element.dataset.bean = String(bean);
  return element;
}

/**
 * Marks the elements of a view that stand for the bean, and returns the first.
 * @param {Element} view
 * @param {number} bean
 */
function markSelected(view, bean) {
  for (const element of view.querySelectorAll(".selected")) element.classList.remove("selected");
  const chosen = view.querySelectorAll(`[data-bean="${bean}"]`);
  for (const element of chosen) element.classList.add("selected");
  return [...chosen].find((element) => element.tagName === "BUTTON");
}

/**
 * The classes that colour a bean.
 * @param {number} bean
 */
function look(bean) {
  const { state } = report.beans[bean];
  return state === "built" && critical.has(bean) ? "built critical" : state;
}

/**
 * A line of a list of beans.
 * @param {number} bean
 * @param {string} note
 */
function beanItem(bean, note) {
  const { name } = report.beans[bean];
  const item = html("button", "item", html("i", `dot ${look(bean)}`), html("span", "name", brief(name)), html("span", "time", note));
  item.title = `${name}\n${note}`;
  return selects(bean, item);
}

/**
 * Cuts the package off a generated name, which is a whole class name and a number.
 * @param {string} name
 */
function brief(name) {
  return /\.(\w+#\d+)$/.exec(name)?.[1] ?? name;
}

/** @param {number} micros */
function duration(micros) {
  if (micros < 999.5) return `${Number(micros.toPrecision(micros < 10 ? 2 : 3))} µs`;
  if (micros < 999500) return `${Number((micros / 1e3).toPrecision(3))} ms`;
  return `${Number((micros / 1e6).toPrecision(3))} s`;
}

/** @param {Record<string, string | undefined>} facts Those without a value are left out. */
function terms(facts) {
  return Object.entries(facts).flatMap(([term, value]) => (value ? [[html("dt", "", term), html("dd", "", value)]] : []));
}
