// Forms in a dialog. One stays open, with what was typed, until its action has succeeded.

import { button, byId, html } from "#page/dom.js";
import { plain } from "#page/text.js";

/**
 * @param {string} label
 * @param {Record<string, string>} attributes
 */
export const field = (label, attributes) => html("label", {}, label, html("input", { autocomplete: "off", autocapitalize: "off", ...attributes }));

/** @param {unknown} failure */
export const messageOf = (failure) => plain(failure instanceof Error ? failure.message : String(failure));

/**
 * @param {string} id that of the dialog element
 * @param {string} title also the text of the button that confirms
 * @param {import("#page/dom.js").Child[]} content
 * @param {(values: Record<string, string>) => Promise<void>} action what it throws is shown in the form
 */
export function openForm(id, title, content, action) {
  const dialog = /** @type {HTMLDialogElement} */ (byId(id));
  const confirm = html("button", { type: "submit" }, title);
  const problem = html("p", { class: "banner critical", role: "alert", hidden: "" });
  const buttons = html("div", { class: "buttons" }, confirm, button("Cancel", () => dialog.close()));
  const form = html("form", {}, html("h2", { id: `${id}-title` }, title), content, problem, buttons);
  form.addEventListener("input", () => (problem.hidden = true));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    confirm.disabled = problem.hidden = true;
    confirm.textContent = "Waiting…";
    try {
      await action(Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)])));
      if (form.isConnected) dialog.close();
    } catch (failure) {
      problem.textContent = messageOf(failure);
      problem.hidden = confirm.disabled = false;
      confirm.textContent = title;
    }
  });
  dialog.replaceChildren(form);
  if (!dialog.open) dialog.showModal();
}
