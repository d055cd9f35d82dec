// The console: asks its server for news, and draws what the address names.

import { hasChoice, incidentOnScreen, showChosen } from "#console/chosen.js";
import { say } from "#console/commands.js";
import { messageOf } from "#console/dialog.js";
import { showLists } from "#console/lists.js";
import { NotLoggedIn, logIn, request, takeToken } from "#console/server.js";
import { amend, followAddress, place, revealChoice } from "#page/address.js";
import { SECOND, toTheSecond } from "#page/text.js";

const LISTS_EVERY = 2 * SECOND;
const CHARTS_EVERY = 15 * SECOND;

/** @type {Overview | undefined} */
let overview;
let turn = 0;
let chartsAt = Date.now();

/** @param {Overview} news */
function troubleIn({ trouble, job }) {
  if (trouble) return `${trouble} This page may be out of date, and recovers by itself.`;
  return job?.overdue && `The job has not been heard from since ${toTheSecond(job.heard)} UTC. No stream is being watched.`;
}

/** @param {Overview | undefined} news */
const rowOnScreen = (news) => JSON.stringify([news?.trouble, news?.incidents.find((one) => one.id === incidentOnScreen())]);

async function refresh() {
  const own = ++turn;
  try {
    /** @type {Overview} */
    const news = await request("overview", { search: place().search, state: place().state });
    if (own !== turn) return;
    const isDue = Date.now() - chartsAt > CHARTS_EVERY || rowOnScreen(news) !== rowOnScreen(overview);
    if (isDue) chartsAt = Date.now();
    overview = news;
    if (!hasChoice() && news.incidents.length) amend({ incident: news.incidents[0].id });
    say("trouble", troubleIn(news));
    showLists(news, incidentOnScreen());
    showChosen(isDue, news);
  } catch (failure) {
    if (own !== turn) return;
    if (failure instanceof NotLoggedIn) logIn();
    say("trouble", failure instanceof NotLoggedIn ? "Not logged in." : `The console's server does not answer, so this page is out of date: ${messageOf(failure)}`);
  }
}

async function keepRefreshing() {
  for (;;) {
    await new Promise((resume) => setTimeout(resume, LISTS_EVERY));
    await refresh();
  }
}

followAddress(() => {
  takeToken();
  if (overview) {
    showChosen(false, overview);
    showLists(overview, incidentOnScreen());
  }
  refresh();
});
if (hasChoice()) revealChoice();
keepRefreshing();
