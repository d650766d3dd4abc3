// Showing the letters, the best guess, Turbo's lists and the learned words.

import { fromPcm, play } from "./audio.js";
import { $, ask, element, percent, request, setShare } from "./page.js";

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
  $("#turbo").hidden = Boolean(word) && !word.iterations.length;
  if (!word) return;
  $("#spelling").textContent = word.written;
  $("#sound").hidden = $("#hear").hidden = !word.phones;
  $("#result h3").hidden = !word.alternatives.length;
  $("#ipa").textContent = `/${word.ipa}/`;
  $("#phones").textContent = word.phones;
  $("#confidence").textContent = percent(word.confidence);
  setShare($("#confidence-bar"), word.confidence);
  $("#alternatives").replaceChildren(...word.alternatives.slice(0, 3).map(entry));
}

export const sayWord = () => say(shown.phones);

async function say(phones) {
  const response = await ask("say", { phones });
  await play(fromPcm(await response.arrayBuffer()));
}

/** List the learned words. `onClick(button, work)` wires a button, and `retake` gets a word. */
export async function listWords(onClick, retake) {
  const { words } = await (await request("api/words")).json();
  const item = ({ written, phones, ipa }) => {
    const hear = element("button", { ariaLabel: `Hear ${written}` }, "Hear");
    const again = element("button", { ariaLabel: `Say ${written} again` }, "Say again");
    onClick(hear, () => say(phones));
    onClick(again, () => retake(written));
    const name = element("span", {}, element("strong", {}, written), ` /${ipa}/`);
    return element("li", { className: "row" }, name, hear, again);
  };
  $("#words ol").replaceChildren(...words.map(item));
  $("#words").hidden = !words.length;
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
