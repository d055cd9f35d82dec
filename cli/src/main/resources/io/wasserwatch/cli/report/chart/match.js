// What a copy was measured against, brought to the copy's own scale and time.

import { duration, figure } from "#page/text.js";

/**
 * The other stream's values as they appear in the alert's own.
 * @param {Alert} alert
 * @param {number[]} values
 * @param {boolean} areQuantiles a negative gain turns their order
 */
export function rescaled({ gain = 1, offset = 0 }, values, areQuantiles) {
  const scaled = values.map((value) => value * gain + offset);
  return areQuantiles && gain < 0 ? scaled.reverse() : scaled;
}

/**
 * How much later than the other stream the alert's own has the data.
 * @param {Alert} alert
 */
export const lagOf = ({ window, matchWindow }) => (matchWindow ? window[1] - matchWindow[1] : 0);

/**
 * Such as "indoor × 1.8 + 32".
 * @param {Alert} alert
 */
export function rescaledName({ match = "", gain = 1, offset = 0 }) {
  const added = offset === 0 ? "" : ` ${offset < 0 ? "−" : "+"} ${figure(Math.abs(offset))}`;
  return match + (gain === 1 ? "" : ` × ${figure(gain, gain / 1000)}`) + added;
}

/**
 * Such as "indoor × 1.8 + 32, from 20 min earlier".
 * @param {Alert} alert
 */
export function matchName(alert) {
  const lag = lagOf(alert);
  return rescaledName(alert) + (lag ? `, from ${duration(Math.abs(lag))} ${lag > 0 ? "earlier" : "later"}` : "");
}
