// What is on screen, kept in the address's fragment so that a link shows the same.

import { byId, html } from "#page/dom.js";

/** @typedef {Record<string, string | undefined>} Place */

/** The parts that say what is chosen. A new choice drops them, and keeps the search and the filters. */
const NOTHING_CHOSEN = { incident: "", alert: "", stream: "", similar: "", from: "", to: "" };

/** @type {(isLink: boolean) => void} */
let listener = () => {};
let current = read();

/** @returns {Place} */
function read() {
  const fragment = location.hash.slice(1);
  return fragment && !fragment.includes("=") ? { alert: fragment } : Object.fromEntries(new URLSearchParams(fragment));
}

export const place = () => current;

/** @param {Place} changes */
export const choosing = (changes) => ({ ...NOTHING_CHOSEN, ...changes });

/** @param {Place} changes an empty value drops its part */
const after = (changes) => /** @type {string[][]} */ (Object.entries({ ...current, ...changes }).filter(([, value]) => value));

/**
 * Changes the address without drawing anything.
 * @param {Place} changes
 * @param {"pushState" | "replaceState"} method
 */
export function amend(changes, method = "replaceState") {
  const parts = after(changes);
  current = Object.fromEntries(parts);
  try {
    history[method](null, "", `#${new URLSearchParams(parts)}`);
  } catch {
    // A sandboxed preview has no address of its own.
  }
}

/**
 * Changes the address, and draws what it names.
 * @param {Place} changes
 * @param {"pushState" | "replaceState"} method
 */
export function go(changes, method = "pushState") {
  amend(changes, method);
  listener(false);
}

/** Where the chosen thing is drawn below the list, as on a phone, scrolls down to it. */
export function revealChoice() {
  const side = byId("side");
  if (byId("back").offsetParent || side.getBoundingClientRect().top < 0) side.scrollIntoView();
}

/**
 * A link that chooses an incident, an alert or a stream.
 * @param {Place} choice
 * @param {Record<string, string | boolean | undefined>} attributes
 * @param {import("#page/dom.js").Child[]} children
 */
export function link(choice, attributes, ...children) {
  const node = html("a", { href: `#${new URLSearchParams(after(choosing(choice)))}`, ...attributes }, children);
  node.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(choosing(choice));
    revealChoice();
  });
  return node;
}

/** @returns {Interval | undefined} the span of time that the charts were zoomed to */
export function zoomedRange() {
  const [from, to] = [current.from, current.to].map((text) => Date.parse(text ?? ""));
  return from < to ? [from, to] : undefined;
}

/** @param {Interval | undefined} range */
export function zoomTo(range) {
  const [from, to] = range?.map((time) => new Date(time).toISOString()) ?? ["", ""];
  go({ from, to });
}

/**
 * Ties the search box and the browser's history to the address.
 * @param {(isLink: boolean) => void} draw called now and after each change, and told if the whole address is new
 */
export function followAddress(draw) {
  const search = /** @type {HTMLInputElement} */ (byId("search"));
  listener = (isLink) => {
    if (search.value !== (current.search ?? "")) search.value = current.search ?? "";
    draw(isLink);
  };
  search.addEventListener("input", () => go({ search: search.value }, "replaceState"));
  byId("back").addEventListener("click", () => document.querySelector("nav")?.scrollIntoView());
  addEventListener("hashchange", () => {
    current = read();
    listener(true);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    search.focus();
  });
  listener(true);
}
