// The list of incidents and their alerts: searching it, and choosing one. Only the rows asked for are in the page.

const ROWS = 100;
const data = JSON.parse(byId("data").textContent);
const episodeAt = (place) => data.episodes[place];
/** In the order in which they are listed. A lone alert stands for its incident. */
const incidents = data.incidents.map((one) => (one.alerts ? { ...one, alerts: one.alerts.map(episodeAt) } : episodeAt(one)));
const filter = { type: new Set(), severity: new Set(), open: false };
let matching = [];
let found = [];
let opened;
let current;

function wordsOf(episode) {
  const { stream, match, group, type, severity, summary, reason, resembles, changed, id, incident } = episode;
  const parts = [stream, match, group, type, severity, summary, reason, resembles, changed?.join(" "), moment(episode.time)];
  return { text: plain(parts.filter(Boolean).join(" ")).toLowerCase(), ids: [id, incident] };
}

/** Every word must occur. An id counts only from its start, or short numbers would be found in all of them. */
function matches(episode, words) {
  if (["type", "severity"].some((field) => filter[field].size && !filter[field].has(episode[field]))) return false;
  if (filter.open && episode.end !== undefined) return false;
  return words.every((word) => {
    episode.words ??= wordsOf(episode);
    return episode.words.text.includes(word) || (word.length >= 8 && episode.words.ids.some((id) => id.startsWith(word)));
  });
}

function rowOf(episode) {
  const row = html(
    "button",
    { type: "button", class: `row ${episode.type}${episode.incident === opened?.id ? " member" : ""}` },
    html("span", { class: "name" }, html("bdi", {}, plain(episode.stream))),
    badges(episode),
    html("span", { class: "summary" }, plain(episode.summary)),
    html("span", { class: "when" }, `${moment(episode.time)} · `, outcomeOf(episode)),
  );
  if (episode.alerts) row.setAttribute("aria-expanded", episode === opened);
  row.addEventListener("click", () => choose(episode));
  return html("li", {}, row);
}

const rowAt = (index) => byId("list").children[index]?.firstChild;

function showMore() {
  const shown = byId("list").children.length;
  byId("list").append(...found.slice(shown, shown + ROWS).map(rowOf));
  byId("more").hidden = shown + ROWS >= found.length;
  rowAt(found.indexOf(current))?.setAttribute("aria-current", "true");
}

/** The incidents that have a matching alert, and those alerts of the one that is opened. */
function list() {
  const wanted = new Set(matching);
  const shown = byId("list").children.length;
  found = incidents.flatMap((one) => {
    const alerts = (one.alerts ?? [one]).filter((alert) => wanted.has(alert));
    return alerts.length ? [one, ...(one === opened ? alerts : [])] : [];
  });
  byId("list").replaceChildren();
  do showMore();
  while (byId("list").children.length < Math.min(shown, found.length));
}

/** Takes an incident or an alert, and opens the incident. */
function show(episode) {
  current = episode;
  const incident = episode && incidents.find((one) => one.alerts && one.id === (episode.incident ?? episode.id));
  if (incident !== opened) {
    opened = incident;
    list();
  }
  while (found.indexOf(episode) >= byId("list").children.length) showMore();
  byId("list").querySelector("[aria-current]")?.removeAttribute("aria-current");
  rowAt(found.indexOf(episode))?.setAttribute("aria-current", "true");
  showDetail(data, episode?.alerts?.[0] ?? episode, choose);
  if (episode?.alerts) {
    const ofWorstAlert = [...byId("detail").children];
    showIncident(data, episode, choose);
    byId("detail").append(...ofWorstAlert);
  }
}

function reveal() {
  const row = rowAt(found.indexOf(current));
  const frame = byId("list").parentElement;
  if (!row) return;
  const [own, room] = [row.getBoundingClientRect(), frame.getBoundingClientRect()];
  if (own.top < room.top || own.bottom > room.bottom) frame.scrollTop += own.top - room.top;
}

/** The address then names the alert, so it can be passed on. */
function choose(episode) {
  const hadFocus = byId("list").contains(document.activeElement);
  show(episode);
  reveal();
  if (hadFocus) rowAt(found.indexOf(episode))?.focus();
  try {
    history.replaceState(null, "", `#${episode.id}`);
  } catch {
    // A sandboxed preview has no address of its own.
  }
}

function search() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  matching = data.episodes.filter((episode) => matches(episode, words));
  const all = counted(data.episodes.length, "alert");
  const isFiltered = matching.length < data.episodes.length;
  byId("found").textContent =
    (isFiltered ? `${whole(matching.length)} of ${all}` : `${all} in ${counted(incidents.length, "incident")}, the most severe first`) +
    (data.leftOut ? `; ${whole(data.leftOut)} more are left out` : "");
  byId("list").replaceChildren();
  list();
  showTimeline(data, matching);
  const firstMatch = isFiltered && found[0]?.alerts?.find((one) => matching.includes(one));
  show(matching.includes(current) || (!isFiltered && current) ? current : firstMatch || found[0]);
}

function addChip(kind, text, count, toggle) {
  const chip = html("button", { type: "button", class: `chip ${kind}`, "aria-pressed": false }, `${text} ${whole(count)}`);
  chip.addEventListener("click", () => {
    chip.setAttribute("aria-pressed", toggle());
    search();
  });
  if (count) byId("chips").append(chip);
}

function onKey(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const index = found.indexOf(current) + step;
  if (step && found[index] && event.target.closest("nav")) {
    event.preventDefault();
    choose(found[index]);
    rowAt(found.indexOf(current)).focus();
  } else if (event.key === "/" && event.target !== byId("search")) {
    event.preventDefault();
    byId("search").focus();
  }
}

function start() {
  const count = (wanted) => data.episodes.filter(wanted).length;
  const linked = () => [...data.episodes, ...incidents].find((one) => `#${one.id}` === location.hash);
  for (const [field, values] of [["type", TYPES], ["severity", SEVERITIES]]) {
    for (const value of values) {
      const toggle = () => !filter[field].delete(value) && Boolean(filter[field].add(value));
      addChip(value, value, count((episode) => episode[field] === value), toggle);
    }
  }
  addChip("own", "open", count((episode) => episode.end === undefined), () => (filter.open = !filter.open));
  current = linked();
  search();
  reveal();
  byId("search").addEventListener("input", search);
  byId("more").addEventListener("click", showMore);
  document.addEventListener("keydown", onKey);
  addEventListener("hashchange", () => {
    show(linked() ?? current);
    reveal();
  });
  let width = byId("alerts").clientWidth;
  new ResizeObserver(() => {
    if (width === byId("alerts").clientWidth) return;
    width = byId("alerts").clientWidth;
    requestAnimationFrame(() => {
      showTimeline(data, matching);
      show(current);
    });
  }).observe(byId("alerts"));
}

showRun(data);
byId(data.episodes.length ? "alerts" : "quiet").hidden = false;
if (data.episodes.length) start();
