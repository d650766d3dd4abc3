// The first tab: a dialogue with the server, fed by the microphone or by recordings.

import { RATE, decode, openMicrophone, peak, play, stopPlaying, toPcm } from "./audio.js";
import { $, $$, UNREACHABLE, onFile, reporting, request, sentence, setShare } from "./page.js";
import { sayWord, showLetters, showWord } from "./word.js";

const CHUNK = RATE / 10;
const CLOSING_QUIET = 2.5 * RATE; // ends a source's last turn
const MICROPHONE_OFF = "The microphone is off.";
const panel = $("#learn");

let socket = null;
let closeMicrophone = null;
let source = 0; // counts up, so that a source that was replaced can tell

const setStatus = (text) => ($("#status").textContent = text);

async function connect() {
  if (socket) return;
  const own = (socket = new WebSocket(`ws://${location.host}/dialogue`));
  showWord(null);
  $("#cancel").hidden = false;
  await new Promise((resolve) => {
    own.onopen = resolve;
    own.onmessage = ({ data }) => socket === own && handle(JSON.parse(data));
    own.onclose = () => resolve(socket === own && fail(UNREACHABLE));
  });
}

function handle(event) {
  switch (event.event) {
    case "prompt":
      $("#prompt").textContent = event.text;
      if (event.expects === "word") showWord(null);
      if (event.expects === "spelling") showLetters("");
      return expect(event.expects);
    case "letters":
      return showLetters(event.letters);
    case "answered":
      return setStatus(event.text ? `You said “${event.text}”.` : "");
    case "proposed":
      return showWord(event);
    case "learned":
      end();
      $("#result-title").textContent = "Learned";
      setStatus(event.lexicon ? `Stored in ${event.lexicon}.` : "Not stored: --lexicon DB keeps words.");
      return sayWord().catch(() => {}); // the button says what is missing
    case "abandoned":
      return end();
    case "error":
      return fail(event.error);
  }
}

function expect(turn) {
  const isFor = (part) => part.dataset.expects.split(" ").includes(turn);
  for (const step of $$("#steps li")) step.ariaCurrent = isFor(step) ? "step" : null;
  const rows = $$("#answers .row");
  keepingFocus(() => {
    for (const row of rows) row.hidden = !isFor(row);
    $("#answers").hidden = !rows.some(isFor);
  });
  $("#listen").classList.toggle("primary", $("#answers").hidden);
}

/** If `change` hides the control that has the focus, the focus goes to the nearest one. */
function keepingFocus(change) {
  const focused = document.activeElement;
  change();
  if (focused.closest("[hidden]")) ($("#answers .row:not([hidden]) button") ?? $("#listen")).focus();
}

function end() {
  stopSource();
  socket?.close();
  socket = null;
  expect(null);
  keepingFocus(() => ($("#cancel").hidden = true));
}

function fail(message) {
  end();
  $("#prompt").textContent = "That stopped early.";
  $(".error", panel).textContent = sentence(message);
}

function stopSource() {
  closeMicrophone?.();
  closeMicrophone = null;
  stopPlaying();
  setShare($("#level"), 0);
  setStatus(MICROPHONE_OFF);
  $("#listen").textContent = "Use the microphone";
  return ++source;
}

function send(message) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(message);
}

function sendAudio(samples, rate) {
  const message = new Int16Array(2 + samples.length);
  new DataView(message.buffer).setUint32(0, rate, true);
  message.set(toPcm(samples), 2);
  send(message);
  setShare($("#level"), Math.max(0, 1 + Math.log10(peak(samples)) / 3));
}

async function toggleMicrophone() {
  const wasOpen = closeMicrophone;
  const own = stopSource();
  if (wasOpen) return sendAudio(new Float32Array(CLOSING_QUIET), RATE);
  const close = await openMicrophone(sendAudio, () => {
    stopSource();
    $(".error", panel).textContent = "The microphone went away. Plug it in and use it again.";
  });
  if (own !== source) return close();
  closeMicrophone = close;
  $("#listen").textContent = "Stop the microphone";
  setStatus("Listening. Pause for two seconds after the last letter.");
  await connect();
}

/** A recording is the next turn or turns. Aloud, it goes at its own pace. */
async function feedRecording(file, { aloud }) {
  const own = stopSource();
  const speech = await decode(file);
  if (own === source) await connect();
  if (own !== source) return;
  const samples = new Float32Array(speech.length + CLOSING_QUIET);
  samples.set(speech);
  setStatus(aloud ? "Playing a synthetic voice." : `Sent ${file.name}.`);
  if (aloud) play(speech);
  const began = performance.now();
  for (let start = 0; start < samples.length && own === source; start += CHUNK) {
    sendAudio(samples.subarray(start, start + CHUNK), RATE);
    const due = began + (1000 * (start + CHUNK)) / RATE - performance.now();
    if (aloud && start < speech.length) await new Promise((resolve) => setTimeout(resolve, due));
  }
  if (aloud && own === source) setStatus(MICROPHONE_OFF);
}

async function playSample() {
  end();
  await feedRecording(await (await request("word.mp3")).blob(), { aloud: true });
}

function answerByKey(event) {
  const isTyping = event.target.matches("input, textarea, select");
  if (panel.hidden || isTyping || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  $$("#answers .row:not([hidden]) button")
    .find((button) => button.getAttribute("aria-keyshortcuts") === event.key.toUpperCase())
    ?.click();
}

export function setUpLearning() {
  const onClick = (button, work) => button.addEventListener("click", () => reporting(panel, work));
  onClick($("#listen"), toggleMicrophone);
  onClick($("#sample"), playSample);
  onClick($("#hear"), sayWord);
  onClick($("#cancel"), () => {
    end();
    $("#prompt").textContent = "Okay, cancelled.";
  });
  for (const button of $$("[data-answer]")) onClick(button, () => send(button.dataset.answer));
  onFile($("#upload"), $("#file"), (file) => reporting(panel, () => feedRecording(file, { aloud: false })));
  $("#correction").addEventListener("submit", (event) => {
    event.preventDefault();
    send(event.target.elements.text.value);
    event.target.reset();
  });
  document.addEventListener("keydown", answerByKey);
  // A microphone must not stay open behind another tab, where nothing shows it.
  panel.addEventListener("leave", stopSource);
  expect(null);
}
