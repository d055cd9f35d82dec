// The run as a whole: its totals, what it checked and said, and when its alerts came.

import { chartFigure, extent } from "#chart/plot.js";
import { byId, facts, fill, html, named, note, table } from "#page/dom.js";
import { SECOND, counted, duration, period, plain, plural, whole } from "#page/text.js";
import { SEVERITIES } from "#view/row.js";

const BARS = 48;

/**
 * The headline of a run without alerts. It must not read as "all is well" if little was judged.
 * @param {ReportData} data
 * @returns {[title: string, text: string]}
 */
function verdict({ total, checked, streams }) {
  if (!total) return ["Nothing could be judged", "No window closed in this run."];
  if (!total.judged && total.learned) {
    return ["Nothing could be judged for drift", "Every stream was still being learned when the run ended."];
  }
  const unjudged = checked.filter((one) => !one.judged && one.learned).length;
  const withoutWindow = checked.reduce((sum, one) => sum + one.windows, 0) < total.windows ? 0 : Math.max(0, streams - checked.length);
  const missed = unjudged + withoutWindow;
  return [
    missed ? `No alerts, but ${counted(missed, "stream")} could not be judged` : "No alerts",
    "What was checked, and anything that was left out, is listed below.",
  ];
}

/** @param {ReportData} data */
function showChecked({ checked, streams, rows: rowNames }) {
  const rows = checked.map(({ stream, length, windows, judged, from, to }) => [
    named(stream),
    length ? duration(length) : "a record",
    whole(windows),
    judged ? whole(judged) : html("span", { class: "open warning" }, "none"),
    period(from, to),
  ]);
  fill(
    "checked",
    html("h2", {}, "What was checked"),
    rows.length > 0 && table(["Stream", "Window", "Windows", "Judged for drift", rowNames ? "Period" : "Period (UTC)"], rows),
    rows.length < streams && note(`Listed: ${whole(rows.length)} of ${counted(streams, "stream")}, the first by name of those with a window.`),
  );
}

/** @param {ReportData} data */
export function showRun(data) {
  const alerts = data.alerts.length + data.leftOut;
  const listed = data.leftOut ? ", of those listed" : "";
  const alerted = new Set(data.alerts.flatMap((alert) => (alert.sensors ?? [alert]).map(({ stream }) => stream))).size;
  const [title, text] = alerts ? [counted(alerts, "alert"), ""] : verdict(data);
  document.title = `${title} · Wasserwatch`;
  fill("input", plain(data.input));
  fill("period", data.total && `${period(data.total.from, data.total.to)}${data.rows ? "" : " UTC"}`);
  fill("totals", facts([
    [plural(data.incidents.length, "incident") + listed, whole(data.incidents.length)],
    [plural(alerts, "alert"), whole(alerts)],
    ["still open" + listed, whole(data.alerts.filter((alert) => alert.end === undefined).length)],
    [`${plural(alerted, "stream")} alerted${listed}`, whole(alerted)],
    [`${plural(data.streams, "stream")} watched`, whole(data.streams)],
    [plural(data.windows, "window"), whole(data.windows)],
  ]));
  fill("notes", data.notes.map((line) => html("li", {}, plain(line))));
  showChecked(data);
  fill("quiet", html("h2", {}, title), note(text));
  byId(alerts ? "alerts" : "quiet").hidden = false;
}

/**
 * How many of the alerts fired in each stretch of the run, stacked by severity.
 * @param {ReportData} data
 * @param {Alert[]} alerts
 */
export function showTimeline(data, alerts) {
  const [from, to] = extent([...(data.total ? [data.total.from, data.total.to] : []), ...data.alerts.map((one) => one.time)]);
  const length = Math.max(to - from, SECOND) / BARS;
  const xs = Array.from({ length: BARS }, (_, i) => from + (i + 0.5) * length);
  /** @type {Layer[]} */
  const layers = SEVERITIES.map((tone, rank) => {
    const counts = xs.map(() => 0);
    for (const { time, severity } of alerts) {
      if (SEVERITIES.indexOf(severity) <= rank) counts[Math.min(BARS - 1, Math.floor((time - from) / length))]++;
    }
    return { tone, style: "bars", xs, ys: counts.map((count) => count || null) };
  });
  /** @type {Interval} */
  const xRange = [from, from + BARS * length];
  fill("timeline", chartFigure({ title: "Alerts over time", height: 64, xAxis: "time", xRange, layers: layers.reverse(), include: [0, 2], isBare: true }));
}
