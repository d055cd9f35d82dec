// One episode in full.

const badges = ({ type, severity }) =>
  html("span", { class: "badges" }, html("span", { class: "badge" }, type), html("span", { class: `badge ${severity}` }, severity));

function outcomeOf(episode) {
  if (episode.end === undefined) return html("span", { class: "open" }, "open");
  if (episode.beganEarlier) return `${episode.reason}; began before this run`;
  return `${episode.reason} after ${duration(episode.end - episode.time)}`;
}

const recurrence = ([count, last]) => (count ? `${counted(count, "time")}, last ${moment(last)}` : "never");

function factsOf(episode, successor) {
  const [start, end, samples] = episode.window;
  const name = (text) => html("bdi", {}, plain(text));
  const ofSilence = [["Last seen", moment(start)], ["Silent after", duration(SECOND * episode.threshold)]];
  const ofMeasurement = [
    [`Distance (${episode.metric})`, figure(episode.distance)],
    ["Threshold", figure(episode.threshold)],
    ["Window", (end > start ? `${duration(end - start)}, ` : "") + counted(samples, episode.curve ? "point" : "sample")],
  ];
  return facts([
    [episode.beganEarlier ? "Ended" : "Fired", moment(episode.time)],
    ["Status", outcomeOf(episode)],
    ...(episode.type === "silent" ? ofSilence : ofMeasurement),
    episode.changed?.length && ["Changed", episode.changed.join(", ")],
    episode.seen && ["Seen before", recurrence(episode.seen)],
    episode.resembles && ["Resembles", name(episode.resembles)],
    episode.match && [episode.type === "outlier" ? "Nearest" : "Match", name(episode.match)],
    episode.otherWindow && episode.otherWindow[1] !== end && [episode.match ? "Its window" : "Repeats", period(...episode.otherWindow)],
    episode.group && ["Group", name(episode.group)],
    successor && ["Superseded by", successor],
    episode.why && !episode.beganEarlier && !successor && [`Ended ${moment(episode.end)}`, name(episode.why)],
  ]);
}

/** A link to the alert that took this one's place, if the page lists it. */
function successorOf(data, episode, choose) {
  const next = episode.successor && data.episodes.find((one) => one.id === episode.successor);
  if (!next) return undefined;
  const link = html("button", { type: "button", class: "successor" }, `the ${next.severity} alert of ${moment(next.time)}`);
  link.addEventListener("click", () => choose(next));
  return link;
}

function historyOf(data, stream, curve) {
  return data.histories.find((one) => one.stream === stream && (curve === undefined || one.curve === curve));
}

function sensorTable(sensors) {
  const cells = (tag, texts) => html("tr", {}, html("th", {}, html("bdi", {}, texts[0])), texts.slice(1).map((text) => html(tag, {}, text)));
  const rows = sensors.map(([stream, share, changed, before, now]) => {
    const step = (now - before) / 10 || now / 100;
    return cells("td", [plain(stream), `${Math.round(100 * share)}%`, changed, figure(before, step), figure(now, step)]);
  });
  const head = html("thead", {}, cells("th", ["", "Share", "Changed", "Usual mean", "Now"]));
  return html("figure", {}, caption("The sensors that explain the change"), html("table", { class: "sensors" }, head, html("tbody", {}, rows)));
}

function showDetail(data, episode, choose) {
  const detail = byId("detail");
  if (!episode) {
    detail.replaceChildren(html("div", { class: "empty" }, html("p", {}, "No alert matches the search.")));
    return;
  }
  const head = html(
    "div",
    { class: episode.type },
    html("div", { class: "heading" }, html("h2", {}, html("bdi", {}, plain(episode.stream))), badges(episode)),
    html("p", { class: "sentence" }, plain(episode.summary)),
    html("dl", { class: "facts" }, factsOf(episode, successorOf(data, episode, choose))),
  );
  detail.replaceChildren(head);
  const own = historyOf(data, episode.stream, episode.curve);
  if (episode.sensors?.length) {
    detail.append(sensorTable(episode.sensors));
    for (const sensor of episode.sensors.slice(0, 2).map(([stream]) => historyOf(data, stream, false)).filter(Boolean)) {
      const chart = historyFigure({ episode, own: sensor, episodes: [episode], choose, width: head.clientWidth, runEnd: data.to });
      chart.querySelector("h3").replaceChildren(html("bdi", {}, plain(sensor.stream)));
      detail.append(chart);
    }
  } else if (own) {
    const other = episode.match ? historyOf(data, episode.match, own.curve) : data.usual;
    const episodes = data.episodes.filter((one) => one.stream === episode.stream);
    detail.append(historyFigure({ episode, own, other, episodes, choose, width: head.clientWidth, runEnd: data.to }));
  } else {
    const limit = data.mostCharts ? ` It charts up to ${whole(data.mostCharts)} streams, those with open and recent alerts first.` : "";
    const why = `This page holds no windows of this stream.${limit}`;
    detail.append(html("p", { class: "note" }, why));
  }
  if (episode.own) drawComparison(detail, episode);
  detail.append(html("p", { class: "identity" }, `Alert ${episode.id}`));
}
