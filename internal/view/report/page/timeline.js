// The start-up timeline: a row for each span of work on a bean, beneath an overview of the lanes.

/**
 * Stretches an element over a period.
 * @param {HTMLElement} element
 * @param {number} start
 * @param {number} end
 */
function during(element, start, end) {
  element.style.left = `${(100 * start) / (report.duration || 1)}%`;
  if (end > start) element.style.width = `${(100 * (end - start)) / report.duration}%`;
  return element;
}

function axisRow() {
  const rough = Math.max(report.duration, 1) / 5;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const track = html("span", "track");
  for (let at = 0; at < 0.93 * report.duration; at += step) track.append(during(html("span", "tick", at ? duration(at) : "0"), at, at));
  return html("div", "row axis", html("span", ""), track, html("span", "time", "own time"));
}

/** @param {Span} span */
function ownBars(span) {
  const failed = span.failed && report.beans[span.bean].state === "failed";
  const colour = failed ? "failed" : critical.has(span.bean) ? "critical" : "";
  return span.own.map(([start, end]) => during(html("i", `own ${colour}`), start, end));
}

function laneRows() {
  if (report.lanes < 2) return [];
  const tracks = Array.from({ length: report.lanes }, () => html("span", "track"));
  for (const span of report.spans) {
    for (const bar of ownBars(span)) {
      bar.title = report.beans[span.bean].name;
      tracks[span.lane].append(selects(span.bean, bar));
    }
  }
  return tracks.map((track, lane) => html("div", "row lane", html("span", "name", `lane ${lane + 1}`), track));
}

/** @param {Span} span */
function spanRow(span) {
  const deepest = 8;
  const title = brief(report.beans[span.bean].name) + (span.kind === "create" ? "" : ` (${span.kind})`);
  const name = html("span", "name", title);
  name.style.paddingLeft = `${10 * Math.min(span.depth, deepest)}px`;
  const own = span.own.reduce((sum, [start, end]) => sum + end - start, 0);
  const track = html("span", "track");
  fill(track, [during(html("i", "whole"), span.start, span.end), ...ownBars(span)]);
  const row = html("button", "row", name, track, html("span", "time", duration(own)));
  const lane = report.lanes > 1 ? ` in lane ${span.lane + 1}` : "";
  row.title = `${title}\nbegan at ${duration(span.start)}${lane}, took ${duration(span.end - span.start)} in all`;
  return selects(span.bean, row);
}

function drawCriticalPath() {
  const names = report.criticalPath.map((bean) => report.beans[bean].name);
  if (!names.length) return;
  const parts = report.criticalPath.flatMap((bean, i) => [
    document.createTextNode(i ? " → " : "critical path: "),
    selects(bean, html("button", "link", names[i])),
  ]);
  fill(byId("path"), parts);
  byId("path").title = names.join(" → ");
}

function drawTimeline() {
  const mostPinnedLanes = 8;
  const overview = html("div", report.lanes > mostPinnedLanes ? "overview" : "overview pinned", axisRow(), ...laneRows());
  const rows = report.spans.length ? [overview, ...report.spans.map(spanRow)] : [html("p", "empty", "No bean was built.")];
  if (report.omittedSpans) rows.push(html("p", "empty", `The ${report.omittedSpans} shortest rows are left out.`));
  fill(byId("timeline"), rows);
  drawCriticalPath();
}
