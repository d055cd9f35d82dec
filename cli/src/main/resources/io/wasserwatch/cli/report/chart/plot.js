// Every chart is a list of layers and marks, which uPlot draws. No other module knows the library.

import uPlot from "uplot";
import { html, named } from "#page/dom.js";
import { figure, tick } from "#page/text.js";

/** The same for all charts, so that those on one time axis line up. */
const Y_AXIS_WIDTH = 62;
const FONT = "11px system-ui, sans-serif";

/** @type {Map<HTMLElement, { spec: ChartSpec, drawn?: uPlot }>} */
const charts = new Map();

/**
 * @param {number[]} values
 * @returns {Interval}
 */
export const extent = (values) => [
  values.reduce((a, b) => Math.min(a, b), Infinity),
  values.reduce((a, b) => Math.max(a, b), -Infinity),
];

/**
 * The style sheet's colours have six digits. They are looked up at each drawing, so they follow the theme.
 * @param {string} tone
 */
const colour = (tone, opacity = 1) => () => {
  const style = getComputedStyle(document.documentElement);
  const solid = (style.getPropertyValue(`--${tone}`) || style.getPropertyValue("--own")).trim();
  return solid + Math.round(255 * opacity).toString(16).padStart(2, "0");
};

/**
 * The values in view, widened towards the extremes only so far that the bulk stays readable.
 * @param {ChartSpec} spec
 * @returns {{ shown: Interval, all: Interval }}
 */
export function valueRange({ layers, xRange, include = [] }) {
  /** @param {Layer} layer */
  const inView = ({ xs, ys, lows = [] }) =>
    [ys, lows].flatMap((values) => values.flatMap((y, i) => (y !== null && xs[i] >= xRange[0] && xs[i] <= xRange[1] ? [y] : [])));
  const [low, high] = extent([...include, ...layers.filter((layer) => !layer.isExtreme).flatMap(inView)]);
  if (low > high) return { shown: [0, 1], all: [0, 1] };
  const all = extent([low, high, ...layers.flatMap(inView)]);
  const reach = 3 * (high - low) || Infinity;
  const [from, to] = [Math.max(all[0], low - reach), Math.min(all[1], high + reach)];
  const room = (to - from) * 0.06 || Math.abs(from) * 0.01 || 1;
  return { shown: [from === 0 && to > 0 ? 0 : from - room, to + room], all };
}

/** @type {Record<ChartSpec["xAxis"], (value: number, step: number) => string>} */
const TICK_TEXT = {
  time: tick,
  percent: (share) => `${Math.round(100 * share)}%`,
  // A step may be 2.5, which needs one digit more.
  number: (value, step) => figure(value, step / 10),
};

/**
 * @param {ChartSpec["xAxis"]} kind
 * @param {string | undefined} label
 * @returns {uPlot.Axis}
 */
const axis = (kind, label) => ({
  label,
  labelFont: FONT,
  labelSize: 16,
  font: FONT,
  stroke: colour("soft"),
  grid: { stroke: colour("line"), width: 1 },
  ticks: { show: false },
  values: (_chart, ticks, _index, _space, step) => ticks.map((value) => TICK_TEXT[kind](value, step)),
});

/**
 * @param {Layer} layer
 * @returns {uPlot.Series}
 */
function seriesOf({ name, tone, style, opacity }) {
  const paint = colour(tone, opacity);
  const hidden = { label: name ?? "", stroke: "transparent", points: { show: false } };
  return {
    band: hidden,
    line: { ...hidden, stroke: paint, width: 1.8 },
    dashed: { ...hidden, stroke: paint, width: 1.8, dash: [5 * devicePixelRatio, 4 * devicePixelRatio] },
    thin: { ...hidden, stroke: paint, width: 1 },
    dots: { ...hidden, paths: () => null, points: { show: true, size: 7, width: 0, fill: paint } },
    bars: { ...hidden, width: 0, fill: paint, paths: uPlot.paths.bars?.({ size: [0.8] }) },
  }[style];
}

/**
 * @param {uPlot} chart
 * @param {Mark[]} marks
 */
function drawMarks(chart, marks) {
  const { ctx, bbox } = chart;
  for (const { tone, from, to, opacity = to === undefined ? 1 : 0.1 } of marks) {
    const left = Math.max(bbox.left, chart.valToPos(from, "x", true));
    const right = Math.min(bbox.left + bbox.width, chart.valToPos(to ?? from, "x", true));
    if (right < left) continue;
    ctx.save();
    ctx.fillStyle = colour(tone, opacity)();
    ctx.fillRect(left, bbox.top, Math.max(1.5 * devicePixelRatio, right - left), bbox.height);
    ctx.restore();
  }
}

/**
 * @param {ChartSpec} spec
 * @param {HTMLElement} tip
 * @returns {uPlot.Hooks.Arrays}
 */
function hooksOf({ marks = [], describe, onZoom }, tip) {
  return {
    drawAxes: [(chart) => drawMarks(chart, marks)],
    setCursor: [
      (chart) => {
        const left = chart.cursor.left ?? -1;
        tip.textContent = left >= 0 && describe ? describe(chart.posToVal(left, "x")) : "";
        tip.classList.toggle("left", left > chart.over.clientWidth / 2);
      },
    ],
    setSelect: [
      (chart) => {
        const { left, width } = chart.select;
        if (width > 8) onZoom?.([Math.floor(chart.posToVal(left, "x")), Math.ceil(chart.posToVal(left + width, "x"))]);
      },
    ],
  };
}

/**
 * @param {ChartSpec} spec
 * @param {HTMLElement} frame
 */
function draw(spec, frame) {
  /** @type {uPlot.Series[]} */
  const series = [{}];
  /** @type {uPlot.Band[]} */
  const bands = [];
  for (const layer of spec.layers) {
    series.push(seriesOf(layer));
    if (!layer.lows) continue;
    bands.push({ series: [series.length - 1, series.length], fill: colour(layer.tone, layer.opacity) });
    series.push(seriesOf(layer));
  }
  const tables = spec.layers.map(({ xs, ys, lows }) => /** @type {uPlot.AlignedData} */ (lows ? [xs, ys, lows] : [xs, ys]));
  const isTime = spec.xAxis === "time";
  const tip = html("div", { class: "tip" });
  frame.append(tip);
  /** @type {uPlot.Options} */
  const options = {
    width: frame.clientWidth,
    height: spec.height,
    padding: [8, 32, 0, spec.isBare ? 32 : 0],
    ms: 1,
    tzDate: (time) => uPlot.tzDate(new Date(time), "Etc/UTC"),
    legend: { show: false },
    scales: { x: { time: isTime, range: spec.xRange }, y: { range: valueRange(spec).shown } },
    axes: [
      { ...axis(spec.xAxis, spec.xLabel), size: 22, space: isTime ? 75 : 60, grid: { show: false } },
      { ...axis("number", spec.yLabel), size: Y_AXIS_WIDTH, space: 24, show: !spec.isBare },
    ],
    cursor: {
      show: Boolean(spec.describe),
      y: false,
      points: { show: false },
      drag: { x: Boolean(spec.onZoom), setScale: false },
      sync: isTime ? { key: "time", filters: { pub: (type) => type === "mousemove" || type === "mouseleave" } } : undefined,
    },
    series,
    bands,
    hooks: hooksOf(spec, tip),
  };
  const drawn = new uPlot(options, uPlot.join(tables), frame);
  // The browser tests read what was drawn from here.
  Object.assign(frame, { drawn });
  return drawn;
}

/** Draws the charts that have been put into the page, fits all to their frames, and drops those that are gone. */
export function drawCharts() {
  for (const [frame, chart] of charts) {
    if (!frame.isConnected) {
      chart.drawn?.destroy();
      charts.delete(frame);
    } else if (chart.drawn) {
      chart.drawn.setSize({ width: frame.clientWidth, height: chart.spec.height });
    } else if (frame.clientWidth) {
      chart.drawn = draw(chart.spec, frame);
    }
  }
}

/**
 * @param {string} name
 * @param {string} kind
 */
const key = (name, kind, opacity = 1) => {
  const node = html("span", { class: `key ${kind}` }, named(name));
  node.style.setProperty("--opacity", String(Math.min(1, 1.5 * opacity)));
  return node;
};

/**
 * A chart with its title and its key. It stays empty until `drawCharts` finds it in the page.
 * @param {ChartSpec} spec
 * @param {import("#page/dom.js").Child} heading
 */
export function chartFigure(spec, heading = named(spec.title)) {
  const frame = html("div", { class: "plot", role: "img", "aria-label": spec.title });
  charts.set(frame, { spec });
  const keys = [
    ...[...spec.layers].reverse().map(({ name, style, tone, opacity }) => name && key(name, `${style} ${tone}`, opacity)),
    ...(spec.marks ?? []).map(({ name, tone, to }) => name && key(name, `${to === undefined ? "upright" : "band"} ${tone}`, to === undefined ? 1 : 0.12)),
  ];
  return html("figure", {}, !spec.isBare && html("figcaption", {}, html("h3", {}, heading), keys), frame);
}

new ResizeObserver(() => requestAnimationFrame(drawCharts)).observe(document.body);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawCharts);
for (const type of ["beforeprint", "afterprint"]) {
  addEventListener(type, () => {
    // A canvas takes neither its colours nor its width from the print style, so the screen gets those for a moment.
    document.documentElement.classList.toggle("printing", type === "beforeprint");
    drawCharts();
  });
}
