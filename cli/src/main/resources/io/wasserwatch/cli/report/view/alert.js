// One alert in full.

import { comparisonFigure } from "#chart/comparison.js";
import { distanceFigure, lengthFigure, timeAxis, valuesFigure } from "#chart/history.js";
import { rescaledName } from "#chart/match.js";
import { relationFigure } from "#chart/relation.js";
import { historyOf } from "#chart/slots.js";
import { link } from "#page/address.js";
import { html, named, note, table } from "#page/dom.js";
import { SECOND, counted, duration, figure, moment, period, toTheSecond, whole } from "#page/text.js";
import { head, outcomeOf } from "#view/row.js";

/**
 * @param {Alert} alert
 * @returns {Parameters<typeof head>[3]}
 */
function factsOf(alert) {
  const [start, end, samples] = alert.window;
  const { seen, match, matchWindow, successor, limit, level = 0, trend } = alert;
  const isSilence = alert.type === "silent";
  const hasDistance = !isSilence && limit === undefined;
  const isOther = match !== undefined && match !== alert.stream;
  return [
    !alert.beganEarlier && [isSilence ? "Last seen" : "Since", moment(alert.onset)],
    [alert.beganEarlier ? "Ended" : "Fired", moment(alert.time)],
    ["Status", outcomeOf(alert)],
    isSilence && ["Silent after", duration(SECOND * alert.threshold)],
    limit !== undefined && ["Limit", String(limit)],
    limit !== undefined && [`The window's ${alert.metric}`, figure(level, alert.distance / 10 || undefined)],
    trend && ["Reaches it", toTheSecond(trend[1])],
    hasDistance && [`Distance (${alert.metric})`, figure(alert.distance)],
    hasDistance && ["Threshold", figure(alert.threshold)],
    !isSilence && ["Window", (end > start ? `${duration(end - start)}, ` : "") + counted(samples, alert.curve ? "point" : "sample")],
    alert.changed?.length && ["Changed", alert.changed.join(", ")],
    seen && ["Seen before", seen[0] ? `${counted(seen[0], "time")}, last ${moment(seen[1])}` : "never"],
    alert.resembles && ["Resembles", named(alert.resembles)],
    isOther && ["Match", named(rescaledName(alert))],
    alert.typicalPeers && ["Peers", named(`${whole(alert.peers ?? 0)}, such as ${alert.typicalPeers.map(({ stream }) => stream).join(", ")}`)],
    matchWindow && matchWindow[1] !== end && [isOther ? "Its window" : "Repeats", period(matchWindow[0], matchWindow[1])],
    alert.group && ["Group", named(alert.group)],
    successor && ["Superseded by", link({ alert: successor }, { class: "successor" }, "a later alert")],
    alert.why && !alert.beganEarlier && !successor && [`Ended ${moment(alert.end ?? 0)}`, named(alert.why)],
  ];
}

/**
 * The histories that show an alert: its stream's, or those of its device's first two sensors.
 * @param {PageData} data
 * @param {Alert} alert
 */
export const historiesOf = (data, alert) =>
  (alert.sensors?.slice(0, 2) ?? [alert]).flatMap(({ stream }) => historyOf(data, stream, alert.curve) ?? []);

/** @param {PageData} data */
export const noHistory = ({ mostCharts }) =>
  note(
    "This page holds no windows of this stream." +
      (mostCharts ? ` It charts up to ${whole(mostCharts)} streams, those with open and recent alerts first.` : ""),
  );

/** @param {NonNullable<Alert["sensors"]>} sensors */
function sensorTable(sensors) {
  const rows = sensors.map(({ stream, share, changed, baseline, current }) => {
    const step = (current - baseline) / 10 || current / 100;
    return [named(stream), `${Math.round(100 * share)}%`, changed, figure(baseline, step), figure(current, step)];
  });
  const caption = html("figcaption", {}, html("h3", {}, "The sensors that explain the change"));
  return html("figure", {}, caption, table(["", "Share", "Changed", "Usual mean", "Now"], rows));
}

/**
 * The figures that are not on the time axis.
 * @param {PageData} data
 * @param {Alert} alert
 */
export function evidenceOf(data, alert) {
  const [first, second] = historiesOf(data, alert);
  return [second && relationFigure(alert, first, second), alert.sensors?.length && sensorTable(alert.sensors), comparisonFigure(data, alert)];
}

/**
 * @param {PageData} data
 * @param {Alert} alert
 */
function overTime(data, alert) {
  const histories = historiesOf(data, alert);
  if (!histories.length) return noHistory(data);
  const { range, controls } = timeAxis(data, histories[0], [alert]);
  const view = { data, history: histories[0], range, alert };
  return html(
    "div",
    { id: "history", class: "stack" },
    alert.changed?.includes("length") && lengthFigure(view),
    histories.map((history, i) => valuesFigure({ ...view, history }, { heading: alert.sensors && named(history.stream), isSmall: i > 0 })),
    alert.type === "drift" && distanceFigure(view),
    controls,
  );
}

/**
 * @param {PageData} data
 * @param {Alert} alert
 * @param {Row} [incident] linked to if it has other alerts too
 */
export function alertView(data, alert, incident) {
  const others = (incident?.count ?? 1) - 1;
  const evidence = evidenceOf(data, alert);
  return [
    head(alert, alert.stream, alert.summary, [
      ...factsOf(alert),
      others > 0 && ["Incident", link({ incident: alert.incident }, {}, `with ${counted(others, "other alert")}`)],
    ]),
    // Neither a curve's shape nor a relation shows over time, so those come first.
    ...(alert.curve || alert.changed?.[0] === "relation" ? [...evidence, overTime(data, alert)] : [overTime(data, alert), ...evidence]),
    html("p", { class: "identity" }, `Alert ${alert.id}`),
  ];
}
