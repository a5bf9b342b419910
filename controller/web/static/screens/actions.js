// What each button of a step does. The station says which buttons there are.

import { send } from "../api.js";
import { confirm, form, menu } from "../kit/sheet.js";
import { tr, trPlural } from "../kit/words.js";
import { go, state } from "../state.js";
import { editField } from "./details.js";
import { change, nameField, reasonField, signedForm } from "./names.js";

const ACTIONS = {
  start: () => send("/start"),
  acknowledge,
  commission: () => go("commissioning"),
  begin_routine: ({ routine }) => beginRoutine(routine),
  edit: (_, sample) => editField(sample, "name"),
  shelve: (_, sample) => send(`/samples/${sample.id}/shelve`),
  accept_trial: ({ trial, blows }, sample) => send(trialPath(sample, trial, "accept"), { blows }),
  correct_count: ({ trial, blows }, sample) => correctCount(sample, trial, blows),
  reject_trial: ({ trial }, sample) => rejectTrial(sample, trial),
  declare_nonplastic: ({ limit, declared }, sample) =>
    change(`/samples/${sample.id}/nonplastic`, { limit, declared }),
  ask: ({ purpose }) => send("/weighing/ask", { purpose }),
};

export const trialPath = (sample, trial, verb) => `/samples/${sample.id}/trials/${trial}/${verb}`;

export function perform(action, sample) {
  const act = () =>
    action.path ? change(action.path, action.body ?? {}) : ACTIONS[action.do](action, sample);
  return action.confirm ? confirm(action.label, action.confirm, tr("Yes, declare it"), act) : act();
}

export function showMore({ more }, sample) {
  menu(
    tr("More"),
    more.map((action) => ({
      label: action.label,
      choose: () => perform(action, sample),
      moves: action.do === "start" || action.moves_cam,
    })),
  );
}

export const beginSample = async (id) => (await send(`/samples/${id}/begin`), go("bench"));

export const resumeSample = (id) =>
  change(`/samples/${id}/resume`, { owing: true }, { then: () => go("bench") });

export function acknowledge() {
  signedForm({
    title: tr("Acknowledge the fault"),
    detail: tr("Put its cause right first. The cam will not move."),
    fields: [nameField()],
    action: tr("Acknowledge"),
    submit: (values) => send("/acknowledge", values),
  });
}

export function beginRoutine(routine) {
  const { title, summary } = state.about.routines.find((each) => each.id === routine);
  signedForm({
    title,
    detail: summary,
    fields: [nameField()],
    action: tr("Begin"),
    submit: ({ by }) => send("/calibration/begin", { routine, by }),
  });
}

export function correctCount(sample, trial, blows) {
  const count = (text) => (/^\s*\d{1,4}\s*$/.test(text) ? Number(text) : 0);
  signedForm({
    title: tr("Correct the count of trial {trial}", { trial }),
    detail: trPlural("It is now {count} blow.", "It is now {count} blows.", blows),
    fields: [
      { id: "blows", label: tr("Blows"), number: true },
      reasonField("stop_late", "misread"),
      nameField(),
    ],
    submit: (values) =>
      send(trialPath(sample, trial, "correct"), { ...values, blows: count(values.blows) }),
  });
}

export function rejectTrial(sample, trial) {
  const reject = (values) => change(trialPath(sample, trial, "reject"), values);
  return form({
    title: tr("Reject trial {trial}", { trial }),
    detail: tr("It stays on the record, and does not count."),
    fields: [
      reasonField("air_bubble", "pat_slid", "groove_torn", "stopped_early", "missed_closure"),
    ],
    action: tr("Reject"),
    submit: reject,
  });
}
