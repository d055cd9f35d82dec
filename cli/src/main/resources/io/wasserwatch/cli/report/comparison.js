// The window that raised an alert, against the baseline or against the window that it matched.

/** The probabilities of a Profile's quantiles. */
const PLACES = [0, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 1];
const PLACE_NAMES = ["min", "1%", "5%", "25%", "median", "75%", "95%", "99%", "max"];
const COMPARISON_HEIGHT = 226;
const percentTicks = [0, 0.25, 0.5, 0.75, 1].map((share) => [share, `${100 * share}%`]);

/** The two cumulative distributions. The area between them is the W1 distance. */
function distributionChart({ own, other }, tone, width) {
  const xRange = rangeFor([own[2], own[6], other[2], other[6]], [...own, ...other]);
  const chart = plot({
    label: "Cumulative distributions",
    width,
    height: COMPARISON_HEIGHT,
    xRange,
    yRange: [-0.3, 1.03],
    xTicks: numberTicks(xRange, width / 80),
    yTicks: percentTicks,
  });
  const points = (values) => values.map((value, i) => [chart.x(value), chart.y(PLACES[i])]);
  const dots = (values, kind, r) => points(values).map(([cx, cy]) => svg("circle", { class: `dot ${kind}`, cx, cy, r }));
  const strip = (values, kind, level) => {
    const y = chart.y(level);
    const bar = (shade, from, to) =>
      svg("path", { class: shade, d: `M${chart.x(values[from])},${y - 6}H${chart.x(values[to])}v12H${chart.x(values[from])}Z` });
    const median = line("line", [[chart.x(values[4]), y - 7], [chart.x(values[4]), y + 7]]);
    return svg("g", { class: kind }, bar("range", 0, 8), bar("outer", 2, 6), bar("inner", 3, 5), median);
  };
  chart.area.append(
    between("gap own", points(own), points(other)),
    line("line own", points(own)),
    line(`dashed ${tone}`, points(other)),
    ...dots(own, "own", 3),
    ...dots(other, tone, 2.2),
    strip(own, "own", -0.11),
    strip(other, tone, -0.22),
  );
  return chart.root;
}

function curveChart({ own, other, where, type }, tone, width) {
  const yRange = padded(extent([...own, ...other]));
  const yTicks = numberTicks(yRange, 6);
  const chart = plot({ label: "Curves", width, height: COMPARISON_HEIGHT, xRange: [0, 1], yRange, xTicks: percentTicks, yTicks });
  const points = (values) => values.map((value, i) => [chart.x(i / (values.length - 1)), chart.y(value)]);
  if (where) {
    const [from, to] = where.map(chart.x);
    const stretch = svg("rect", { class: "episode", x: from, width: Math.max(2, to - from), y: 0, height: chart.bottom });
    chart.area.append(svg("g", { class: `where ${type}` }, stretch));
  }
  chart.area.append(
    between("gap own", points(own), points(other)),
    line("line own", points(own)),
    line(`dashed ${tone}`, points(other)),
  );
  return chart.root;
}

function quantileTable({ own, other }, tone, names) {
  const step = Math.max(own[5] - own[3], other[5] - other[3]) / 100 || undefined;
  const cell = (value) => html("td", {}, figure(value, step));
  const head = (kind, name) => html("th", { class: kind }, html("bdi", {}, name));
  const rows = PLACE_NAMES.map((name, i) => html("tr", {}, html("th", {}, name), cell(other[i]), cell(own[i])));
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, html("th", {}), head(tone, names.other), head("own", names.own))),
    html("tbody", {}, rows.reverse()),
  );
}

function namesIn(episode) {
  if (!episode.otherWindow) return { own: "this window", other: "baseline", title: "against the baseline" };
  if (episode.type === "replay") return { own: "this window", other: "earlier window", title: "against the one it repeats" };
  const title = episode.type === "outlier" ? "against its nearest neighbour" : "against its match";
  return { own: plain(episode.stream), other: plain(episode.match), title };
}

/** Adds the figure to its parent before drawing, since the chart takes the room that the table leaves. */
function drawComparison(parent, episode) {
  const tone = episode.otherWindow ? "other" : "baseline";
  const names = namesIn(episode);
  const slot = html("div", {});
  parent.append(
    html(
      "figure",
      { id: "comparison" },
      caption(
        `${episode.curve ? "The curve" : "The window's distribution"} ${names.title}`,
        key("line own", names.own),
        key(`dashed ${tone}`, names.other),
        episode.where && key(`episode ${episode.type}`, "most of the change"),
      ),
      episode.curve ? slot : html("div", { class: "pair" }, slot, quantileTable(episode, tone, names)),
      html(
        "p",
        { class: "note" },
        episode.curve ? "Along the curve's length." : "The share of samples at or below each value, through nine quantiles.",
      ),
    ),
  );
  slot.append((episode.curve ? curveChart : distributionChart)(episode, tone, slot.clientWidth));
}
