// Requests to the console's own server, and the token that they need.

import { field, openForm } from "#console/dialog.js";
import { amend, go, place } from "#page/address.js";
import { byId, note } from "#page/dom.js";

const WRONG_TOKEN = "That token is not this console's.";

/** The server has answered, and says why it will not do what was asked. */
export class Refusal extends Error {}

/** The server wants another token. */
export class NotLoggedIn extends Error {}

const loginDialog = () => /** @type {HTMLDialogElement} */ (byId("login"));

/** Moves a link's token out of the address, which can then be passed on. */
export function takeToken() {
  const { token } = place();
  if (token === undefined) return;
  sessionStorage.setItem("token", token);
  amend({ token: "" });
  loginDialog().close();
}

/**
 * @template T
 * @param {string} path
 * @param {object} body
 * @returns {Promise<T>}
 */
export async function request(path, body, token = sessionStorage.getItem("token") ?? "none") {
  // A header can hold nothing else.
  if (!/^[ -~]+$/.test(token)) throw new NotLoggedIn(WRONG_TOKEN);
  const reply = await fetch(path, { method: "POST", headers: { Authorization: `Bearer ${token}` }, body: JSON.stringify(body) });
  if (reply.status === 401) throw new NotLoggedIn(WRONG_TOKEN);
  const json = await reply.json();
  if (!reply.ok) throw new Refusal(json.error);
  return json;
}

export function logIn() {
  if (loginDialog().open) return;
  const why = sessionStorage.getItem("token") === null ? "This console needs its token." : WRONG_TOKEN;
  const content = [
    note(`${why} Open the link that it printed at its start, or enter the token.`),
    field("Token", { name: "token", type: "password", required: "" }),
  ];
  openForm("login", "Log in", content, async ({ token }) => {
    await request("overview", {}, token.trim());
    sessionStorage.setItem("token", token.trim());
    go({}, "replaceState");
  });
}
