// The tabs that are a form and its answer.

import { $, ask, element, percent, reporting, request, table } from "./page.js";

const answer = (text, lang) => element("p", { className: "answer", lang }, text);

/** `work` turns the form's fields into the output's elements. It first runs when the tab opens. */
export function setUpForm(panel, work) {
  const form = $("form", panel);
  const output = $(".output", panel);
  let latest = 0;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const own = ++latest;
    output.ariaBusy = "true";
    output.replaceChildren(element("p", { className: "note" }, "Working…"));
    reporting(panel, async () => {
      let parts = [];
      try {
        parts = await work(Object.fromEntries(new FormData(form)));
      } finally {
        if (own === latest) {
          output.replaceChildren(...parts);
          output.ariaBusy = "false";
        }
      }
    });
  });
  panel.addEventListener("enter", () => form.requestSubmit(), { once: true });
}

async function normalize(fields) {
  const { text, tokens } = await (await ask("normalize", fields)).json();
  const rows = tokens
    .filter(({ written, spoken }) => written !== spoken)
    .map(({ written, spoken, kind }) => [written, spoken, kind]);
  return [answer(text, fields.lang), rows.length ? table(["Written", "Spoken", "Kind"], rows) : ""];
}

async function stress(fields) {
  const { text, words } = await (await ask("stress", fields)).json();
  const rows = words
    .map(({ written, readings }) => [written, readings.filter((each) => each.probability >= 0.05)])
    .filter(([, readings]) => readings.length > 1)
    .map(([written, readings]) =>
      [written, readings.map((each) => `${each.marked} ${percent(each.probability)}`).join(", ")].map(
        (cell) => element("span", { lang: fields.lang }, cell),
      ),
    );
  return [answer(text, fields.lang), rows.length ? table(["Word", "Readings"], rows) : ""];
}

async function segment(fields) {
  const { words } = await (await ask("segment", fields)).json();
  const tiles = (groups) => groups.flatMap((group) => [element("span", {}, group), " "]);
  return words.map((groups) => element("p", { className: "tiles" }, ...tiles(groups)));
}

async function classify({ text }) {
  const box = $("#classify [name=examples]");
  box.value ||= await (await request("requests.csv")).text();
  // Commas, because the Tab key leaves a text box.
  const examples = box.value.replace(/^([^,\n]*), */gm, "$1\t");
  const { label, confidence } = await (await ask("classify", { text, examples })).json();
  const sureness = percent(confidence);
  return [answer(label ? `${label}, with confidence ${sureness}` : `No label: the likeliest has only ${sureness}`, "en")];
}

export function setUpTextHooks() {
  for (const work of [normalize, stress, segment, classify]) setUpForm($(`#${work.name}`), work);
  const { text, lang } = $("#stress form").elements;
  let example = text.value;
  lang.addEventListener("change", () => {
    if (text.value !== example) return;
    example = text.value = lang.selectedOptions[0].dataset.example ?? text.defaultValue;
  });
}
