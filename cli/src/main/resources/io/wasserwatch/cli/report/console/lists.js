// The console's totals, and its lists of incidents, streams and changes.

import { endSilenceButton } from "#console/commands.js";
import { go, place } from "#page/address.js";
import { chip, facts, fill, html, named, refill } from "#page/dom.js";
import { SECOND, counted, duration, figure, moment, plural, toTheSecond, whole } from "#page/text.js";
import { SEVERITIES, alertRow, row } from "#view/row.js";

/** The most rows that the server sends. */
const ROWS = 200;

/** @type {Record<string, string>} */
const STATE_TONES = {
  drifting: "critical",
  alerting: "critical",
  stale: "warning",
  silenced: "silent",
  "warming-up": "own",
  normal: "replay",
  unjudged: "info",
};

/** @param {StreamRow} one */
function streamRow({ stream, state, warm_up_left: left, window_seconds: seconds, end, level, ratio, open }) {
  const judged = left ? `${counted(left, "window")} to go` : ratio ? `${figure(ratio)} times its threshold` : "not judged";
  const summary = [open && `open: ${open.join(", ")}`, end && `mean ${figure(level)}`, judged].filter(Boolean).join("; ");
  const when = end ? moment(end) + (seconds ? ` · every ${duration(SECOND * seconds)}` : "") : "no window yet";
  const badge = html("span", { class: "badge" }, state);
  return row({ tone: STATE_TONES[state], name: stream, badge, summary, when: [when] }, { stream }, stream === place().stream);
}

/**
 * The silence of an incident has a pattern for each of its parts. Those that were set together share a row.
 * @param {Silence[]} silences in the order in which they were set
 */
function silenceRows(silences) {
  /** @type {Silence[][]} */
  const groups = [];
  for (const one of silences) {
    const group = groups.at(-1) ?? [];
    const isSame = group[0]?.by === one.by && group[0].comment === one.comment && Math.abs(one.until - group[0].until) < SECOND;
    if (isSame) group.push(one);
    else groups.push([one]);
  }
  return groups.map((group) => {
    const patterns = group.map((one) => one.streams.pattern);
    const name = patterns.slice(0, 3).join(", ") + (patterns.length > 3 ? ` and ${whole(patterns.length - 3)} more` : "");
    const { comment, until, by } = group[0];
    const when = [`until ${toTheSecond(until)} · `, named(by)];
    return row({ tone: "silent", name, badge: endSilenceButton(name, patterns), summary: comment || "silenced", when });
  });
}

/** @type {Record<string, { title: string, content: (overview: Overview) => unknown, rows: (overview: Overview, incident?: string) => HTMLElement[] }>} */
const TABS = {
  incidents: {
    title: "Incidents",
    content: ({ incidents }) => incidents,
    rows: ({ incidents }, current) => incidents.map((one) => alertRow(one, { incident: one.id }, one.id === current)),
  },
  fleet: { title: "Fleet", content: ({ streams }) => streams, rows: ({ streams }) => streams.map(streamRow) },
  changes: {
    title: "Changes",
    content: ({ silences, changes }) => [silences, changes],
    rows: ({ silences, changes }) => [
      ...silenceRows(silences),
      ...changes.map(({ by, message, time }) => row({ tone: "own change", name: by, summary: message, when: [toTheSecond(Date.parse(time))] })),
    ],
  },
};

/** @param {Overview} overview */
function showTotals({ job, open, states }) {
  const total = Object.values(states).reduce((a, b) => a + b, 0);
  const paging = (open.critical ?? 0) + (open.warning ?? 0);
  document.title = `${paging ? `(${paging}) ` : ""}Wasserwatch`;
  fill("job", job?.watermark ? `Event time ${toTheSecond(job.watermark)} UTC` : "Waiting for the job's first data");
  const counts = {
    ...Object.fromEntries(SEVERITIES.map((one) => [one, open[one]])),
    [plural(total, "stream")]: total,
    ...Object.fromEntries(["stale", "silenced", "warming-up"].map((one) => [one, states[one]])),
  };
  fill("totals", facts(Object.entries(counts).map(([name, count]) => [name, whole(count ?? 0)])));
}

let listed = "";

/**
 * @param {Overview} overview
 * @param {string | undefined} incident the one on screen
 */
export function showLists(overview, incident) {
  showTotals(overview);
  const tab = Object.keys(TABS).find((name) => name === place().tab) ?? "incidents";
  // Rows stay while nothing in them changes, so that a click is not lost.
  const content = JSON.stringify([place(), incident, overview.states, TABS[tab].content(overview)]);
  if (content === listed) return;
  listed = content;
  refill("tabs", Object.entries(TABS).map(([name, { title }]) => chip(title, "own", name === tab, () => go({ tab: name }))));
  const states = Object.keys(STATE_TONES).filter((state) => tab === "fleet" && (overview.states[state] || state === place().state));
  refill("chips", states.map((state) => {
    const isPressed = state === place().state;
    return chip(`${state} ${whole(overview.states[state] ?? 0)}`, STATE_TONES[state], isPressed, () => go({ state: isPressed ? "" : state }));
  }));
  const rows = TABS[tab].rows(overview, incident);
  refill("list", rows);
  fill("found", !rows.length ? "None." : rows.length >= ROWS && `The first ${ROWS}. A search finds the others.`);
}
