// An incident: its cause first, and the other streams below it on the same time axis.

import { timeAxis, valuesFigure } from "#chart/history.js";
import { link } from "#page/address.js";
import { html, named, note } from "#page/dom.js";
import { counted, moment, whole } from "#page/text.js";
import { alertView, evidenceOf, historiesOf, noHistory } from "#view/alert.js";
import { alertRow, head, outcomeOf } from "#view/row.js";

const MOST_CHARTS = 6;
const MOST_ROWS = 200;

/**
 * @param {PageData} data
 * @param {Alert[]} alerts
 */
function overTime(data, alerts) {
  const charted = alerts
    .slice(0, MOST_ROWS)
    .flatMap((alert) => historiesOf(data, alert).map((history) => ({ alert, history })))
    .filter(({ history }, i, all) => all.findIndex((one) => one.history === history) === i)
    .slice(0, MOST_CHARTS);
  if (!charted.length) return noHistory(data);
  const { range, controls } = timeAxis(data, charted[0].history, charted.map(({ alert }) => alert));
  const figures = charted.map(({ alert, history }, i) =>
    valuesFigure({ data, history, range, alert }, { heading: link({ alert: alert.id }, {}, named(history.stream)), isSmall: i > 0 }),
  );
  return html("div", { id: "history", class: "stack" }, figures, controls);
}

/**
 * @param {PageData} data
 * @param {Row} incident
 * @param {Alert[]} alerts the cause, and then the others as they began
 */
export function incidentView(data, incident, alerts) {
  const count = incident.count ?? alerts.length;
  if (count === 1) return alertView(data, alerts[0]);
  const rows = alerts.slice(0, MOST_ROWS).map((alert) => alertRow(alert, { alert: alert.id }));
  return [
    head(incident, incident.summary, `${counted(count, "alert")} on ${incident.stream}`, [
      ["Since", moment(incident.onset)],
      ["Fired", moment(incident.time)],
      ["Status", outcomeOf(incident)],
    ]),
    overTime(data, alerts),
    ...evidenceOf(data, alerts[0]),
    html(
      "section",
      { id: "members" },
      html("h3", {}, "Its alerts, from the cause on"),
      html("ol", {}, rows),
      rows.length < count && note(`These are the first ${whole(rows.length)}. A search finds the others.`),
    ),
    html("p", { class: "identity" }, `Incident ${incident.id}`),
  ];
}
