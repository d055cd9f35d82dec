// Scales, axes and paths, which every chart shares.

function scale([low, high], [from, to]) {
  // Far outside the plot is as good as further, and browsers draw huge coordinates badly.
  const place = (value) => Math.max(-1e4, Math.min(1e4, from + ((value - low) / (high - low)) * (to - from)));
  return Object.assign((value) => Math.round(10 * place(value)) / 10, {
    invert: (pixel) => low + ((pixel - from) / (to - from)) * (high - low),
  });
}

const extent = (values) => [
  values.reduce((a, b) => Math.min(a, b), Infinity),
  values.reduce((a, b) => Math.max(a, b), -Infinity),
];

function padded([low, high]) {
  const room = high > low ? (high - low) * 0.06 : Math.abs(low) * 0.01 || 1;
  return [low - room, high + room];
}

/** The range of the bulk, widened towards the extremes only so far that the bulk stays readable. */
function rangeFor(bulk, extremes) {
  const [low, high] = extent(bulk);
  const [least, most] = extent(extremes);
  const reach = 3 * (high - low) || Infinity;
  return padded([Math.max(least, low - reach), Math.min(most, high + reach)]);
}

function multiples(step, [low, high]) {
  const first = Math.ceil(low / step);
  const count = Math.min(50, Math.floor(high / step) - first + 1);
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

/** Pairs of a round value and its label. */
function numberTicks(range, most) {
  const rough = (range[1] - range[0]) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return multiples(step, range).map((value) => [value, figure(value, step)]);
}

const TIME_STEPS = [
  [1, [1, 2, 5, 10, 20, 50, 100, 200, 500]],
  [SECOND, [1, 2, 5, 10, 15, 30]],
  [MINUTE, [1, 2, 5, 10, 15, 30]],
  [HOUR, [1, 2, 3, 6, 12]],
  [DAY, [1, 2, 4, 7, 14]],
].flatMap(([unit, counts]) => counts.map((count) => count * unit));

function timeTicks(range, most) {
  const rough = (range[1] - range[0]) / most;
  const step = TIME_STEPS.find((length) => length >= rough);
  if (!step) return monthTicks(range, rough / (30.44 * DAY));
  const label = (time) =>
    time % DAY === 0 ? dateOf(time) : clockOf(time).slice(0, step < SECOND ? 12 : step < MINUTE ? 8 : 5);
  return multiples(step, range).map((time) => [time, label(time)]);
}

function monthTicks([from, to], months) {
  const step = [1, 2, 3, 6].find((count) => count >= months) ?? 12 * Math.ceil(months / 12);
  const monthOf = (time) => 12 * (new Date(time).getUTCFullYear() - 1970) + new Date(time).getUTCMonth();
  return multiples(step, [monthOf(from), monthOf(to)])
    .map((month) => Date.UTC(1970, month))
    .filter((time) => time >= from)
    .map((time) => [time, dateOf(time).slice(0, -3)]);
}

const marginFor = (ticks) => 14 + 6.5 * Math.max(4, ...ticks.map(([, label]) => label.length));

/** Axes and a grid. What is put in `area` is cut off at the plot's edges. */
function plot({ label, width, height, xRange, yRange, xTicks, yTicks, left = marginFor(yTicks), top = 6 }) {
  const right = width - 8;
  const bottom = height - (xTicks.length ? 20 : 6);
  const x = scale(xRange, [left, right]);
  const y = scale(yRange, [bottom, top]);
  const box = { x: left, y: top, width: right - left, height: bottom - top };
  const area = svg("svg", { ...box, viewBox: Object.values(box).join(" ") });
  const centre = (value, text) => Math.max(3.3 * text.length, Math.min(width - 3.3 * text.length, x(value)));
  const root = svg(
    "svg",
    { class: "plot", width, height, role: "img", "aria-label": label },
    yTicks.flatMap(([value, text]) => [
      svg("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) }),
      svg("text", { x: left - 8, y: y(value) + 4, "text-anchor": "end" }, text),
    ]),
    xTicks.flatMap(([value, text]) => [
      svg("line", { class: "grid", x1: x(value), x2: x(value), y1: bottom, y2: bottom + 4 }),
      svg("text", { x: centre(value, text), y: bottom + 16, "text-anchor": "middle" }, text),
    ]),
    svg("line", { class: "grid", x1: left, x2: right, y1: bottom, y2: bottom }),
    area,
  );
  return { root, area, x, y, left, right, top, bottom };
}

const pathThrough = (points) => (points.length ? "M" + points.join("L") : "");
const line = (kind, points) => svg("path", { class: kind, d: pathThrough(points) });
const between = (kind, one, other) => svg("path", { class: kind, d: pathThrough([...one, ...[...other].reverse()]) + "Z" });

const key = (kind, text) => html("span", { class: `key ${kind}` }, html("bdi", {}, text));
const caption = (title, ...keys) => html("figcaption", {}, html("h3", {}, title), ...keys);
