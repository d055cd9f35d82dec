// Elements, numbers and times. Text only ever enters the page as text nodes.

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

const SVG = document.querySelector("svg").namespaceURI;
const svg = (tag, attributes, ...children) => filled(document.createElementNS(SVG, tag), attributes, children);

/** Spells out the characters that would be invisible, or would turn the text around them. */
const plain = (text) =>
  text.replace(
    /[\u0000-\u001f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g,
    (found) => "\\u" + found.charCodeAt(0).toString(16).padStart(4, "0"),
  );

const facts = (pairs) =>
  pairs.filter(Boolean).map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value)));

const whole = (count) => count.toLocaleString("en-US");
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** A number with enough digits to show a difference of `step`. */
function figure(value, step = value / 100) {
  if (value === 0 || Math.abs(value) < Math.abs(step) * 1e-6) return "0";
  const order = (number) => Math.floor(Math.log10(Math.abs(number)) + 1e-9);
  const size = Math.abs(value);
  const digits = Math.min(15, Math.max(1, order(value) + 1 - Math.min(order(step), size < 1e7 ? 0 : Infinity)));
  const rounded = Number(value.toPrecision(digits));
  const short = (size >= 1e7 && digits < 6) || size < 1e-4;
  return (short ? rounded.toExponential().replace("e+", "e") : String(rounded)).replace(/^-/, "−");
}

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

const dateOf = (time) => new Date(time).toISOString().split("T")[0];
const clockOf = (time) => new Date(time).toISOString().split("T")[1].slice(0, -1);
const moment = (time) => `${dateOf(time)} ${clockOf(time).replace(/(:00)?\.000$/, "")}`;

function period(from, to) {
  if (from === to) return moment(to);
  return `${moment(from)} to ${dateOf(from) === dateOf(to) ? moment(to).split(" ")[1] : moment(to)}`;
}

function duration(millis) {
  const units = [[DAY, "days"], [HOUR, "h"], [MINUTE, "min"], [SECOND, "s"]];
  const [unit, name] = units.find(([length]) => millis >= 2 * length || (millis === length && length < DAY)) ?? [1, "ms"];
  return `${Number((millis / unit).toFixed(1))} ${name}`;
}
