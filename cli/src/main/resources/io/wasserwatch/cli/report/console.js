// The console's lists, and whatever is chosen in them. The address names that, so it can be passed on.

const TABS = ["Incidents", "Fleet", "Changes"];
const STATES = { drifting: "critical", stale: "warning", silenced: "silent", "warming-up": "own", normal: "replay", unjudged: "info" };
const view = { tab: TABS[0], state: "", overview: null, listed: "", drawn: "", turn: 0 };

const chosen = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const go = (place) => (location.hash = new URLSearchParams(place));

function row(tone, name, badge, summary, when, place) {
  const isChosen = place && Object.entries(place).every(([name, value]) => chosen()[name] === value);
  const node = html(
    place ? "button" : "div",
    { class: `row ${tone}`, "aria-current": Boolean(isChosen) },
    html("span", { class: "name" }, html("bdi", {}, plain(name))),
    badge,
    html("span", { class: "summary", title: plain(summary) }, plain(summary)),
    html("span", { class: "when" }, when),
  );
  if (place) node.addEventListener("click", () => go(place));
  return html("li", {}, node);
}

function streamRow({ stream, state, warm_up_left, window_seconds, end, level, ratio }) {
  const judged = warm_up_left ? `${counted(warm_up_left, "window")} to go` : ratio ? `${figure(ratio)} times its threshold` : "not judged";
  const when = end ? moment(end) + (window_seconds ? ` · every ${duration(SECOND * window_seconds)}` : "") : "no window yet";
  return row(STATES[state], stream, html("span", { class: "badge" }, state), end ? `mean ${figure(level)}; ${judged}` : judged, when, { stream });
}

function silenceRow({ streams: { pattern }, until, by, comment }) {
  const end = commandButton("End the silence", "end-silence", `${plain(pattern)} is watched again.`, [], { pattern });
  return row("silent", pattern, end, comment || "silenced", `until ${moment(until - (until % SECOND))} · ${plain(by)}`);
}

function chip(text, tone, isPressed, action) {
  const node = html("button", { type: "button", class: `chip ${tone}`, "aria-pressed": isPressed }, text);
  node.addEventListener("click", () => {
    action();
    refresh();
  });
  return node;
}

function showLists() {
  const { job, open, states, incidents, streams, silences, changes } = view.overview;
  const total = Object.values(states).reduce((a, b) => a + b, 0);
  const paging = (open.critical ?? 0) + (open.warning ?? 0);
  document.title = `${paging ? `(${paging}) ` : ""}Wasserwatch`;
  byId("job").textContent = job?.watermark ? `Event time ${moment(job.watermark - (job.watermark % SECOND))} UTC` : "Waiting for the job's first data";
  say("trouble", job?.overdue ? `The job has not been heard from since ${moment(job.heard)} UTC. No stream is being watched.` : "");
  // Rows stay while nothing in them changes, so that a click or the focus is not lost.
  const listed = JSON.stringify([view.tab, view.state, location.hash, open, states, { Incidents: incidents, Fleet: streams, Changes: [silences, changes] }[view.tab]]);
  if (listed === view.listed) return;
  view.listed = listed;
  const counts = [...SEVERITIES.map((one) => [one, open[one]]), ["streams", total], ...["stale", "silenced", "warming-up"].map((one) => [one, states[one]])];
  byId("totals").replaceChildren(...facts(counts.map(([name, count]) => [name, whole(count ?? 0)])));
  byId("tabs").replaceChildren(...TABS.map((tab) => chip(tab, "own", tab === view.tab, () => (view.tab = tab))));
  const toggle = (one) => chip(`${one} ${whole(states[one])}`, STATES[one], one === view.state, () => (view.state = one === view.state ? "" : one));
  byId("chips").replaceChildren(...(view.tab === "Fleet" ? Object.keys(STATES).filter((one) => states[one]).map(toggle) : []));
  const rows = {
    Incidents: () => incidents.map((one) => row(one.type, one.stream, badges(one), one.summary, [`${moment(one.time)} · `, outcomeOf(one)], { incident: one.id })),
    Fleet: () => streams.map(streamRow),
    Changes: () => [
      ...silences.map(silenceRow),
      ...changes.map((one) => row("own change", one.by, html("span", {}), one.message, moment(Date.parse(one.time.slice(0, 19) + "Z")))),
    ],
  }[view.tab]();
  byId("list").replaceChildren(...rows);
  byId("found").textContent = !rows.length ? "None." : rows.length >= 200 ? "The first 200. A search finds the others." : "";
}

async function showSimilar(stream, time) {
  const frame = byId("similar");
  frame.hidden = false;
  frame.replaceChildren(html("p", { class: "note" }, "Searching…"));
  try {
    const rows = (await request("similar", { stream, time })).map((one) =>
      html("tr", {}, html("th", {}, button(plain(one.stream), () => go({ stream: one.stream }))), html("td", {}, period(one.window.start, one.window.end)), html("td", {}, figure(one.distance))),
    );
    const head = html("tr", {}, ["", "Window", "Distance"].map((text) => html("th", {}, text)));
    frame.replaceChildren(caption("The fleet's nearest windows"), html("table", { class: "sensors" }, html("thead", {}, head), html("tbody", {}, rows)));
  } catch (failure) {
    frame.replaceChildren(html("p", { class: "note" }, plain(failure.message)));
  }
}

const chooseAlert = (episode) => go({ incident: episode.incident, alert: episode.id });
const runEnd = () => view.overview?.job?.watermark || undefined;

/** Fetches what the address names, and returns it with a function that draws it and gives its buttons. */
async function load({ incident, alert, stream }) {
  const similar = (name, time) => button("What else looks like this?", () => showSimilar(name, time));
  if (stream) {
    const { own, usual, records } = await request("stream", { stream });
    const draw = () => {
      const head = html("div", { class: "heading" }, html("h2", {}, html("bdi", {}, plain(stream))));
      byId("detail").replaceChildren(head);
      const chart = { episode: { type: "drift" }, own, other: usual, episodes: records.map(episodeOf), choose: chooseAlert, width: head.clientWidth, runEnd: runEnd() };
      byId("detail").append(own ? historyFigure(chart) : html("p", { class: "note" }, "The job has published no window of this stream yet."));
      return [...streamButtons(patternFor([stream])), own && similar(stream)];
    };
    return [[own, records], draw];
  }
  const found = await request("incident", { id: incident });
  const alerts = found.records.map(episodeOf);
  const episode = alerts.find((one) => one.id === alert) ?? (alerts.length === 1 && alerts[0]);
  const namesOf = (one) => (one.sensors ? [`${one.stream}/a`, `${one.stream}/b`] : [one.stream]);
  if (!episode) {
    const draw = () => {
      showIncident({ to: runEnd() }, { ...found, alerts }, chooseAlert);
      return [...feedbackButtons(found.id, alerts.some((one) => one.own)), ...streamButtons(patternFor(alerts.flatMap(namesOf)))];
    };
    return [found, draw];
  }
  const names = episode.sensors?.slice(0, 2).map(([name]) => name) ?? [episode.stream, episode.match].filter(Boolean);
  const charts = await Promise.all(names.map((name) => request("stream", { stream: name })));
  const histories = charts.map((one) => one.own).filter(Boolean);
  const draw = () => {
    showDetail({ histories, episodes: [episode], to: runEnd(), usual: episode.own && charts[0].usual }, episode, chooseAlert);
    const search = !episode.sensors && episode.type !== "silent" && similar(episode.stream, episode.time);
    return [...feedbackButtons(episode.id, episode.own), ...streamButtons(patternFor(namesOf(episode))), search];
  };
  return [[episode, histories], draw];
}

async function showChosen() {
  const place = location.hash;
  const { incident, stream } = chosen();
  const first = view.overview.incidents[0];
  if (!incident && !stream) {
    if (first) history.replaceState(null, "", `#incident=${encodeURIComponent(first.id)}`);
    else byId("detail").replaceChildren(html("div", { class: "empty" }, html("h2", {}, "Nothing is firing"), html("p", {}, "Fleet shows how each stream is doing.")));
    return first && showChosen();
  }
  const [content, draw] = await load(chosen());
  const drawn = JSON.stringify([place, content, innerWidth]);
  // A chart that has been zoomed stays until it shows all again.
  const isZoomed = view.drawn.startsWith(JSON.stringify([place]).slice(0, -1)) && document.querySelector("#history figcaption button");
  if (place !== location.hash || drawn === view.drawn || isZoomed) return;
  view.drawn = drawn;
  byId("actions").replaceChildren(...draw().filter(Boolean));
}

/** Lists are asked for every two seconds, and the charts every ten. */
async function refresh(withCharts = true) {
  const turn = ++view.turn;
  try {
    const overview = await request("overview", { search: byId("search").value, state: view.state });
    if (turn !== view.turn) return;
    view.overview = overview;
    showLists();
    if (withCharts || !location.hash) await showChosen().catch((failure) => say("answer", failure.message));
  } catch (failure) {
    say("trouble", `The console's server does not answer, so this page is out of date: ${failure.message}`);
  }
}

async function keepRefreshing(round = 0) {
  await refresh(round % 5 === 0);
  setTimeout(() => keepRefreshing(round + 1), 2 * SECOND);
}

byId("search").addEventListener("input", () => refresh(false));
addEventListener("hashchange", () => {
  takeToken();
  byId("similar").hidden = byId("answer").hidden = true;
  refresh();
});
takeToken();
keepRefreshing();
