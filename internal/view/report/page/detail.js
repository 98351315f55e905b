// All that is known of the selected bean.

/** @param {number} index */
function drawDetail(index) {
  const bean = report.beans[index];
  const failures = report.failures.filter((failure) => failure.bean === index);
  fill(byId("detail"), [
    html("h2", "", bean.name),
    badges(index),
    ...failures.map((failure) => html("div", "failure", html("pre", "", failure.text))),
    html("dl", "", ...facts(bean).flat()),
    ...relations("Dependencies", outgoing[index], "to"),
    ...relations("Dependents", incoming[index], "from"),
    ...(bean.xml ? [html("h3", "", "Definition"), highlighted(bean.xml)] : []),
  ]);
  byId("detail").scrollTop = 0;
}

/** @param {number} index */
function badges(index) {
  const bean = report.beans[index];
  const all = (bean.traits ?? []).map((trait) => html("span", "badge", trait));
  if (bean.state !== "built") all.unshift(html("span", `badge ${bean.state}`, stateNames[bean.state]));
  if (bean.cycle) all.push(html("span", "badge cycle", "in a cycle"));
  if (critical.has(index)) all.push(html("span", "badge critical", "critical path"));
  return html("div", "badges", ...all);
}

/** @param {Bean} bean */
function facts(bean) {
  const instances = bean.instances ?? 0;
  return terms({
    Aliases: bean.aliases?.join(", "),
    Class: bean.class,
    "Go type": bean.type,
    "Made by": bean.factoryType,
    Advice: bean.advice?.join("\n"),
    Position: bean.position,
    Instances: instances > 1 ? String(instances) : "",
    "Own time": bean.own ? duration(bean.own) : "",
    "Spent in": bean.stages?.map((stage) => `${stage.name} ${duration(stage.time)}`).join("\n"),
  });
}

/**
 * @param {string} title
 * @param {Edge[]} edges
 * @param {"from" | "to"} far The end at which the other bean stands.
 */
function relations(title, edges, far) {
  const list = html("div", title.toLowerCase());
  fill(list, edges.length ? edges.map((edge) => beanItem(edge[far], edge.label)) : [html("p", "empty", "None.")]);
  return [html("h3", "", title), list];
}

/**
 * Colours tags and attribute values. Quotes and angle brackets inside values arrive escaped.
 * @param {string} xml
 */
function highlighted(xml) {
  const block = html("pre", "xml");
  fill(block, xml.split(/(<\/?[\w:.-]+|\/?>|"[^"]*")/).map((part, i) => {
    if (i % 2 === 0) return document.createTextNode(part);
    return html("span", part.startsWith('"') ? "string" : "tag", part);
  }));
  return block;
}
