// Showing the letters, the best guess and Turbo's lists.

import { fromPcm, play } from "./audio.js";
import { $, ask, element, percent, setShare } from "./page.js";

let shown;

export function showLetters(letters) {
  const tiles = $("#letters");
  const wanted = [...letters.toUpperCase().replaceAll(" ", "␣")];
  // Tiles that stay are left alone, so that only new ones move.
  while (tiles.children.length > wanted.length) tiles.lastChild.remove();
  wanted.forEach((letter, place) => {
    (tiles.children[place] ?? tiles.appendChild(element("span", {}))).textContent = letter;
  });
  tiles.setAttribute("aria-label", letters ? `Letters heard: ${wanted.join(" ")}` : "No letters yet");
}

/** Show a `proposed` event, or with none, empty the cards. */
export function showWord(word) {
  shown = word;
  showLetters(word?.spelling ?? "");
  $("#result-title").textContent = "Best guess";
  $("#result .empty").hidden = Boolean(word);
  $("#result .filled").hidden = !word;
  $("#iterations").replaceChildren(...(word?.iterations ?? []).map(iteration));
  if (!word) return;
  $("#spelling").textContent = word.spelling;
  $("#ipa").textContent = `/${word.ipa}/`;
  $("#phones").textContent = word.phones;
  $("#confidence").textContent = percent(word.confidence);
  setShare($("#confidence-bar"), word.confidence);
  $("#alternatives").replaceChildren(...word.alternatives.slice(0, 3).map(entry));
}

export async function sayWord() {
  const response = await ask("say", { phones: shown.phones });
  await play(fromPcm(await response.arrayBuffer()));
}

function iteration({ spellings, pronunciations }, number) {
  const list = (title, entries, ifEmpty) => [
    element("h4", {}, title),
    entries.length
      ? element("ol", { className: "ranked" }, ...entries.map(entry))
      : element("p", { className: "note" }, ifEmpty),
  ];
  return element(
    "div",
    {},
    element("h3", {}, number ? `Iteration ${number}` : "Each on its own"),
    ...list("Spellings", spellings, "No letters were heard."),
    ...list("Pronunciations", pronunciations, "The word was not said."),
  );
}

function entry({ text, share }) {
  const isChosen = text === shown.spelling || text === shown.phones.replace(/\d/g, "");
  const cells = [text, percent(share)].map((cell) => element("span", {}, cell));
  const item = element("li", { className: isChosen ? "chosen" : "" }, ...cells);
  setShare(item, share);
  return item;
}
