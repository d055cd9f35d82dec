// Streams over time, with their alerts and what they were measured against.

import { lagOf, matchName, rescaled } from "#chart/match.js";
import { peerLayers } from "#chart/peers.js";
import { chartFigure, extent, valueRange } from "#chart/plot.js";
import { describeNearest, historyOf, outline, paceOf, quantileLayers, slotsOf, trace } from "#chart/slots.js";
import { zoomTo, zoomedRange } from "#page/address.js";
import { button, html, note } from "#page/dom.js";
import { SECOND, counted, figure, timesAre } from "#page/text.js";

/** A chart opens with at least this many windows before an alert, and this many after its end. */
const BEFORE = 20;
const AFTER = 8;

/** The first and the last time that a date can have. */
const ALL_TIME = [-8.64e15, 8.64e15];

/**
 * The span of time that some charts share, and the buttons that change it. It opens on the alerts.
 * @param {PageData} data
 * @param {StreamHistory} history that of the first chart
 * @param {Alert[]} alerts the first is the one that the charts are about
 */
export function timeAxis(data, history, alerts) {
  const slots = slotsOf(history);
  const pace = paceOf(slots);
  const times = alerts.flatMap((one) => [one.onset, one.time, one.end ?? data.now ?? one.time, one.trend?.[1] ?? one.time]);
  const [first, last] = extent([slots[0].start, slots[slots.length - 1].end, ...times]);
  /** @type {Interval} */
  const all = [first - pace / 2, last + pace / 2];
  let opening = all;
  if (alerts.length) {
    // Another stream's wrong clock may put the present years after this one's last window.
    const openUntil = alerts[0].type === "silent" ? last : slots[slots.length - 1].end;
    const [from, to] = extent([alerts[0].end ?? openUntil, ...alerts.flatMap((one) => [one.onset, one.time, ...(one.trend?.slice(0, 2) ?? [])])]);
    opening = [Math.max(all[0], from - Math.max(BEFORE * pace, (to - from) / 2)), Math.min(all[1], to + AFTER * pace)];
  }
  const range = zoomedRange() ?? opening;
  /** @param {number} factor */
  const zoomBy = (factor) => {
    const centre = alerts[0] && alerts[0].onset > range[0] && alerts[0].onset < range[1] ? alerts[0].onset : (range[0] + range[1]) / 2;
    const [from, to] = range.map((edge) => centre + factor * (edge - centre));
    zoomTo([Math.max(ALL_TIME[0], Math.floor(from)), Math.min(ALL_TIME[1], Math.ceil(to))]);
  };
  const controls = html(
    "div",
    { class: "zoom" },
    button("Zoom in", () => zoomBy(1 / 2)),
    button("Zoom out", () => zoomBy(2)),
    (range[0] > all[0] + 1 || range[1] < all[1] - 1) && button("Show all", () => zoomTo(alerts.length ? all : undefined)),
    alerts.length > 0 && zoomedRange() && button("Back to the alert", () => zoomTo(undefined)),
    note(`${timesAre()} Drag to zoom.`),
  );
  return { range, controls };
}

/**
 * A limit, with a point at each slot so that it is in every view, and the trend that will reach it.
 * @param {Slot[]} slots
 * @param {number} limit
 * @param {Alert["trend"]} trend
 * @returns {Layer[]}
 */
function limitLayers(slots, limit, trend) {
  const xs = [...new Set([slots[0].start, ...slots.map((slot) => slot.end), ...(trend?.slice(0, 2) ?? [])])].sort((a, b) => a - b);
  /** @type {Layer} */
  const line = { name: "limit", tone: "limit", style: "line", xs, ys: xs.map(() => limit) };
  if (!trend) return [line];
  const [since, reachesAt, perSecond] = trend;
  const ys = [limit - (perSecond * (reachesAt - since)) / SECOND, limit];
  return [line, { name: "trend", tone: "limit", style: "dashed", xs: [since, reachesAt], ys }];
}

/**
 * What a stream is drawn against. A type of alert that has a reference of its own adds its layers here.
 * @param {PageData} data
 * @param {StreamHistory} history
 * @param {Slot[]} slots
 * @param {Alert | undefined} alert
 * @returns {Layer[]}
 */
function referenceLayers(data, history, slots, alert) {
  if (alert?.limit !== undefined) return limitLayers(slots, alert.limit, alert.trend);
  if (alert?.typicalPeers) return peerLayers(data, history, slots, alert.typicalPeers);
  if (alert?.match !== undefined) {
    const match = historyOf(data, alert.match, history.curve);
    const lag = lagOf(alert);
    const moved = (match ? slotsOf(match) : []).map((slot) => ({ ...slot, start: slot.start + lag, end: slot.end + lag, time: slot.time + lag }));
    return outline(moved, ({ bands }) => rescaled(alert, [bands[1], bands[3], bands[5]], true), matchName(alert), "other");
  }
  const baseline = alert?.other && !alert.curve ? [alert.other[2], alert.other[4], alert.other[6]] : [];
  const hasUsual = slots.some((slot) => slot.usual.length);
  return outline(slots, (slot) => (hasUsual ? slot.usual : baseline), "normal", "baseline");
}

/**
 * Shades the episodes, and draws a line where the chosen one began.
 * @param {Alert[]} episodes
 * @param {Alert | undefined} chosen
 * @param {Interval} range
 * @returns {Mark[]}
 */
function episodeMarks(episodes, chosen, range) {
  const shades = episodes.map((one, i) => ({
    name: (chosen ? one === chosen : i === 0) ? "episode" : undefined,
    tone: one.type,
    from: one.beganEarlier ? range[0] : one.onset,
    to: one.end ?? range[1],
    opacity: one === chosen || !chosen ? 0.09 : 0.04,
  }));
  return chosen && !chosen.beganEarlier ? [...shades, { name: "since", tone: chosen.type, from: chosen.onset }] : shades;
}

/**
 * @typedef {object} StreamView
 * @property {PageData} data
 * @property {StreamHistory} history
 * @property {Interval} range
 * @property {Alert} [alert] the one that the chart is about
 */

/**
 * @param {StreamView} view
 * @returns {Omit<ChartSpec, "title" | "height" | "layers"> & { slots: Slot[] }}
 */
function onTimeAxis({ data, history, range, alert }) {
  const slots = slotsOf(history);
  const episodes = data.alerts.filter((one) => one.stream === history.stream || one === alert);
  const marks = episodeMarks(episodes, alert, range);
  return { slots, xAxis: "time", xRange: range, marks, describe: (time) => describeNearest(slots, time), onZoom: zoomTo };
}

/**
 * A stream's values. A small chart has no key, and goes below a large one.
 * @param {StreamView} view
 * @param {{ heading?: Node, isSmall?: boolean }} look
 */
export function valuesFigure(view, { heading, isSmall = false } = {}) {
  const { data, history, range, alert } = view;
  const { slots, ...shared } = onTimeAxis(view);
  const layers = [
    ...quantileLayers(slots, alert?.match === undefined ? "median" : history.stream),
    ...referenceLayers(data, history, slots, alert),
  ];
  const inView = slots.filter((slot) => slot.end >= range[0] && slot.start <= range[1]);
  const ofAlert = inView.filter((slot) => alert && slot.end >= alert.window[0] && slot.start <= alert.window[1]);
  /** @type {ChartSpec} */
  const spec = {
    ...shared,
    title: history.curve ? "The curves' heights over time" : "Values over time",
    height: isSmall ? 110 : 240,
    layers: isSmall ? layers.map((layer) => ({ ...layer, name: undefined })) : layers,
    marks: isSmall ? shared.marks?.map((mark) => ({ ...mark, name: undefined })) : shared.marks,
    include: ofAlert.flatMap(({ bands }) => [bands[0], bands[6]]),
  };
  const { shown, all } = valueRange(spec);
  const step = (shown[1] - shown[0]) / 10;
  const [, joined] = extent(inView.map((slot) => slot.windows));
  const remarks = [
    !inView.length && "The page has no window of this stream in this span of time.",
    joined > 1 && `A step stands for up to ${counted(joined, "window")}.`,
    all[0] < shown[0] && `Values go down to ${figure(all[0], step)}, below the chart.`,
    all[1] > shown[1] && `Values go up to ${figure(all[1], step)}, above the chart.`,
  ].filter(Boolean);
  const frame = chartFigure(spec, heading);
  frame.classList.add("values");
  if (remarks.length) frame.append(note(remarks.join(" ")));
  return frame;
}

/**
 * Each window's distance and threshold, if any was judged.
 * @param {StreamView} view
 */
export function distanceFigure(view) {
  const { slots, marks, ...shared } = onTimeAxis(view);
  if (slots.every((slot) => slot.distance === undefined)) return undefined;
  return chartFigure({
    ...shared,
    title: `Distance from normal (${view.history.metric})`,
    height: 110,
    include: [0],
    marks: marks?.map((mark) => ({ ...mark, name: undefined })),
    layers: [
      { name: "threshold", tone: "baseline", style: "dashed", ...trace(slots, (slot) => slot.threshold) },
      { name: "distance", tone: "own", style: "line", ...trace(slots, (slot) => slot.distance) },
    ],
  });
}

/**
 * The number of points in each curve.
 * @param {StreamView} view
 */
export function lengthFigure(view) {
  const { slots, ...shared } = onTimeAxis(view);
  const layer = trace(slots, (slot) => slot.samples);
  return chartFigure({ ...shared, title: "Points in each curve", height: 160, layers: [{ tone: "own", style: "line", ...layer }] });
}
