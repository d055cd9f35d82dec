// The console's requests, and its commands.

/** Opens a form, and gives its values, or nothing if it is cancelled. A field is a name, a label and a first value. */
function ask(title, note, fields) {
  const dialog = byId("ask");
  const inputs = fields.map(([name, label, value, optional]) =>
    html("label", {}, label, html("input", { name, value, type: name === "token" ? "password" : "text", autocomplete: "off", ...(optional ? {} : { required: "" }) })),
  );
  const cancel = html("button", { type: "button" }, "Cancel");
  const buttons = html("div", { class: "buttons" }, html("button", { value: "yes" }, title), cancel);
  const form = html("form", { method: "dialog" }, html("h2", {}, title), html("p", { class: "note" }, note), inputs, buttons);
  cancel.addEventListener("click", () => dialog.close());
  dialog.replaceChildren(form);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((done) => {
    dialog.addEventListener("close", () => done(dialog.returnValue && Object.fromEntries(new FormData(form))), { once: true });
  });
}

/**
 * Moves a link's token out of the address, which can then be passed on.
 * @returns {void}
 */
function takeToken() {
  const place = new URLSearchParams(location.hash.slice(1));
  const token = place.get("token");
  if (token === null) return;
  if (/^[ -~]+$/.test(token)) sessionStorage.token = token;
  place.delete("token");
  history.replaceState(null, "", `#${place}`);
  byId("ask").close();
}

async function request(path, body) {
  const headers = { Authorization: `Bearer ${sessionStorage.token ?? "none"}` };
  const reply = await fetch(path, { method: "POST", headers, body: JSON.stringify(body) });
  const json = await reply.json();
  if (reply.status === 401 && !byId("ask").open) {
    const note = sessionStorage.token ? "That token is not this console's." : "This console needs its token.";
    const given = await ask("Log in", `${note} Open the link that it printed at its start, or enter the token.`, [["token", "Token", ""]]);
    if (given && /^[ -~]+$/.test(given.token)) {
      sessionStorage.token = given.token.trim();
      return request(path, body);
    }
  }
  if (!reply.ok) throw new Error(json.error);
  return json;
}

function say(id, text) {
  byId(id).hidden = !text;
  byId(id).textContent = plain(text ?? "");
}

function button(text, action) {
  const node = html("button", { type: "button" }, text);
  node.addEventListener("click", action);
  return node;
}

/** A button that asks, sends a command, and shows the job's answer. */
function commandButton(title, path, note, fields, fixed) {
  return button(title, async () => {
    const given = await ask(title, note, fields);
    if (!given) return;
    say("answer", "Waiting for the job's next checkpoint…");
    say("answer", (await request(path, { ...fixed, ...given }).catch((failure) => failure)).message);
    refresh();
  });
}

/** The narrowest pattern that fits all the names. */
function patternFor(names) {
  const [first, last] = [[...names].sort()[0], [...names].sort().at(-1)];
  let shared = 0;
  while (shared < first.length && first[shared] === last[shared]) shared++;
  return first.slice(0, shared).replaceAll("*", "?") + (first === last ? "" : "*");
}

function streamButtons(pattern) {
  const streams = ["pattern", "Streams, with * for any text", pattern];
  const silence = [streams, ["for", "For", "2h"], ["comment", "Why", "", true]];
  return [
    commandButton("Silence", "silence", "Their alerts end. Until the silence does, they raise nothing and learn nothing.", silence),
    commandButton("Relearn", "relearn", "After a repair: they drop their baseline, and warm up again.", [streams]),
  ];
}

function feedbackButtons(id, hasWindow) {
  const fault = "What it showed never becomes normal, and later alerts say that they resemble it.";
  return [
    commandButton("Mark as normal", "feedback", "It ends, and what it showed is normal from now on.", [], { id }),
    hasWindow && commandButton("Mark as known fault", "feedback", fault, [["fault", "Name", ""]], { id }),
  ];
}

/** An alert's records, as the episode that the charts draw. */
function episodeOf([first, last]) {
  const heights = (profile) => profile?.y ?? (profile && ["min", "p01", "p05", "p25", "median", "p75", "p95", "p99", "max"].map((name) => profile[name]));
  return {
    ...first,
    time: Date.parse(first.time),
    window: [Date.parse(first.window.start), Date.parse(first.window.end), first.window.samples],
    match: first.match ?? first.nearest,
    curve: first.current && "y" in first.current,
    own: heights(first.current),
    other: heights(first.baseline),
    where: first.where && [first.where.from, first.where.to],
    seen: first.seen_before && [first.seen_before.count, Date.parse(first.seen_before.last)],
    sensors: first.sensors?.map((one) => [one.stream, one.share, one.changed, one.baseline, one.current]),
    ...(last && { end: Date.parse(last.time), reason: last.superseded_by ? "superseded" : last.reason, why: last.summary }),
  };
}
