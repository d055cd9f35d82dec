// Numbers, times and names as text. Times are UTC, unless they stand for rows.

export const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/**
 * Spells out the characters that would be invisible, or would turn the text around them.
 * @param {string} text
 */
export const plain = (text) =>
  text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (found) => "\\u" + found.charCodeAt(0).toString(16).padStart(4, "0"));

/** @param {number} count */
export const whole = (count) => count.toLocaleString("en-US");

/**
 * @param {number} count
 * @param {string} noun
 */
export const plural = (count, noun) => (count === 1 ? noun : `${noun}s`);

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${whole(count)} ${plural(count, noun)}`;

/**
 * A number with enough digits to show a difference of `step`.
 * @param {number} value
 */
export function figure(value, step = value / 100) {
  if (value === 0 || Math.abs(value) < Math.abs(step) * 1e-6) return "0";
  /** @param {number} number */
  const order = (number) => Math.floor(Math.log10(Math.abs(number)) + 1e-9);
  const size = Math.abs(value);
  const digits = Math.min(15, Math.max(1, order(value) + 1 - Math.min(order(step), size < 1e7 ? 0 : Infinity)));
  const rounded = Number(value.toPrecision(digits));
  const isShort = (size >= 1e7 && digits < 6) || size < 1e-4;
  return (isShort ? rounded.toExponential().replace("e+", "e") : String(rounded)).replace(/^-/, "−");
}

/** @type {RowNames | undefined} */
let rows;

/** @param {RowNames | undefined} names of input without times, whose rows are a second apart */
export function nameRows(names) {
  rows = names;
}

/** What to say of the times on the page. */
export const timesAre = () => (rows ? `Time is counted in ${rows.noun}s.` : "Times are UTC.");

/** @param {number} time */
const dateOf = (time) => new Date(time).toISOString().split("T")[0];

/** @param {number} time */
const clockOf = (time) => new Date(time).toISOString().split("T")[1].replace(/(:00)?\.000Z$|Z$/, "");

/** @param {number} time */
export const moment = (time) => (rows ? `${rows.noun} ${Math.floor(time / SECOND) + rows.first}` : `${dateOf(time)} ${clockOf(time)}`);

/** @param {number} time */
export const tick = (time) => (rows ? moment(time) : time % DAY === 0 ? dateOf(time) : clockOf(time));

/** @param {number} time */
export const toTheSecond = (time) => moment(Math.floor(time / SECOND) * SECOND);

/**
 * @param {number} from
 * @param {number} to
 */
export function period(from, to) {
  if (from === to) return moment(to);
  return `${moment(from)} to ${!rows && dateOf(from) === dateOf(to) ? clockOf(to) : moment(to)}`;
}

/** @param {number} millis */
export function duration(millis) {
  if (rows) return counted(Math.round(millis / SECOND), rows.noun);
  /** @type {[number, string][]} */
  const units = [[DAY, "days"], [HOUR, "h"], [MINUTE, "min"], [SECOND, "s"]];
  const [unit, name] = units.find(([length]) => millis >= 2 * length || (millis === length && length < DAY)) ?? [1, "ms"];
  return `${Number((millis / unit).toFixed(1))} ${name}`;
}

/** @param {Record<string, string> | undefined} labels */
export const labelTexts = (labels) => Object.entries(labels ?? {}).map(([name, value]) => `${name}=${value}`);
