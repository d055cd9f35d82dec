// Alerts that share an incident, and all of them on one time axis.

const TYPES = ["drift", "near-duplicate", "outlier", "silent", "replay", "joint"];
const SEVERITIES = ["critical", "warning", "info"];
const rankOf = ({ severity }) => SEVERITIES.indexOf(severity);
const sizeOf = ({ distance, threshold }) => (threshold > 0 ? Math.max(1, distance / threshold) : 1);

/** The most severe first, then the open ones, the largest, the longest and the furthest out. A lone alert stands for its incident. */
function incidentsOf(episodes) {
  const byIncident = new Map();
  for (const episode of episodes) {
    if (!byIncident.has(episode.incident)) byIncident.set(episode.incident, []);
    byIncident.get(episode.incident).push(episode);
  }
  const isOver = (one) => Number(one.end !== undefined);
  const lengthOf = (one) => (one.end ?? one.time) - one.time;
  const ratioOf = (one) => sizeOf(one.alerts?.[0] ?? one);
  return [...byIncident]
    .map(([id, alerts]) => (alerts.length === 1 ? alerts[0] : incidentOf(id, alerts)))
    .sort(
      (a, b) =>
        rankOf(a) - rankOf(b) || isOver(a) - isOver(b) || (b.streams ?? 1) - (a.streams ?? 1) || lengthOf(b) - lengthOf(a) || ratioOf(b) - ratioOf(a),
    );
}

function incidentOf(id, alerts) {
  alerts.sort((a, b) => rankOf(a) - rankOf(b) || sizeOf(b) - sizeOf(a));
  const names = [...new Set(alerts.map((one) => one.stream))];
  let shared = names[0].split("/");
  for (const name of names) {
    const differs = shared.findIndex((part, i) => part !== name.split("/")[i]);
    if (differs >= 0) shared = shared.slice(0, differs);
  }
  const device = shared.join("/");
  const streams = Math.max(1, names.filter((name) => name !== device).length);
  return {
    id,
    alerts,
    streams,
    stream: names.length === 1 ? names[0] : counted(streams, "stream") + (device && ` of ${device}`),
    type: alerts[0].type,
    severity: alerts[0].severity,
    summary: `${counted(alerts.length, "alert")}; the worst is ${alerts[0].stream}: ${alerts[0].summary}`,
    time: extent(alerts.map((one) => one.time))[0],
    end: alerts.every((one) => one.end !== undefined) ? extent(alerts.map((one) => one.end))[1] : undefined,
    reason: "ended",
  };
}

/** A bar for each alert, from its start to its end, in the order in which they began. */
function alertsInTime(incident, runEnd, width, choose) {
  const MOST = 60;
  const ROW = 18;
  const alerts = incident.alerts.slice(0, MOST).sort((a, b) => a.time - b.time);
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
  const title = alerts.length < incident.alerts.length ? `The worst ${MOST} alerts` : "Its alerts";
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
