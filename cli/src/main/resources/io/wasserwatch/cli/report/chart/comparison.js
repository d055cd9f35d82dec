// The window that raised an alert, against the baseline or against the window that it matched.

import { rescaled, rescaledName } from "#chart/match.js";
import { chartFigure } from "#chart/plot.js";
import { historyOf, median, slotsOf } from "#chart/slots.js";
import { html, named, note, table } from "#page/dom.js";
import { figure, whole } from "#page/text.js";

/** The probabilities of a window's nine quantiles. */
const PLACES = [0, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 1];
const PLACE_NAMES = ["min", "1%", "5%", "25%", "median", "75%", "95%", "99%", "max"];
const HEIGHT = 240;

/** @typedef {{ own: number[], other: number[], ownName: string, otherName: string, tone: string, against: string }} Pair */

/**
 * @param {Alert} alert
 * @returns {Pair | undefined}
 */
function pairIn(alert) {
  if (!alert.own || !alert.other) return undefined;
  const pair = { own: alert.own, other: rescaled(alert, alert.other, !alert.curve), ownName: "this window", tone: "other" };
  if (alert.peers) return { ...pair, otherName: "expected", against: "what its peers predict" };
  if (alert.match === undefined) return { ...pair, otherName: "baseline", tone: "baseline", against: "the baseline" };
  if (alert.match === alert.stream) return { ...pair, otherName: "earlier window", against: "the one it repeats" };
  return { ...pair, ownName: alert.stream, otherName: rescaledName(alert), against: "its match" };
}

/**
 * @param {Pair} pair
 * @param {number[]} ownXs
 * @param {number[]} otherXs the area between the two is shaded if these are the same
 * @returns {Layer[]}
 */
function pairLayers({ own, other, ownName, otherName, tone }, ownXs, otherXs) {
  const [highs, lows] = [Math.max, Math.min].map((pick) => own.map((value, i) => pick(value, other[i])));
  /** @type {Layer[]} */
  const gap = ownXs === otherXs ? [{ tone: "own", style: "band", opacity: 0.14, xs: ownXs, ys: highs, lows }] : [];
  return [
    ...gap,
    { name: ownName, tone: "own", style: "line", xs: ownXs, ys: own },
    { name: otherName, tone, style: "dashed", xs: otherXs, ys: other },
  ];
}

/**
 * The two inverse CDFs. The area between them is the W1 distance.
 * @param {Pair} pair
 */
function distributionFigure(pair) {
  const { own, other } = pair;
  const step = Math.max(own[5] - own[3], other[5] - other[3]) / 100 || undefined;
  const rows = PLACE_NAMES.map((name, i) => [name, figure(other[i], step), figure(own[i], step)]).reverse();
  const chart = chartFigure({
    title: `The window's distribution against ${pair.against}`,
    height: HEIGHT,
    xAxis: "percent",
    xRange: [0, 1],
    xLabel: "the share of samples at or below the value",
    layers: pairLayers(pair, PLACES, PLACES),
  });
  return html("div", { id: "comparison", class: "pair" }, chart, table(["", named(pair.otherName), named(pair.ownName)], rows));
}

/**
 * The usual number of points in the stream's curves before the alert, if the page has those.
 * @param {PageData} data
 * @param {Alert} alert
 * @returns {number | undefined}
 */
function usualLength(data, alert) {
  const history = historyOf(data, alert.stream, true);
  return median((history ? slotsOf(history) : []).filter((slot) => slot.end < alert.onset).map((slot) => slot.samples));
}

/**
 * @param {number[]} values
 * @param {number} length
 */
const spreadOver = (values, length) => values.map((_, i) => (length * i) / (values.length - 1));

/**
 * Two curves of different lengths, each at its own.
 * @param {Pair} pair
 * @param {number} now
 * @param {number} usual
 */
function lengthsFigure(pair, now, usual) {
  const names = { ownName: `${pair.ownName}, ${whole(now)} points`, otherName: `${pair.otherName}, ${whole(usual)} points` };
  return chartFigure({
    title: `The curve against ${pair.against}`,
    height: HEIGHT,
    xAxis: "number",
    xRange: [0, Math.max(now, usual)],
    xLabel: "points",
    layers: pairLayers({ ...pair, ...names }, spreadOver(pair.own, now), spreadOver(pair.other, usual)),
  });
}

/**
 * Two curves, and their difference on a scale of its own, where a small change is plain to see.
 * @param {Pair} pair
 * @param {Alert} alert
 */
function curveFigures(pair, { where, type, match }) {
  const xs = spreadOver(pair.own, 1);
  const marks = where
    ? [{ name: "most of the change", tone: type, from: where.from, to: where.to }, { name: "its peak", tone: type, from: where.peak }]
    : [];
  /** @type {Pick<ChartSpec, "xAxis" | "xRange">} */
  const shared = { xAxis: "percent", xRange: [0, 1] };
  const differences = pair.own.map((value, i) => value - pair.other[i]);
  return [
    chartFigure({ ...shared, title: `The curve against ${pair.against}`, height: HEIGHT, marks, layers: pairLayers(pair, xs, xs) }),
    match === undefined &&
      chartFigure({
        ...shared,
        title: `The curve less ${pair.against}`,
        height: 130,
        xLabel: "the curve's length",
        include: [0],
        marks: marks.map((mark) => ({ ...mark, name: undefined })),
        layers: [{ tone: "own", style: "line", xs, ys: differences }],
      }),
    where && where.to - where.from < 2 * xs[1] &&
      note(`The curves are drawn through ${xs.length} points, and the change is narrower than two steps. The sentence above has its full size.`),
  ];
}

/**
 * @param {PageData} data
 * @param {Alert} alert
 */
export function comparisonFigure(data, alert) {
  const pair = pairIn(alert);
  if (!pair) return undefined;
  if (!alert.curve) return distributionFigure(pair);
  const usual = alert.changed?.includes("length") && usualLength(data, alert);
  return html("div", { id: "comparison", class: "stack" }, usual ? lengthsFigure(pair, alert.window[2], usual) : curveFigures(pair, alert));
}
