// A stream over time: its quantile bands, its episodes, and its distance from the baseline.

const BANDS = ["min", "5%", "25%", "median", "75%", "95%", "max"];
const MEDIAN = 3;

/** Unpacks the rows that PageData writes. Where windows overlap, each is drawn from the last one's end. */
function slotsOf(history) {
  let end = 0;
  return history.slots.map(([step, length, windows, ...rest], i) => {
    end += step;
    const drawn = i ? Math.min(length, step) : length;
    const [distance, threshold] = rest.slice(BANDS.length);
    const bands = rest.slice(0, BANDS.length);
    return { start: end - length, end, time: end - drawn / 2, drawn, windows, bands, distance, threshold };
  });
}

/** Splits the slots where the stream paused, so that no line is drawn through a silence. */
function runsOf(slots) {
  const steps = slots.slice(1).map((slot, i) => slot.end - slots[i].end).sort((a, b) => a - b);
  const usual = steps[steps.length >> 1];
  const runs = [];
  slots.forEach((slot, i) => {
    if (!i || slot.start - slots[i - 1].end > 3 * usual) runs.push([]);
    runs.at(-1).push(slot);
  });
  return runs;
}

/** A point in the middle of each slot, with the two ends drawn out so that a lone slot shows too. */
function trace(run, { x, y }, valueOf) {
  const [first, last] = [run[0], run.at(-1)];
  return [
    [Math.min(x(first.end - first.drawn), x(first.time) - 1.5), y(valueOf(first))],
    ...run.map((slot) => [x(slot.time), y(valueOf(slot))]),
    [Math.max(x(last.end), x(last.time) + 1.5), y(valueOf(last))],
  ];
}

function drawBands(chart, slots) {
  for (const run of runsOf(slots)) {
    const band = (index) => trace(run, chart, (slot) => slot.bands[index]);
    const shades = [between("range", band(0), band(6)), between("outer", band(1), band(5)), between("inner", band(2), band(4))];
    chart.area.append(svg("g", { class: "bands own" }, shades, line("line", band(MEDIAN))));
  }
}

/** Another stream as lines, which follow the edges of the bands where the two are alike. */
function drawOverlay(chart, slots) {
  for (const run of runsOf(slots)) {
    const band = (index) => trace(run, chart, (slot) => slot.bands[index]);
    const lines = [line("edge", band(1)), line("edge", band(5)), line("dashed", band(MEDIAN))];
    chart.area.append(svg("g", { class: "bands other" }, lines));
  }
}

function drawDistances(chart, slots) {
  for (const run of runsOf(slots)) {
    chart.area.append(
      line("dashed baseline", trace(run, chart, (slot) => slot.threshold)),
      line("line own", trace(run, chart, (slot) => slot.distance)),
    );
  }
}

/** An episode is shaded from the start of the window that raised it. */
const spanOf = (episode, [from, to]) => [episode.beganEarlier ? from : episode.window[0], episode.end ?? to];

/** With `choose`, each episode gets a handle above the plot. */
function drawEpisodes(chart, episodes, current, range, choose) {
  for (const episode of episodes) {
    const [from, to] = spanOf(episode, range).map(chart.x);
    if (to < chart.left || from > chart.right) continue;
    const x = Math.min(Math.max(from, chart.left), chart.right - 3);
    const width = Math.max(3, Math.min(to, chart.right) - x);
    const kind = { class: episode.type + (episode === current ? " current" : "") };
    const onset = chart.x(episode.time);
    chart.area.append(
      svg(
        "g",
        kind,
        svg("rect", { class: "episode", x, width, y: chart.top, height: chart.bottom - chart.top }),
        !episode.beganEarlier && line("onset", [[onset, chart.top], [onset, chart.bottom]]),
      ),
    );
    if (choose) {
      const title = svg("title", {}, `${episode.type}, ${moment(episode.time)}`);
      const handle = svg("rect", { class: "handle", x, width, y: chart.top - 8, height: 6, rx: 2 }, title);
      handle.addEventListener("pointerdown", (event) => event.stopPropagation());
      handle.addEventListener("click", () => choose(episode));
      chart.root.append(svg("g", kind, handle));
    }
  }
}

function describeSlot(slot) {
  const step = (slot.bands[4] - slot.bands[2]) / 100 || undefined;
  return [
    period(slot.start, slot.end) + (slot.windows > 1 ? `, ${counted(slot.windows, "window")}` : ""),
    ...slot.bands.map((value, i) => `${BANDS[i]}: ${figure(value, step)}`).reverse(),
    slot.distance === undefined ? "not judged" : `distance ${figure(slot.distance)}, threshold ${figure(slot.threshold)}`,
  ].join("\n");
}

/** Shows the slot under the pointer, and hands a dragged span of time to `zoom`. */
function followPointer(chart, frame, slots, zoom) {
  const tip = html("div", { class: "tip", hidden: "" });
  const cursor = svg("path", { class: "cursor" });
  const chosen = svg("path", { class: "chosen-span own" });
  const pixelOf = (event) =>
    Math.max(chart.left, Math.min(chart.right, event.clientX - chart.root.getBoundingClientRect().left));
  const on = (type, action) => chart.root.addEventListener(type, action);
  let anchor = null;
  chart.area.append(cursor, chosen);
  chart.root.classList.add("zoomable");
  frame.append(tip);
  on("pointerdown", (event) => {
    anchor = pixelOf(event);
    chart.root.setPointerCapture(event.pointerId);
  });
  on("pointermove", (event) => {
    const pixel = pixelOf(event);
    const gap = (slot) => Math.abs(slot.time - chart.x.invert(pixel));
    const slot = slots.reduce((best, next) => (gap(next) < gap(best) ? next : best));
    cursor.setAttribute("d", `M${chart.x(slot.time)},${chart.top}V${chart.bottom}`);
    if (anchor !== null) chosen.setAttribute("d", `M${anchor},${chart.top}H${pixel}V${chart.bottom}H${anchor}Z`);
    tip.textContent = describeSlot(slot);
    tip.hidden = false;
    tip.style.left = `${Math.max(0, pixel > chart.right / 2 ? pixel - tip.offsetWidth - 14 : pixel + 14)}px`;
  });
  on("pointerup", (event) => {
    const pixels = extent([anchor ?? pixelOf(event), pixelOf(event)]);
    anchor = null;
    chosen.removeAttribute("d");
    if (pixels[1] - pixels[0] > 8) zoom([Math.floor(chart.x.invert(pixels[0])), Math.ceil(chart.x.invert(pixels[1]))]);
  });
  on("pointerleave", () => {
    anchor = null;
    tip.hidden = true;
    cursor.removeAttribute("d");
  });
}

/**
 * The charts of one stream, with its match's bands over them if it has one.
 * `view.zoom` is the span of time to show, if not all of it.
 */
function historyFigure(view) {
  const { episode, own, other, episodes, width, choose } = view;
  const slots = slotsOf(own);
  const matched = other ? slotsOf(other) : [];
  const times = episodes.flatMap((one) => [one.time, one.end ?? (one.type === "silent" ? view.runEnd : one.time)]);
  const [first, last] = extent([slots[0].start, slots.at(-1).end, ...times]);
  const all = last > first ? [first, last] : [first - SECOND, last + SECOND];
  // After a long gap the data would be two slivers, so the chart begins with the run that holds the episode.
  const runs = runsOf(slots).map((run) => [run[0].start, run.at(-1).end]);
  const isSparse = episode.type !== "silent" && runs.reduce((sum, [from, to]) => sum + to - from, 0) < (last - first) / 10;
  const near = runs.find(([, to]) => to >= episode.time) ?? runs.at(-1);
  const zoomed = "zoom" in view ? view.zoom : isSparse && near[1] - near[0] > 5 * slots[0].drawn ? near : undefined;
  const xRange = zoomed ?? all;
  const inView = (list) => {
    const seen = list.filter((slot) => slot.end >= xRange[0] && slot.start <= xRange[1]);
    return seen.length ? seen : list;
  };
  const values = (...bands) => [...inView(slots), ...inView(matched)].flatMap((slot) => bands.map((i) => slot.bands[i]));
  const yRange = rangeFor(values(1, 5), values(0, 6));
  const yTicks = numberTicks(yRange, 6);
  const xTicks = timeTicks(xRange, width / 90);
  const judged = episode.type === "drift" ? slots.filter((slot) => slot.distance !== undefined) : [];
  const [, highestBar] = extent(inView(judged).map((slot) => slot.threshold));
  const [, farthest] = extent(inView(judged).map((slot) => slot.distance));
  const distanceRange = [0, 1.08 * Math.max(highestBar, farthest, 0) || 1];
  const distanceTicks = numberTicks(distanceRange, 3);
  const shared = { width, xRange, xTicks, left: marginFor([...yTicks, ...distanceTicks]) };

  const reset = zoomed && html("button", { type: "button" }, "Show all");
  const keys = other
    ? [key("line own", plain(own.stream)), key("dashed other", plain(other.stream))]
    : [key("line own", "median"), key("inner own", "25–75%"), key("outer own", "5–95%"), key("range own", "min–max")];
  const title = own.curve ? "The curves' heights over time" : "Values over time";
  const frame = html("figure", { id: "history" }, caption(title, reset, keys, key(`episode ${episode.type}`, "episode")));
  const zoom = (range) => frame.replaceWith(historyFigure({ ...view, zoom: range }));
  reset?.addEventListener("click", () => zoom(undefined));

  const bands = plot({ ...shared, label: title, height: judged.length ? 230 : 270, yRange, yTicks, top: 12 });
  drawEpisodes(bands, episodes, episode, all, choose);
  drawBands(bands, slots);
  drawOverlay(bands, matched);
  followPointer(bands, frame, slots, zoom);
  frame.append(bands.root);

  if (judged.length) {
    const label = `Distance from the baseline (${own.metric})`;
    const distances = plot({ ...shared, label, height: 100, yRange: distanceRange, yTicks: distanceTicks });
    drawEpisodes(distances, episodes, episode, all);
    drawDistances(distances, judged);
    followPointer(distances, frame, slots, zoom);
    const legend = caption(label, key("line own", "distance"), key("dashed baseline", "threshold"));
    frame.append(html("figure", { id: "distances" }, legend, distances.root));
  }
  const [, joined] = extent(slots.map((slot) => slot.windows));
  const [least, most] = extent(values(0, 6));
  const yStep = (yRange[1] - yRange[0]) / 10;
  const notes = [
    other && `The lines over the bands are the 5%, median and 95% of ${plain(other.stream)}.`,
    "Times are UTC. Drag to zoom.",
    joined > 1 && `A step stands for up to ${counted(joined, "window")}.`,
    least < yRange[0] && `Values go down to ${figure(least, yStep)}, below the chart.`,
    most > yRange[1] && `Values go up to ${figure(most, yStep)}, above the chart.`,
  ];
  frame.append(html("p", { class: "note" }, notes.filter(Boolean).join(" ")));
  return frame;
}
