// Every field that a report carries: for a new sample, or one on record.

import { get, load, Refusal, send } from "../api.js";
import { h } from "../kit/dom.js";
import { capital, day } from "../kit/format.js";
import { back, button, heading, screen, scroller, tile, whenLoaded } from "../kit/parts.js";
import { form, menu } from "../kit/sheet.js";
import { conventions, decimal, tr } from "../kit/words.js";
import { go, redraw, state } from "../state.js";
import { change } from "./names.js";

const standardOf = (values) => state.about.standards.find((each) => each.id === values.standard);

const METRES_PER_FOOT = 0.3048;

const unitOf = ({ unit }) => (unit === "m" && state.about.settings.units === "us" ? "ft" : unit);

function typedAs(field, value) {
  if (field.kind !== "number") return value;
  if (typeof value !== "number") return value?.replace(/ ft$/, ""); // A draft keeps what was typed.
  return decimal(unitOf(field) === "ft" ? Number((value / METRES_PER_FOOT).toFixed(2)) : value);
}

export const choiceLabel = (id, choice) =>
  capital(state.about.fields.find((field) => field.id === id).choice_labels[choice] ?? choice);

export function newSampleScreen() {
  // Fetched once a visit, and then filled in as the draft.
  const suggested = load("/samples/suggestions", "once");
  const draft = suggested.data?.fields;
  const begin = async () => (await send("/samples", { fields: draft, owing: true }), go("bench"));
  const save = (changes) => {
    Object.assign(draft, changes);
    const { methods } = standardOf(draft);
    if (!methods.includes(draft.method)) draft.method = methods[0];
    redraw();
  };
  return screen(
    [
      back("bench"),
      heading(tr("New sample"), tr("Any of this can be filled in later.")),
      button(tr("Begin the test"), begin, { look: "primary", disabled: !draft }),
    ],
    scroller(whenLoaded(suggested, () => tiles(draft, (field) => edit(field, draft, save)))),
  );
}

export const detailTiles = (sample) => tiles(sample.fields, (field) => editField(sample, field.id));

export function editField(sample, id) {
  const save = (fields) => change(`/samples/${sample.id}`, { fields }, { method: "PATCH" });
  return edit(
    state.about.fields.find((field) => field.id === id),
    sample.fields,
    save,
  );
}

function tiles(values, choose) {
  const { fields } = state.about;
  const field = (each) => {
    const text = spoken(each, values);
    return tile(each.label, text || "–", () => choose(each), {
      look: text ? "field" : "field blank",
      "data-field": each.id,
    });
  };
  return [...new Set(fields.map((each) => each.group))].map((group, place) => [
    place > 0 && h("h2.group", group),
    h(".tiles.three", fields.filter((each) => each.group === group).map(field)),
  ]);
}

function spoken(field, values) {
  const { id, kind } = field;
  const value = values[id];
  if (id === "standard") return standardOf(values)?.name ?? value;
  if (kind === "flag") return value ? tr("Yes") : tr("No");
  if (value == null || value === "") return "";
  if (kind === "date") return day(`${value}T12:00`);
  return kind === "choice"
    ? choiceLabel(id, value)
    : `${typedAs(field, value)} ${unitOf(field)}`.trim();
}

async function edit(field, values, save) {
  const { id, label, kind } = field;
  if (kind === "date") return editDate(field, values[id], save);
  if (kind === "choice" || kind === "flag") {
    const item = ([value, name]) => ({
      label: name,
      sign: value === values[id] ? "done" : "open",
      choose: () => save({ [id]: value }),
    });
    return menu(label, choices(field, values).map(item));
  }
  const [unit, number] = [unitOf(field), kind === "number"];
  const { recent } = await get("/samples/suggestions");
  const offers = number ? [] : recent?.[id];
  const value = typedAs(field, values[id]);
  // The station takes a bare number for metres.
  const stated = (text) => (unit === "ft" && /\d\s*$/.test(text) ? `${text} ft` : text);
  return form({
    title: label,
    fields: [{ id, label, unit, value, number, offers, kind: keysFor(field), optional: true }],
    quick: true,
    submit: (typed) => typed[id] !== value && save({ [id]: stated(typed[id]) }),
  });
}

function keysFor({ id, kind }) {
  if (kind === "lines") return "sentence";
  return /^(name|boring)$|_(id|ref|type)$/.test(id) ? "code" : "name";
}

function editDate({ id, label }, value, save) {
  const [year, month, date] = (value || `${new Date().getFullYear()}--`).split("-");
  const parts = { Y: [tr("Year"), year], m: [tr("Month"), month], d: [tr("Day"), date] };
  const fields = conventions.date_format
    .match(/[Ymd]/g)
    .map((part) => ({
      id: part,
      label: parts[part][0],
      value: parts[part][1],
      number: true,
      optional: true,
    }));
  form({ title: label, fields, submit: (typed) => save({ [id]: isoDate(typed) }) });
}

function isoDate({ Y, m, d }) {
  if (!m && !d) return "";
  const text = `${Y}-${m.padStart(2, "0")}-${d.padStart(2, "0")}`;
  if (new Date(text).toJSON()?.slice(0, 10) === text) return text;
  throw new Refusal("bad_date", tr("There is no such date or time. Check each part."));
}

function choices({ id, kind, choices: all }, values) {
  const named = (names) => names.map((name) => [name, choiceLabel(id, name)]);
  if (kind === "flag")
    return [
      [true, tr("Yes")],
      [false, tr("No")],
    ];
  if (id === "standard") return state.about.standards.map((each) => [each.id, each.name]);
  if (id === "method") return named(standardOf(values)?.methods ?? all);
  return [...named(all), ["", tr("Not stated")]];
}
