// The list of alerts: searching it, and choosing one. Only the rows asked for are in the page.

const ROWS = 100;
const data = JSON.parse(byId("data").textContent);
const SEVERITIES = ["critical", "warning", "info"];
const filter = { type: new Set(), severity: new Set(), open: false };
let found = [];
let current;

function wordsOf(episode) {
  const { stream, match, group, type, severity, summary, reason, resembles, changed, id } = episode;
  const parts = [stream, match, group, type, severity, summary, reason, resembles, changed?.join(" "), moment(episode.time)];
  return { text: plain(parts.filter(Boolean).join(" ")).toLowerCase(), id };
}

/** Every word must occur. An id counts only from its start, or short numbers would be found in all of them. */
function matches(episode, words) {
  if (["type", "severity"].some((field) => filter[field].size && !filter[field].has(episode[field]))) return false;
  if (filter.open && episode.end !== undefined) return false;
  return words.every((word) => {
    episode.words ??= wordsOf(episode);
    return episode.words.text.includes(word) || (word.length >= 8 && episode.words.id.startsWith(word));
  });
}

function rowOf(episode) {
  const row = html(
    "button",
    { type: "button", class: `row ${episode.type}` },
    html("span", { class: "name" }, html("bdi", {}, plain(episode.stream))),
    badges(episode),
    html("span", { class: "summary" }, plain(episode.summary)),
    html("span", { class: "when" }, `${moment(episode.time)} · `, outcomeOf(episode)),
  );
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

function show(episode) {
  current = episode;
  byId("list").querySelector("[aria-current]")?.removeAttribute("aria-current");
  rowAt(found.indexOf(episode))?.setAttribute("aria-current", "true");
  showDetail(data, episode, choose);
}

/** The address then names the alert, so it can be passed on. */
function choose(episode) {
  show(episode);
  try {
    history.replaceState(null, "", `#${episode.id}`);
  } catch {
    // A sandboxed preview has no address of its own.
  }
}

function search() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  found = data.episodes.filter((episode) => matches(episode, words));
  const all = counted(data.episodes.length, "alert");
  byId("found").textContent =
    (found.length < data.episodes.length ? `${whole(found.length)} of ${all}` : `${all}, open and latest first`) +
    (data.leftOut ? `; ${whole(data.leftOut)} more are left out` : "");
  byId("list").replaceChildren();
  showMore();
  showTimeline(data, found);
  show(found.includes(current) ? current : found[0]);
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
    while (!rowAt(index)) showMore();
    choose(found[index]);
    rowAt(index).focus();
  } else if (event.key === "/" && event.target !== byId("search")) {
    event.preventDefault();
    byId("search").focus();
  }
}

function start() {
  const count = (wanted) => data.episodes.filter(wanted).length;
  const linked = () => data.episodes.find((episode) => `#${episode.id}` === location.hash);
  for (const [field, values] of [["type", TYPES], ["severity", SEVERITIES]]) {
    for (const value of values) {
      const toggle = () => !filter[field].delete(value) && Boolean(filter[field].add(value));
      addChip(value, value, count((episode) => episode[field] === value), toggle);
    }
  }
  addChip("own", "open", count((episode) => episode.end === undefined), () => (filter.open = !filter.open));
  current = linked();
  search();
  byId("search").addEventListener("input", search);
  byId("more").addEventListener("click", showMore);
  document.addEventListener("keydown", onKey);
  addEventListener("hashchange", () => show(linked() ?? current));
  let width = byId("alerts").clientWidth;
  new ResizeObserver(() => {
    if (width === byId("alerts").clientWidth) return;
    width = byId("alerts").clientWidth;
    requestAnimationFrame(() => {
      showTimeline(data, found);
      show(current);
    });
  }).observe(byId("alerts"));
}

showRun(data);
byId(data.episodes.length ? "alerts" : "quiet").hidden = false;
if (data.episodes.length) start();
