// The report: its list of incidents, and whatever the address chooses in it. Only the rows asked for are in the page.

import { drawCharts } from "#chart/plot.js";
import { amend, choosing, followAddress, go, place, revealChoice } from "#page/address.js";
import { byId, fill, notice, refill } from "#page/dom.js";
import { counted, nameRows, whole } from "#page/text.js";
import { showEvaluation } from "#report/evaluation.js";
import { filterKey, filtered, showChips } from "#report/filter.js";
import { showRun, showTimeline } from "#report/overview.js";
import { alertView } from "#view/alert.js";
import { incidentView } from "#view/incident.js";
import { alertRow } from "#view/row.js";

/** @typedef {{ row: Row, alerts: Alert[] }} Incident */
/** @typedef {{ incident: Incident, alert?: Alert }} Entry an incident, or one of its alerts */

const ROWS = 100;

/** @type {ReportData} */
const data = JSON.parse(byId("data").textContent ?? "");
data.now = data.total?.to;
nameRows(data.rows);

/** @type {Incident[]} */
const incidents = data.incidents.map((one) =>
  typeof one === "number"
    ? { row: data.alerts[one], alerts: [data.alerts[one]] }
    : { row: one, alerts: one.members.map((member) => data.alerts[member]) },
);

/** @type {Set<Alert>} */
let matching = new Set();
/** @type {string | undefined} */
let drawnFilters;
let shownRows = ROWS;

/** @param {Entry} entry */
const choiceOf = ({ incident, alert }) => (alert ? { alert: alert.id } : { incident: incident.row.id });

/**
 * A lone alert stands for its incident.
 * @param {Incident} incident
 * @returns {Entry}
 */
const entryOf = (incident) => ({ incident, alert: incident.alerts.length === 1 ? incident.alerts[0] : undefined });

/** @returns {Entry | undefined} what the address names, by the id of an alert or of an incident */
function chosenEntry() {
  const id = place().alert ?? place().incident;
  for (const incident of incidents) {
    const alert = incident.alerts.find((one) => one.id === id);
    if (alert) return { incident, alert };
    if (incident.alerts[0].incident === id) return entryOf(incident);
  }
  return undefined;
}

/** The incidents that have a matching alert, each followed by those alerts if one of them is chosen. */
function listing() {
  const chosen = chosenEntry();
  const entries = incidents.flatMap((incident) => {
    const found = incident.alerts.filter((alert) => matching.has(alert));
    const isOpened = incident === chosen?.incident && chosen.alert && incident.alerts.length > 1;
    return found.length ? [entryOf(incident), ...(isOpened ? found.map((alert) => ({ incident, alert })) : [])] : [];
  });
  return { entries, current: entries.findIndex((one) => one.incident === chosen?.incident && one.alert === chosen?.alert) };
}

function showList(least = shownRows) {
  const { entries, current } = listing();
  const rows = entries.slice(0, Math.max(least, current + ROWS / 2)).map((entry, i) => {
    const isMember = Boolean(entry.alert) && entry.incident.alerts.length > 1;
    return alertRow(entry.alert ?? entry.incident.row, choiceOf(entry), i === current, isMember);
  });
  refill("list", rows);
  byId("more").hidden = rows.length === entries.length;
  return rows[current];
}

/** @param {HTMLElement | undefined} row */
function scrollListTo(row) {
  const frame = byId("list").parentElement;
  if (!row || !frame) return;
  const [own, room] = [row.getBoundingClientRect(), frame.getBoundingClientRect()];
  if (own.top < room.top || own.bottom > room.bottom) frame.scrollTop += own.top - room.top;
}

/** Chooses the first incident that matches, or the first matching alert of one that matches in part. */
function chooseFirst() {
  const incident = incidents.find(({ alerts }) => alerts.some((alert) => matching.has(alert)));
  const isWhole = incident?.alerts.every((alert) => matching.has(alert));
  const entry = incident && (isWhole ? entryOf(incident) : { incident, alert: incident.alerts.find((alert) => matching.has(alert)) });
  amend(choosing(entry ? choiceOf(entry) : {}));
}

/** @param {boolean} isLink */
function applyFilters(isLink) {
  drawnFilters = filterKey();
  matching = new Set(filtered(data.alerts));
  shownRows = ROWS;
  const all = counted(data.alerts.length, "alert");
  fill(
    "found",
    matching.size < data.alerts.length ? `${whole(matching.size)} of ${all}` : `${all} in ${counted(incidents.length, "incident")}, the most severe first`,
    data.leftOut > 0 && `; ${whole(data.leftOut)} more are left out`,
  );
  showChips(data.alerts);
  showTimeline(data, [...matching]);
  const chosen = chosenEntry();
  const stays = chosen && (chosen.alert ? [chosen.alert] : chosen.incident.alerts).every((alert) => matching.has(alert));
  // A link's choice holds whatever its filters say. A person's own search moves on to a match.
  if (!isLink && !stays) chooseFirst();
}

function detail() {
  const chosen = chosenEntry();
  const id = place().alert ?? place().incident;
  if (chosen?.alert) return alertView(data, chosen.alert, chosen.incident.row);
  if (chosen) return incidentView(data, chosen.incident.row, chosen.incident.alerts);
  if (id) return notice("Unknown id", `This report has no alert or incident with the id ${id}.`);
  return notice("No match", "No alert matches the search.");
}

/** @param {boolean} isLink */
function draw(isLink) {
  if (filterKey() !== drawnFilters) applyFilters(isLink);
  if (!place().alert && !place().incident) chooseFirst();
  scrollListTo(showList());
  refill("detail", [detail()].flat());
  drawCharts();
}

/** @param {KeyboardEvent} event */
function onArrow(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const { entries, current } = listing();
  if (!entries[current + step]) return;
  go(choosing(choiceOf(entries[current + step])), "replaceState");
  /** @type {HTMLElement | null} */ (byId("list").querySelector("[aria-current]"))?.focus({ preventScroll: true });
}

showRun(data);
if (data.evaluation) showEvaluation(data, data.evaluation);
if (data.alerts.length) {
  const isLinked = Boolean(place().alert ?? place().incident);
  followAddress(draw);
  if (isLinked) revealChoice();
  document.querySelector("nav")?.addEventListener("keydown", onArrow);
  byId("more").addEventListener("click", () => showList((shownRows = byId("list").children.length + ROWS)));
  addEventListener("beforeprint", () => showList(Infinity));
  addEventListener("afterprint", () => showList());
}
