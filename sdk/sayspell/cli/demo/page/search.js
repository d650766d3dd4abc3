// The search tab: a recording, its waveform and the hits in it.

import { RATE, decode, peak, play, stopPlaying, toPcm } from "./audio.js";
import { setUpForm } from "./hooks.js";
import { $, ask, element, onFile, percent, reporting, request, table } from "./page.js";

const MARGIN_SECONDS = 0.3;
const panel = $("#search");

let chosen = null;

async function samples() {
  return (chosen ??= await decode(await (await request("message.mp3")).blob()));
}

async function search({ text }) {
  const sound = await samples();
  draw(sound, []);
  // The server knows a recording that it has indexed before.
  const indexed = await request("api/index", { method: "POST", body: toPcm(sound) });
  const { hits } = await (await ask("search", { text, ...(await indexed.json()) })).json();
  if (sound === chosen) draw(sound, hits);
  if (!hits.length) return [element("p", { className: "answer" }, `“${text}” was not found.`)];
  const rows = hits.map(({ start, end, raw, confidence }) => {
    const from = Math.max(0, start - MARGIN_SECONDS) * RATE;
    const onclick = () => play(sound.slice(from, (end + MARGIN_SECONDS) * RATE));
    const button = element("button", { onclick }, `Play ${start.toFixed(1)} s`);
    return [button, element("strong", {}, percent(confidence)), raw.toFixed(3)];
  });
  return [table(["Hit", "Confidence", "Raw score"], rows)];
}

function draw(sound, hits) {
  const canvas = $("#waveform");
  const pen = canvas.getContext("2d");
  const { width, height } = canvas;
  const [step, loudest] = [6, peak(sound) || 1];
  const sampleAt = (x) => Math.floor((x / width) * sound.length);
  pen.clearRect(0, 0, width, height);
  pen.fillStyle = getComputedStyle(canvas).color;
  for (let x = 0; x < width; x += step) {
    const seconds = sampleAt(x) / RATE;
    const hit = hits.find(({ start, end }) => start <= seconds && seconds <= end);
    const tall = Math.max(2, (height * peak(sound.subarray(sampleAt(x), sampleAt(x + step)))) / loudest);
    pen.globalAlpha = 0.25 + 0.75 * (hit?.confidence ?? 0);
    pen.fillRect(x, (height - tall) / 2, step - 2, tall);
  }
}

async function togglePlaying() {
  const button = $("#play-recording");
  if (button.textContent === "Stop") return stopPlaying();
  const ended = play(await samples());
  button.textContent = "Stop";
  await ended;
  button.textContent = "Play it";
}

async function choose(file) {
  chosen = await decode(file);
  stopPlaying();
  $("#recording-name").textContent = file.name;
  $("form", panel).requestSubmit();
}

export function setUpSearch() {
  setUpForm(panel, search);
  $("#play-recording").addEventListener("click", () => reporting(panel, togglePlaying));
  onFile($("#upload-recording"), $("#recording-file"), (file) => reporting(panel, () => choose(file)));
  panel.addEventListener("leave", stopPlaying);
}
