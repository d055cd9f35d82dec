// The run as a whole: its totals, its notes, and when its alerts came.

function showRun(data) {
  const total = data.episodes.length + data.leftOut;
  const listed = data.leftOut ? ", of those listed" : "";
  // A joint alert names a device.
  const ofStreams = data.episodes.filter((episode) => episode.type !== "joint");
  document.title = `${counted(total, "alert")} · Wasserwatch`;
  byId("input").textContent = plain(data.input);
  byId("period").textContent = data.from === undefined ? "" : `${period(data.from, data.to)} UTC`;
  byId("totals").append(
    ...facts([
      ["incidents" + listed, whole(data.incidents.length)],
      ["alerts", whole(total)],
      ["still open" + listed, whole(data.episodes.filter((episode) => episode.end === undefined).length)],
      ["streams alerted" + listed, whole(new Set(ofStreams.map((episode) => episode.stream)).size)],
      ["streams watched", whole(data.streams)],
      ["windows", whole(data.windows)],
    ]),
  );
  byId("notes").append(...data.notes.map((note) => html("li", {}, plain(note))));
}

/** How many of the episodes fired in each stretch of the run, stacked by type. */
function showTimeline(data, episodes) {
  const BARS = 48;
  const frame = byId("timeline");
  const [from, to] = extent([data.from, data.to, ...data.episodes.map((one) => one.time)].filter(Number.isFinite));
  const xRange = [from, Math.max(to, from + SECOND)];
  const length = (xRange[1] - from) / BARS;
  const bars = Array.from({ length: BARS }, () => []);
  for (const { time, type } of episodes) bars[Math.min(BARS - 1, Math.floor((time - from) / length))].push(type);
  const chart = plot({
    label: "Alerts over time",
    width: frame.clientWidth,
    height: 54,
    left: 4,
    xRange,
    yRange: [0, Math.max(2, ...bars.map((bar) => bar.length))],
    xTicks: timeTicks(xRange, 4.5),
    yTicks: [],
  });
  const width = (chart.right - chart.left) / BARS - 1.5;
  bars.forEach((bar, i) => {
    let floor = chart.bottom;
    for (const type of TYPES.filter((one) => bar.includes(one))) {
      const count = bar.filter((one) => one === type).length;
      const height = Math.max(2, chart.bottom - chart.y(count));
      const title = svg("title", {}, `${whole(count)} ${type}`);
      floor -= height;
      chart.root.append(svg("rect", { class: `bar ${type}`, x: chart.x(from + i * length), y: floor, width, height, rx: 1 }, title));
    }
  });
  frame.replaceChildren(chart.root);
}
