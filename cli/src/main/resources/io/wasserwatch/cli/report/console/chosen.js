// The incident, alert or stream that the address names, with the buttons that act on it.

import { distanceFigure, timeAxis, valuesFigure } from "#chart/history.js";
import { drawCharts } from "#chart/plot.js";
import { historyOf } from "#chart/slots.js";
import { feedbackButtons, say, streamButtons } from "#console/commands.js";
import { messageOf } from "#console/dialog.js";
import { Refusal, request } from "#console/server.js";
import { go, link, place } from "#page/address.js";
import { button, byId, fill, html, named, note, notice, refill, table } from "#page/dom.js";
import { figure, period, plain } from "#page/text.js";
import { alertView } from "#view/alert.js";
import { incidentView } from "#view/incident.js";
import { alertRow } from "#view/row.js";

/** @typedef {PageData & { incident?: Row }} Loaded */
/** @typedef {{ stream: string, window: { start: number, end: number }, distance: number }} SimilarWindow */

/** What is on screen. `data` is missing until the server has sent it. */
const shown = { key: "", drawn: "", similar: "", data: /** @type {Loaded | undefined} */ (undefined), isLoading: false };

/** @returns {Record<string, string>} */
function choice() {
  const name = ["alert", "incident", "stream"].find((one) => place()[one]);
  return name ? { [name]: place()[name] ?? "" } : {};
}

export const hasChoice = () => Object.keys(choice()).length > 0;

export const incidentOnScreen = () => place().incident ?? shown.data?.incident?.id;

/**
 * @param {Loaded} data
 * @param {string} stream
 */
function streamView(data, stream) {
  const history = historyOf(data, stream);
  const axis = history && timeAxis(data, history, []);
  const view = history && axis && { data, history, range: axis.range };
  const rows = data.alerts.map((alert) => alertRow(alert, { alert: alert.id }));
  return [
    html("div", { class: "heading" }, html("h2", {}, named(stream))),
    view
      ? html("div", { id: "history", class: "stack" }, valuesFigure(view), distanceFigure(view), axis.controls)
      : note("This page holds no windows of this stream."),
    rows.length > 0 && html("section", { id: "members" }, html("h3", {}, "Its alerts"), html("ol", {}, rows)),
  ];
}

/**
 * The stream and the time of the window that a search would start from.
 * @param {Loaded} data
 */
function queryOf({ incident, alerts: [first], histories }) {
  if (!incident) return histories.length ? { stream: place().stream } : undefined;
  return first.sensors || first.type === "silent" ? undefined : { stream: first.stream, time: first.window[1] };
}

/** @param {Loaded} data */
function actionsFor(data) {
  const { incident, alerts } = data;
  const search = queryOf(data) && button("What else looks like this?", () => go({ similar: "yes" }));
  if (!incident) return [...streamButtons({ name: `The stream ${place().stream}`, choice: choice() }), search];
  const [kind, one] = place().alert || incident.count === 1 ? ["alert", alerts[0]] : ["incident", incident];
  const subject = { name: `The ${kind} on ${one.stream} (${one.id.slice(0, 8)})`, summary: one.summary, choice: choice() };
  const buttons = [...feedbackButtons(subject, one.id, alerts.some((alert) => alert.type === "drift")), ...streamButtons(subject)];
  for (const each of buttons) if (each) each.title = plain(`${subject.name}: ${subject.summary}`);
  return [...buttons, search];
}

/** @param {Loaded} data */
async function showSimilar(data) {
  const query = place().similar ? queryOf(data) : undefined;
  const key = query ? JSON.stringify(query) : "";
  if (key === shown.similar) return;
  shown.similar = key;
  byId("similar").hidden = !query;
  if (!query) return;
  fill("similar", note("Searching…"));
  const content = await request("similar", query).then(
    (/** @type {SimilarWindow[]} */ found) => {
      const rows = found.map(({ stream, window, distance }) => [link({ stream }, {}, named(stream)), figure(distance), period(window.start, window.end)]);
      return rows.length ? table(["", "Distance", "Window"], rows) : note("No other stream has windows of this kind.");
    },
    (failure) => note(messageOf(failure)),
  );
  if (key === shown.similar) fill("similar", html("h3", {}, "The other streams that come nearest to ", named(query.stream ?? "")), content);
}

/** @param {number | undefined} now */
function draw(now) {
  const { data } = shown;
  if (!data) return;
  showSimilar(data);
  const drawn = JSON.stringify([data, place().from, place().to]);
  if (drawn === shown.drawn) return;
  shown.drawn = drawn;
  const timed = { ...data, now };
  const { incident, alerts } = data;
  const view = !incident ? streamView(timed, place().stream ?? "") : place().alert ? alertView(timed, alerts[0], incident) : incidentView(timed, incident, alerts);
  refill("detail", view);
  refill("actions", actionsFor(data));
  drawCharts();
}

/** @param {Node} content shown in place of all that belonged to the last choice, its buttons too */
function clear(content) {
  Object.assign(shown, { data: undefined, drawn: "", similar: "" });
  byId("similar").hidden = true;
  fill("actions");
  fill("detail", content);
}

/**
 * Shows what the address names. The last choice leaves the screen at once, however slow the new one is.
 * @param {boolean} reloads whether to ask the server again for a choice that is on screen
 * @param {Overview | undefined} overview
 */
export async function showChosen(reloads, overview) {
  const key = JSON.stringify(choice());
  const now = overview?.job?.watermark || undefined;
  if (key !== shown.key) {
    Object.assign(shown, { key, isLoading: false });
    say("answer", "");
    clear(notice("Loading…", ""));
  }
  if (!hasChoice()) {
    if (overview?.trouble) clear(notice("Nothing is known yet", overview.trouble));
    else if (overview && place().search) clear(notice("No match", "No incident matches the search."));
    else if (overview) clear(notice("Nothing is firing", "Fleet shows how each stream is doing."));
    return;
  }
  draw(now);
  if (shown.isLoading || (shown.data && !reloads)) return;
  shown.isLoading = true;
  const loaded = await request(place().alert || place().incident ? "incident" : "stream", choice()).catch((failure) => failure);
  if (key !== shown.key) return;
  shown.isLoading = false;
  if (!(loaded instanceof Error)) {
    shown.data = loaded;
    draw(now);
  } else if (loaded instanceof Refusal && !shown.data) {
    clear(notice("Not found", overview?.trouble ?? loaded.message));
  }
}
