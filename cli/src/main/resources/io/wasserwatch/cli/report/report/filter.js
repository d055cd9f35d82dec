// The report's search and filters, which the address holds.

import { go, place } from "#page/address.js";
import { chip, refill } from "#page/dom.js";
import { labelTexts, moment, plain, whole } from "#page/text.js";
import { SEVERITIES } from "#view/row.js";

/** @type {Record<string, (alert: Alert) => string>} */
const FILTERS = {
  type: (alert) => alert.type,
  severity: (alert) => alert.severity,
  status: (alert) => (alert.end === undefined ? "open" : "ended"),
};

/** @type {WeakMap<Alert, string>} */
const searchTexts = new WeakMap();

/** @param {string} filter */
const chosenIn = (filter) => place()[filter]?.split(",") ?? [];

/** @param {Alert} alert */
function textOf(alert) {
  let text = searchTexts.get(alert);
  if (text === undefined) {
    const { stream, match, group, type, severity, summary, reason, resembles, changed = [], labels, time } = alert;
    const parts = [stream, match, group, type, severity, summary, reason, resembles, ...changed, ...labelTexts(labels), moment(time)];
    text = plain(parts.filter(Boolean).join(" ")).toLowerCase();
    searchTexts.set(alert, text);
  }
  return text;
}

/** Changes whenever the search or a filter does. */
export const filterKey = () => JSON.stringify(["search", ...Object.keys(FILTERS)].map((name) => place()[name]));

/**
 * Every word must occur. An id counts only from its start, or short numbers would be found in all of them.
 * @param {Alert[]} alerts
 */
export function filtered(alerts) {
  const words = (place().search ?? "").normalize().toLowerCase().split(/\s+/).filter(Boolean);
  const active = Object.keys(FILTERS).filter((filter) => chosenIn(filter).length);
  return alerts.filter(
    (alert) =>
      active.every((filter) => chosenIn(filter).includes(FILTERS[filter](alert))) &&
      words.every((word) => textOf(alert).includes(word) || (word.length >= 8 && [alert.id, alert.incident].some((id) => id.startsWith(word)))),
  );
}

/** @param {Alert[]} alerts */
export function showChips(alerts) {
  const offered = { type: [...new Set(alerts.map(FILTERS.type))].sort(), severity: SEVERITIES, status: ["open"] };
  const chips = Object.entries(offered).flatMap(([filter, values]) =>
    values.map((value) => {
      const count = alerts.filter((alert) => FILTERS[filter](alert) === value).length;
      const others = chosenIn(filter).filter((one) => one !== value);
      const isPressed = chosenIn(filter).includes(value);
      const toggle = () => go({ [filter]: (isPressed ? others : [...others, value]).join(",") }, "replaceState");
      return (count > 0 || isPressed) && chip(`${value} ${whole(count)}`, filter === "status" ? "own" : value, isPressed, toggle);
    }),
  );
  refill("chips", chips);
}
