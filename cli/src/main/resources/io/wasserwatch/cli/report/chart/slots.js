// A stream's windows, and the layers that draw them over time.

import { SECOND, counted, figure, period } from "#page/text.js";

const BAND_NAMES = ["min", "5%", "25%", "median", "75%", "95%", "max"];

/**
 * Unpacks the rows that Charts.java writes. Where windows overlap, each is drawn from the last one's end.
 * @param {StreamHistory} history
 * @returns {Slot[]}
 */
export function slotsOf(history) {
  let end = 0;
  return history.slots.map(([step, length, windows, samples, ...rest], i) => {
    end += step;
    const drawn = i ? Math.min(length, step) : length;
    const [mean, distance, threshold, ...usual] = rest.slice(BAND_NAMES.length);
    const bands = rest.slice(0, BAND_NAMES.length);
    return { start: end - length, end, time: end - drawn / 2, drawn, windows, samples, bands, mean, distance, threshold, usual };
  });
}

/**
 * @param {PageData} data
 * @param {string | undefined} stream
 * @param {boolean} [curve] which kind, for a name that carries both
 */
export const historyOf = (data, stream, curve) =>
  data.histories.find((one) => one.stream === stream && (curve === undefined || one.curve === curve));

/** @param {number[]} values */
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/**
 * The usual time from one window to the next.
 * @param {Slot[]} slots
 */
export const paceOf = (slots) =>
  median(slots.slice(1).map((slot, i) => (slot.end - slots[i].end) / slot.windows)) || slots[0]?.drawn || SECOND;

/**
 * A point for each slot that has a value. A pause of the stream breaks the line, whose ends are
 * drawn out so that a lone slot shows too.
 * @param {Slot[]} slots
 * @param {(slot: Slot) => number | undefined} valueOf
 */
export function trace(slots, valueOf) {
  const pace = paceOf(slots);
  const known = slots.filter((slot) => valueOf(slot) !== undefined);
  /** @param {number} i */
  const pausesBefore = (i) => !known[i] || !known[i - 1] || known[i].start - known[i - 1].end > 3 * pace;
  const points = known.flatMap((slot, i) => {
    const y = valueOf(slot) ?? null;
    const half = (slot.drawn || pace) / 2;
    const opening = pausesBefore(i) ? [{ x: slot.time - half, y }] : [];
    const closing = pausesBefore(i + 1) ? [{ x: slot.time + half, y }, { x: slot.time + 1.01 * half, y: null }] : [];
    return [...opening, { x: slot.time, y }, ...closing];
  });
  return { xs: points.map(({ x }) => x), ys: points.map(({ y }) => y) };
}

/**
 * The area between two values of each slot.
 * @param {Slot[]} slots
 * @param {(slot: Slot) => number | undefined} lowOf
 * @param {(slot: Slot) => number | undefined} highOf
 * @param {Pick<Layer, "name" | "tone" | "opacity" | "isExtreme">} look
 * @returns {Layer}
 */
export const band = (slots, lowOf, highOf, look) => ({ ...look, style: "band", ...trace(slots, highOf), lows: trace(slots, lowOf).ys });

/**
 * A stream's median, within the bands of its quantiles.
 * @param {Slot[]} slots
 * @param {string} name
 * @returns {Layer[]}
 */
export function quantileLayers(slots, name) {
  /** @type {(low: number, look: Pick<Layer, "name" | "opacity" | "isExtreme">) => Layer} */
  const from = (low, look) => band(slots, (slot) => slot.bands[low], (slot) => slot.bands[6 - low], { tone: "own", ...look });
  return [
    from(0, { name: "min–max", opacity: 0.08, isExtreme: true }),
    from(1, { name: "5–95%", opacity: 0.17 }),
    from(2, { name: "25–75%", opacity: 0.28 }),
    { name, tone: "own", style: "line", ...trace(slots, (slot) => slot.bands[3]) },
  ];
}

/**
 * A dashed median between thin lines at 5% and 95%, to lay over a stream's bands.
 * @param {Slot[]} slots
 * @param {(slot: Slot) => number[]} threeOf
 * @param {string} name
 * @param {string} tone
 * @returns {Layer[]}
 */
export function outline(slots, threeOf, name, tone) {
  const [low, middle, high] = [0, 1, 2].map((i) => trace(slots, (slot) => threeOf(slot)[i]));
  if (!middle.xs.length) return [];
  return [
    { tone, style: "thin", opacity: 0.7, ...low },
    { tone, style: "thin", opacity: 0.7, ...high },
    { name, tone, style: "dashed", ...middle },
  ];
}

/**
 * The figures of the slot that is nearest to a time.
 * @param {Slot[]} slots
 * @param {number} time
 */
export function describeNearest(slots, time) {
  const slot = slots.reduce((best, next) => (Math.abs(next.time - time) < Math.abs(best.time - time) ? next : best));
  const step = (slot.bands[4] - slot.bands[2]) / 100 || undefined;
  return [
    period(slot.start, slot.end) + (slot.windows > 1 ? `, ${counted(slot.windows, "window")}` : ""),
    ...slot.bands.map((value, i) => `${BAND_NAMES[i]}: ${figure(value, step)}`).reverse(),
    slot.distance === undefined ? "not judged" : `distance ${figure(slot.distance)}, threshold ${figure(slot.threshold ?? 0)}`,
  ].join("\n");
}
