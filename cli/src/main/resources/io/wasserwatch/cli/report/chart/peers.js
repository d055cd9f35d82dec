// The band of an outlier's peers, on the outlier's own scale.

import { band, historyOf, median, outline, paceOf, slotsOf } from "#chart/slots.js";

/**
 * The 5%, median and 95% that the peers predict for each of a stream's slots.
 * @param {PageData} data
 * @param {StreamHistory} history
 * @param {Slot[]} slots
 * @param {NonNullable<Alert["typicalPeers"]>} peers
 * @returns {Layer[]}
 */
export function peerLayers(data, history, slots, peers) {
  const pace = paceOf(slots);
  const predictions = peers.flatMap(({ stream, gain, offset }) => {
    const theirs = historyOf(data, stream, history.curve);
    return theirs ? [nearestOf(slots, slotsOf(theirs), pace).map((slot) => slot?.bands.map((value) => value * gain + offset))] : [];
  });
  const expected = new Map(
    slots.map((slot, i) => {
      const known = predictions.map((bands) => bands[i]).filter((bands) => bands !== undefined);
      return [slot, known.length ? [1, 3, 5].map((place) => median(known.map((bands) => bands[place]))) : []];
    }),
  );
  /** @param {Slot} slot */
  const threeOf = (slot) => expected.get(slot) ?? [];
  const lines = outline(slots, threeOf, "its peers", "other");
  return lines.length ? [band(slots, (slot) => threeOf(slot)[0], (slot) => threeOf(slot)[2], { tone: "other", opacity: 0.12 }), ...lines] : [];
}

/**
 * For each slot, the nearest of another stream's, unless that stream paused then.
 * @param {Slot[]} slots
 * @param {Slot[]} others
 * @param {number} pace
 */
function nearestOf(slots, others, pace) {
  let i = 0;
  return slots.map(({ time }) => {
    while (i + 1 < others.length && Math.abs(others[i + 1].time - time) <= Math.abs(others[i].time - time)) i++;
    return Math.abs(others[i].time - time) < Math.max(pace, others[i].drawn) ? others[i] : undefined;
  });
}
