// Two sensors of a device against each other, before a joint alert and during it.

import { chartFigure, extent } from "#chart/plot.js";
import { slotsOf } from "#chart/slots.js";
import { note } from "#page/dom.js";
import { plain } from "#page/text.js";

const FEWEST_FOR_A_LINE = 5;

/**
 * The ends of the least-squares line through some points, in the order of x.
 * @param {{ x: number, y: number }[]} points
 */
function fittedLine(points) {
  /** @param {(point: { x: number, y: number }) => number} valueOf */
  const mean = (valueOf) => points.reduce((sum, point) => sum + valueOf(point), 0) / points.length;
  const [centreX, centreY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const slope = mean(({ x, y }) => (x - centreX) * (y - centreY)) / mean(({ x }) => (x - centreX) ** 2);
  const xs = points.length < FEWEST_FOR_A_LINE ? [] : extent(points.map(({ x }) => x));
  return { xs, ys: xs.map((x) => centreY + slope * (x - centreX)) };
}

/**
 * A dot for each window that both sensors have, at their two means.
 * @param {Alert} alert
 * @param {StreamHistory} first
 * @param {StreamHistory} second
 */
export function relationFigure(alert, first, second) {
  const others = slotsOf(second);
  const points = slotsOf(first).flatMap(({ time, end, mean }) => {
    const other = others.find((slot) => slot.start <= time && time <= slot.end);
    return other && end <= (alert.end ?? end) ? [{ x: mean, y: other.mean, isBefore: end <= alert.onset }] : [];
  });
  const [low, high] = extent(points.map(({ x }) => x));
  if (!(high > low)) return undefined;
  const room = (high - low) / 20;
  // A chart has one y for each x, so equal ones are set a little apart.
  const apart = points.sort((a, b) => a.x - b.x).map((point, i) => ({ ...point, x: point.x + i * room * 1e-5 }));
  /** @type {(isBefore: boolean, name: string, tone: string) => Layer[]} */
  const dots = (isBefore, name, tone) => {
    const chosen = apart.filter((point) => point.isBefore === isBefore);
    return [
      { tone, style: "thin", ...fittedLine(chosen) },
      { name, tone, style: "dots", opacity: 0.75, xs: chosen.map(({ x }) => x), ys: chosen.map(({ y }) => y) },
    ];
  };
  const frame = chartFigure({
    title: "The two sensors against each other",
    height: 260,
    xAxis: "number",
    xRange: [low - room, high + room],
    xLabel: plain(first.stream),
    yLabel: plain(second.stream),
    layers: [...dots(true, "before", "baseline"), ...dots(false, "during the episode", alert.type)],
  });
  frame.id = "relation";
  frame.append(note("A dot is one window, at the means of the two sensors. The lines are least-squares fits."));
  return frame;
}
