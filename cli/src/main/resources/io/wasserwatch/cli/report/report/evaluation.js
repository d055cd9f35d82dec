// What `evaluate` adds to the report: the incidents that were missed, and the alerts that were false.

import { chartFigure, drawCharts } from "#chart/plot.js";
import { describeNearest, historyOf, paceOf, quantileLayers, slotsOf } from "#chart/slots.js";
import { link } from "#page/address.js";
import { byId, fill, html, named, note, table } from "#page/dom.js";
import { counted, moment, period, timesAre, whole } from "#page/text.js";

const MOST_CHARTS = 50;
const MOST_ROWS = 1000;

/** A chart shows at least this many windows on each side of a miss. */
const AROUND = 20;

/**
 * @param {StreamHistory} history
 * @param {Evaluation["misses"][number]} miss
 */
function missFigure(history, { start, end }) {
  const slots = slotsOf(history);
  const around = Math.max(AROUND * paceOf(slots), end - start);
  return chartFigure({
    title: `${history.stream}, ${period(start, end)}`,
    height: 140,
    xAxis: "time",
    xRange: [start - around, end + around],
    layers: quantileLayers(slots, "median"),
    marks: [{ name: "labelled", tone: "drift", from: start, to: end, opacity: end - start < paceOf(slots) ? 0.6 : 0.15 }],
    describe: (time) => describeNearest(slots, time),
  });
}

/**
 * @param {ReportData} data
 * @param {Evaluation} evaluation
 */
export function showEvaluation(data, { options, incidents, misses, falseAlerts }) {
  const ids = new Set(falseAlerts);
  const listed = data.alerts.filter((alert) => ids.has(alert.id)).sort((a, b) => a.time - b.time).slice(0, MOST_ROWS);
  const charts = misses.flatMap((miss) => miss.streams.flatMap((stream) => historyOf(data, stream) ?? []).map((history) => ({ history, miss })));
  fill(
    "evaluation",
    html("h2", {}, `Found ${whole(incidents - misses.length)} of ${counted(incidents, "labelled incident")}, with ${counted(ids.size, "false alert")}`),
    note(`Under ${options}. ${timesAre()}`),
    misses.length > 0 &&
      html(
        "details",
        { id: "misses", open: "" },
        html("summary", {}, `Missed: ${whole(misses.length)}`),
        table(["Label", "Period"], misses.map(({ label, start, end }) => [named(label), period(start, end)])),
        charts.slice(0, MOST_CHARTS).map(({ history, miss }) => missFigure(history, miss)),
        charts.length > MOST_CHARTS && note(`The first ${MOST_CHARTS} are charted.`),
      ),
    ids.size > 0 &&
      html(
        "details",
        { id: "false-alerts", open: "" },
        html("summary", {}, `False: ${whole(ids.size)}` + (listed.length < ids.size ? `, of which ${whole(listed.length)} are listed` : "")),
        table(
          ["Stream", "Fired", "Type", "Severity"],
          listed.map(({ id, stream, time, type, severity }) => [link({ alert: id }, {}, named(stream)), moment(time), type, severity]),
        ),
      ),
  );
  byId("evaluation").hidden = false;
  drawCharts();
}
