// An incident, with all its alerts on one time axis.

const TYPES = ["drift", "near-duplicate", "outlier", "silent", "replay", "joint"];
const SEVERITIES = ["critical", "warning", "info"];

/** A bar for each alert, from its start to its end, in the order in which they began. */
function alertsInTime(incident, runEnd, width, choose) {
  const ROW = 18;
  const alerts = incident.lanes.map((place) => incident.alerts[place]);
  const endOf = (one) => one.end ?? Math.max(one.time, runEnd ?? one.time);
  const [from, to] = extent(alerts.flatMap((one) => [one.window[0], one.time, endOf(one)]));
  const xRange = [from, Math.max(to, from + SECOND)];
  const letters = Math.min(Math.floor(width / 20), extent(alerts.map((one) => plain(one.stream).length))[1]);
  const chart = plot({
    label: "The incident's alerts over time",
    width,
    height: 30 + ROW * alerts.length,
    left: 14 + 6.5 * letters,
    xRange,
    yRange: [alerts.length, 0],
    xTicks: timeTicks(xRange, width / 150),
    yTicks: [],
  });
  alerts.forEach((one, row) => {
    const name = plain(one.stream);
    const x = chart.x(one.time);
    const lane = svg(
      "g",
      { class: `lane ${one.severity}` },
      svg("title", {}, `${name}: ${plain(one.summary)}`),
      svg("rect", { class: "track", x: 0, y: chart.y(row), width, height: ROW }),
      svg("text", { x: chart.left - 8, y: chart.y(row) + 13, "text-anchor": "end" }, name.length > letters ? `…${name.slice(1 - letters)}` : name),
      svg("rect", { class: "bar", x, y: chart.y(row) + 4, width: Math.max(3, chart.x(endOf(one)) - x), height: ROW - 8, rx: 2 }),
    );
    lane.addEventListener("click", () => choose(one));
    chart.root.append(lane);
  });
  const title = alerts.length < incident.alerts.length ? `The worst ${alerts.length} alerts` : "Its alerts";
  const keys = SEVERITIES.filter((severity) => alerts.some((one) => one.severity === severity));
  return html("figure", {}, caption(title, ...keys.map((severity) => key(severity, severity))), chart.root);
}

function showIncident(data, incident, choose) {
  const types = TYPES.filter((type) => incident.alerts.some((one) => one.type === type));
  const head = html(
    "div",
    { class: incident.type },
    html("div", { class: "heading" }, html("h2", {}, html("bdi", {}, plain(incident.stream))), badges(incident)),
    html("p", { class: "sentence" }, plain(incident.summary)),
    html("dl", { class: "facts" }, facts([["Began", moment(incident.time)], ["Status", outcomeOf(incident)], ["Types", types.join(", ")]])),
  );
  byId("detail").replaceChildren(head);
  byId("detail").append(alertsInTime(incident, data.to, head.clientWidth, choose), html("p", { class: "identity" }, `Incident ${incident.id}`));
}
