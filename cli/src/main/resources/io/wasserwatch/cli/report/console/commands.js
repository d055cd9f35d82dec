// The buttons that send commands. Each is made for one subject, which its dialog names.

import { field, messageOf, openForm } from "#console/dialog.js";
import { request } from "#console/server.js";
import { go } from "#page/address.js";
import { button, byId, html, named, note } from "#page/dom.js";
import { counted, plain } from "#page/text.js";

/**
 * @typedef {object} Subject
 * @property {string} name such as "the alert on pump-3/flow"
 * @property {string} [summary]
 * @property {Record<string, string>} choice its id or its stream, as the address has it
 */

/**
 * @param {string} id that of a banner
 * @param {string | undefined | null | false} text
 */
export function say(id, text) {
  byId(id).hidden = !text;
  byId(id).textContent = plain(text || "");
}

/** @param {{ name: string, summary?: string }} subject */
const subjectLine = ({ name, summary }) => html("div", {}, html("p", { class: "subject" }, named(name)), summary && html("p", {}, named(summary)));

/**
 * Returns once the job has applied the command, which takes until its next checkpoint.
 * @param {string} path
 * @param {object} body
 */
async function send(path, body) {
  /** @type {{ message: string }} */
  const { message } = await request(path, body);
  say("answer", message);
  go({}, "replaceState");
}

/** @param {Scope} scope */
function describe({ streams, devices, names }) {
  const counts = [streams > 0 && counted(streams, "stream"), devices > 0 && counted(devices, "device")].filter(Boolean);
  return counts.length ? `${counts.join(" and ")}: ${names}` : "No stream that the job knows";
}

/**
 * A command on the subject's streams, or on those of a pattern. It is sent for just the streams
 * that the dialog has counted.
 * @param {Subject} subject
 * @param {{ title: string, path: string, effect: string, fields: () => Node[] }} command
 */
function streamsButton(subject, { title, path, effect, fields }) {
  return button(title, () => {
    const fitting = html("p", { id: "scope", class: "banner own", role: "status" });
    const pattern = field("Or other streams, with * for any text", { name: "pattern" });
    /** @type {{ typed: string, scope?: Scope }} */
    let shown;
    /** @param {string} typed */
    const count = async (typed) => {
      const asked = (shown = { typed, scope: /** @type {Scope | undefined} */ (undefined) });
      fitting.textContent = "Counting the streams…";
      const text = await request("scope", { ...subject.choice, pattern: typed }).then((/** @type {Scope} */ scope) => {
        asked.scope = scope;
        return plain(describe(scope));
      }, messageOf);
      if (asked === shown) fitting.textContent = text;
    };
    pattern.addEventListener("input", (event) => count(/** @type {HTMLInputElement} */ (event.target).value));
    count("");
    openForm("ask", title, [subjectLine(subject), fitting, note(effect), ...fields(), pattern], async (values) => {
      if (!shown.scope) throw new Error("The streams have not been counted, so nothing was sent.");
      await send(path, { ...values, patterns: shown.scope.patterns });
    });
  });
}

/** @param {Subject} subject */
export const streamButtons = (subject) => [
  streamsButton(subject, {
    title: "Silence",
    path: "silence",
    effect: "Their alerts end. Until the silence does, they raise nothing and learn nothing.",
    fields: () => [field("For", { name: "for", value: "2h", required: "" }), field("Why", { name: "comment" })],
  }),
  streamsButton(subject, {
    title: "Relearn",
    path: "relearn",
    effect: "After a repair: they drop their baseline, and warm up again.",
    fields: () => [],
  }),
];

/**
 * @param {Subject} subject
 * @param {string} id
 * @param {boolean} showsWindow only a drift alert has a window that can be a known fault
 */
export function feedbackButtons(subject, id, showsWindow) {
  /** @type {(title: string, path: string, content: () => Node[]) => HTMLElement} */
  const feedback = (title, path, content) =>
    button(title, () => openForm("ask", title, [subjectLine(subject), ...content()], (values) => send(path, { ...values, id })));
  return [
    feedback("Mark as normal", "normal", () => [note("It ends, and what it showed is normal from now on.")]),
    showsWindow &&
      feedback("Mark as known fault", "fault", () => [
        note("What it showed never becomes normal, and later alerts say that they resemble it."),
        field("Name", { name: "name", required: "" }),
      ]),
  ];
}

/**
 * @param {string} name
 * @param {string[]} patterns
 */
export const endSilenceButton = (name, patterns) =>
  button("End the silence", () =>
    openForm("ask", "End the silence", [subjectLine({ name }), note("What is still wrong alerts again.")], () => send("end-silence", { patterns })),
  );
