// The rows of the lists, and the head of whatever is chosen in them.

import { link } from "#page/address.js";
import { facts, html, named } from "#page/dom.js";
import { duration, labelTexts, moment } from "#page/text.js";

/** @typedef {import("#page/dom.js").Child} Child */

export const SEVERITIES = ["critical", "warning", "info"];

/** @param {Row} one */
const badges = ({ type, severity }) =>
  html("span", { class: "badges" }, html("span", { class: "badge" }, type), html("span", { class: `badge ${severity}` }, severity));

/** @param {Row} one */
export function outcomeOf(one) {
  if (one.end === undefined) return html("span", { class: "open" }, "open");
  if (one.beganEarlier) return `${one.reason}; began before this run`;
  return `${one.reason} after ${duration(one.end - one.time)}`;
}

/**
 * A name is never cut, since names often differ only at their ends.
 * @param {{ tone: string, name: string, badge?: Child, summary: string, when: Child[] }} parts
 * @param {import("#page/address.js").Place} [choice] what a click chooses
 */
export function row({ tone, name, badge, summary, when }, choice, isCurrent = false) {
  const attributes = { class: `row ${tone}`, "aria-current": isCurrent || undefined };
  const children = [
    html("span", { class: "name" }, named(name)),
    badge,
    html("span", { class: "summary" }, named(summary)),
    html("span", { class: "when" }, when),
  ];
  return html("li", {}, choice ? link(choice, attributes, ...children) : html("div", attributes, children));
}

/**
 * @param {Row} one an alert or an incident
 * @param {import("#page/address.js").Place} choice
 */
export function alertRow(one, choice, isCurrent = false, isMember = false) {
  const remarks = [...labelTexts(one.labels), ...(one.fault ? [`known fault: ${one.fault}`] : [])];
  const when = [`${moment(one.time)} · `, outcomeOf(one), ...remarks.flatMap((text) => [" · ", named(text)])];
  const tone = one.type + (isMember ? " member" : "");
  return row({ tone, name: one.stream, badge: badges(one), summary: one.summary, when }, choice, isCurrent);
}

/**
 * @param {Row} one
 * @param {string} title
 * @param {string} sentence
 * @param {Parameters<typeof facts>[0]} pairs
 */
export const head = (one, title, sentence, pairs) =>
  html(
    "div",
    { class: one.type },
    html("div", { class: "heading" }, html("h2", {}, named(title)), badges(one)),
    html("p", { class: "sentence" }, named(sentence)),
    html("dl", { class: "facts" }, facts([
      ...pairs,
      one.fault && ["Marked as the known fault", named(one.fault)],
      one.labels && ["Labels", named(labelTexts(one.labels).join(" · "))],
    ])),
  );
