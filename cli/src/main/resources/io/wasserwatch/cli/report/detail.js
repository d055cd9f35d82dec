// One episode in full.

const badge = (text) => html("span", { class: "badge" }, text);

function outcomeOf(episode) {
  if (episode.end === undefined) return html("span", { class: "open" }, "open");
  if (episode.beganEarlier) return `${episode.reason}; began before this run`;
  return `${episode.reason} after ${duration(episode.end - episode.time)}`;
}

function factsOf(episode) {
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
    episode.resembles && ["Resembles", name(episode.resembles)],
    episode.match && [episode.type === "outlier" ? "Nearest" : "Match", name(episode.match)],
    episode.otherWindow && episode.otherWindow[1] !== end && [episode.match ? "Its window" : "Repeats", period(...episode.otherWindow)],
    episode.group && ["Group", name(episode.group)],
    episode.why && !episode.beganEarlier && [`Ended ${moment(episode.end)}`, name(episode.why)],
  ]);
}

function historyOf(data, stream, curve) {
  return data.histories.find((one) => one.stream === stream && (curve === undefined || one.curve === curve));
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
    html("div", { class: "heading" }, html("h2", {}, html("bdi", {}, plain(episode.stream))), badge(episode.type)),
    html("p", { class: "sentence" }, plain(episode.summary)),
    html("dl", { class: "facts" }, factsOf(episode)),
  );
  detail.replaceChildren(head);
  const own = historyOf(data, episode.stream, episode.curve);
  if (own) {
    const other = episode.match && historyOf(data, episode.match, own.curve);
    const episodes = data.episodes.filter((one) => one.stream === episode.stream);
    detail.append(historyFigure({ episode, own, other, episodes, choose, width: head.clientWidth, runEnd: data.to }));
  } else {
    const why = `This page holds no windows of this stream. It charts up to ${whole(data.mostCharts)} streams, those with open and recent alerts first.`;
    detail.append(html("p", { class: "note" }, why));
  }
  if (episode.own) drawComparison(detail, episode);
  detail.append(html("p", { class: "identity" }, `Alert ${episode.id}`));
}
