// A new station's checklist. The station says which step is next; each runs as a routine.

import { load, send } from "../api.js";
import { h } from "../kit/dom.js";
import { joined, moment } from "../kit/format.js";
import { icon } from "../kit/icons.js";
import { back, badge, button, heading, screen, tile, whenLoaded } from "../kit/parts.js";
import { tr } from "../kit/words.js";
import { acknowledge } from "../screens/actions.js";
import { backUp, deliver } from "../screens/documents.js";
import { nameField, signedForm } from "../screens/names.js";
import { routineScreen } from "../screens/routine.js";
import { go, redraw, state } from "../state.js";

/**
 * @typedef {object} Step
 * @property {string} id
 * @property {string} title
 * @property {string} summary
 * @property {boolean} blocked_by_fault
 * @property {"done" | "failed" | "next" | "waiting"} state
 * @property {string} found
 * @property {string} by
 * @property {string | null} time
 */
/** @typedef {{steps: Step[], begun: boolean, signed: {by: string, time: string, summary: string} | null}} Progress */

const LOOKS = {
  done: { sign: "done", tone: "accepted", words: tr("Passed") },
  failed: { sign: "cross", tone: "refused", words: tr("Failed") },
  next: { sign: "next", tone: "info", words: tr("Next step") },
  waiting: { sign: "", tone: "waiting", words: tr("Not yet") },
};
// Screens to visit before a step.
/** @type {Record<string, [string, string][]>} */
const SET_UP = {
  "first-checks": [
    [tr("Settings"), "settings"],
    [tr("Computer"), "system"],
  ],
  balance: [[tr("Balance set-up"), "balance"]],
};

/** The step that was tapped. Otherwise the next one is shown. */
let picked = "";

export function commissioningScreen() {
  const progress = load("/commissioning"); // Meanwhile too, so that it is fresh afterwards.
  if (state.calibration) {
    picked = "";
    return routineScreen();
  }
  const steps = /** @type {Step[]} */ (progress.data?.steps ?? []);
  const done = steps.filter((step) => step.state === "done").length;
  const count = tr("{done} of {count} steps are done", { done, count: steps.length });
  return screen(
    [
      back("device", "station"),
      heading(tr("Commissioning"), progress.data?.begun && count),
      button(tr("Live signals"), () => go("signals"), { harmless: true }),
    ],
    whenLoaded(progress, checklist),
  );
}

/** @param {Progress} progress */
function checklist({ steps, begun, signed }) {
  const current = steps.find((step) => step.state !== "done") ?? steps[0];
  const finished = signed && !begun;
  if (finished && !picked) return signedCard(signed, current);
  const shown = steps.find((step) => step.id === picked) ?? current;
  // One person signs for the whole list, so the name is asked once.
  const name = steps.findLast((step) => step.by && step.id !== "backup")?.by;
  return h(
    ".commissioning",
    h(
      "ol.stages",
      { "aria-label": tr("Steps") },
      steps.map((step, place) => stage(step, place + 1, step === shown)),
    ),
    stepCard(shown, steps.indexOf(shown) <= steps.indexOf(current), name),
  );
}

/** @param {Step} step @param {number} number @param {boolean} shown */
function stage(step, number, shown) {
  const { sign, words } = LOOKS[step.state];
  const onclick = () => {
    picked = step.id;
    redraw();
  };
  const attributes = {
    type: "button",
    class: step.state,
    "aria-current": shown ? "step" : null,
    "aria-label": joined(`${number} ${step.title}`, words),
    onclick,
  };
  return h("li", h("button", attributes, h("small", number, sign && icon(sign)), step.title));
}

/** @param {Step} step @param {boolean} reached @param {string} [name] */
function stepCard(step, reached, name) {
  const { tone, words } = LOOKS[step.state];
  const visit = ([label, route]) => button(label, () => go(route), { harmless: true });
  const label = step.time ? tr("Do it again") : tr("Begin");
  // A miswired emergency stop cannot be acknowledged, and the early steps are what finds that out.
  const blocked = step.blocked_by_fault && state.bench.step.code === "fault";
  const action = blocked
    ? tile(tr("Acknowledge the fault"), state.bench.step.title, acknowledge)
    : tile(label, "", () => begin(step, name), { look: step.state !== "done" && "primary" });
  return h(
    "section.card.stage-card",
    { "aria-label": tr("Next step") },
    h(
      ".telling",
      { "aria-live": "polite", tabindex: 0 },
      badge(tone, words),
      h("h2", step.title),
      h("p", step.found || step.summary),
      step.time && h("small", joined(moment(step.time), step.by)),
    ),
    reached && [SET_UP[step.id] && h(".actions", SET_UP[step.id].map(visit)), action],
  );
}

/** @param {Step} step @param {string} [name] */
function begin({ id, title, summary }, name) {
  if (id === "backup") return backUp();
  const submit = (values) => send("/calibration/begin", { ...values, routine: id });
  if (name && id !== "sign") return submit({ by: name });
  return signedForm({ title, detail: summary, fields: [nameField()], action: tr("Begin"), submit });
}

/** @param {NonNullable<Progress["signed"]>} signed @param {Step} first */
function signedCard({ by, time, summary }, first) {
  const save = () => deliver({ format: "commissioning" });
  return h(
    "section.card.routine",
    { "aria-label": tr("Next step") },
    h(
      ".telling",
      badge("accepted", tr("Signed")),
      h("h2", tr("The device is commissioned")),
      h("p", summary),
      h("small", joined(moment(time), by)),
    ),
    h(
      ".choices",
      tile(tr("Commission again"), tr("After rebuilding or rewiring"), () => begin(first)),
      tile(tr("Save the record"), tr("PDF, for the assessor's file"), save, {
        look: "primary",
        sign: "save",
        harmless: true,
      }),
    ),
  );
}
