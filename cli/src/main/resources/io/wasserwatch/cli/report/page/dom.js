// Elements. Text only ever enters the page as text nodes.

import { plain } from "#page/text.js";

/** @typedef {Node | string | false | 0 | null | undefined} Child */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {(Child | Child[])[]} children those that are false or missing are left out */
const present = (children) => /** @type {(Node | string)[]} */ (children.flat().filter(Boolean));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined>} attributes
 * @param {(Child | Child[])[]} children
 */
export function html(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, String(value));
  }
  node.append(...present(children));
  return node;
}

/**
 * @param {string} id
 * @param {(Child | Child[])[]} children
 */
export const fill = (id, ...children) => byId(id).replaceChildren(...present(children));

/** @param {string} text a name that came with the data */
export const named = (text) => html("bdi", {}, plain(text));

/** @param {string} text */
export const note = (text) => html("p", { class: "note" }, plain(text));

/**
 * @param {string} title
 * @param {string} text
 */
export const notice = (title, text) => html("div", { class: "empty" }, html("h2", {}, title), note(text));

/** @param {([string, Child] | false | 0 | "" | undefined)[]} pairs */
export const facts = (pairs) => pairs.map((pair) => pair && html("div", {}, html("dt", {}, pair[0]), html("dd", {}, pair[1])));

/**
 * @param {string} text
 * @param {() => unknown} action
 * @param {Record<string, string | boolean>} attributes
 */
export function button(text, action, attributes = {}) {
  const node = html("button", { type: "button", ...attributes }, text);
  node.addEventListener("click", action);
  return node;
}

/**
 * @param {string} text
 * @param {string} tone
 * @param {boolean} isPressed
 * @param {() => void} action
 */
export const chip = (text, tone, isPressed, action) => button(text, action, { class: `chip ${tone}`, "aria-pressed": isPressed });

/**
 * A table whose first column names the rows. It scrolls by itself where it is too wide.
 * @param {Child[]} head
 * @param {Child[][]} rows
 */
export function table(head, rows) {
  const body = rows.map(([name, ...cells]) => html("tr", {}, html("th", { scope: "row" }, name), cells.map((cell) => html("td", {}, cell))));
  const names = html("tr", {}, head.map((name) => html("th", { scope: "col" }, name)));
  return html("div", { class: "table" }, html("table", {}, html("thead", {}, names), html("tbody", {}, body)));
}

/**
 * Replaces an element's children if they differ, so that a click on one is not lost. The keyboard's
 * focus stays at the same place among them.
 * @param {string} id
 * @param {Child[]} children
 */
export function refill(id, children) {
  const [old, fresh] = [[...byId(id).childNodes], present(children)];
  if (old.length === fresh.length && fresh.every((node, i) => node instanceof Node && node.isEqualNode(old[i]))) return;
  const controls = () => /** @type {HTMLElement[]} */ ([...byId(id).querySelectorAll("a, button")]);
  const focused = controls().findIndex((one) => one === document.activeElement);
  fill(id, children);
  controls()[focused]?.focus({ preventScroll: true });
}
