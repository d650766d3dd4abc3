// The first tab: a dialogue with the server, fed by the microphone or by recordings.

import { RATE, decode, openMicrophone, peak, play, stopPlaying, toPcm } from "./audio.js";
import { $, $$, UNREACHABLE, element, onFile, reporting, request, sentence, setShare } from "./page.js";
import { listWords, sayWord, showLetters, showWord } from "./word.js";

const CHUNK = RATE / 10;
const CLOSING_QUIET = 2.5 * RATE; // ends a source's last turn
const MICROPHONE_OFF = "The microphone is off.";
const HINTS = {
  word: "Say it, or type it",
  spelling: "Spell it aloud, or type it",
  confirmation: "Or type: the third letter is M",
  letter: "Or type the letter or digit",
  sound: "Or type: no, it's KWEE-va",
};
const panel = $("#learn");

let socket = null;
let closeMicrophone = null;
let source = 0; // counts up, so that a source that was replaced can tell

const setStatus = (text) => ($("#status").textContent = text);
const onClick = (button, work) => button.addEventListener("click", () => reporting(panel, work));
const updateWords = () => listWords(onClick, retake).catch(() => {});

/** Open a dialogue about the chosen kind of value, unless `query` asks for another. */
async function connect(query = { kind: $("#kind").value, pattern: $("#pattern").value }) {
  if (socket) return;
  const own = (socket = new WebSocket(`ws://${location.host}/dialogue?${new URLSearchParams(query)}`));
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
      $("#prompt").textContent = event.respelled ?? event.text;
      if (event.expects === "spelling") showLetters("");
      if (event.expects === "sound") sayWord().catch(() => {});
      return expect(event.expects);
    case "letters":
      return showLetters(event.letters);
    case "answered":
      if (event.label === "restart") showWord(null);
      return setStatus(event.text ? `You said “${event.text}”.` : "");
    case "proposed":
      return showWord(event);
    case "learned":
      end();
      $("#result-title").textContent = event.phones ? "Learned" : "Taken";
      if (!event.phones) return setStatus("Addresses, numbers and codes are never stored.");
      updateWords();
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
    $("#answers").hidden = !turn;
    $("#type").hidden = Boolean(turn);
  });
  $("#typed input").placeholder = HINTS[turn] ?? "";
  $("#listen").classList.toggle("primary", !rows.some(isFor));
}

/** If `change` hides the control that has the focus, the focus goes to the nearest one. */
function keepingFocus(change) {
  const focused = document.activeElement;
  change();
  const next = $("#answers .row:not([hidden]) button") ?? $("#answers:not([hidden]) input");
  if (focused.closest("[hidden]")) (next ?? $("#listen")).focus();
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

async function retake(word) {
  end();
  await connect({ word });
  $("#conversation").scrollIntoView({ block: "nearest" });
  await toggleMicrophone();
}

function chooseKind() {
  end();
  showWord(null);
  const [kind] = $("#kind").selectedOptions;
  const isAnyWord = !kind.value && !$("#pattern").value;
  $("#steps li").hidden = !isAnyWord && kind.dataset.said !== "true";
  const noun = kind.value ? kind.text : "code";
  $("#prompt").textContent = isAnyWord ? "Teach me a word, such as your surname." : `Give me your ${noun}.`;
  $(".error", panel).textContent = "";
}

async function listKinds() {
  const { kinds } = await (await request("api/kinds")).json();
  for (const { name, noun, is_said } of kinds) {
    $("#kind").appendChild(element("option", { value: name }, noun)).dataset.said = is_said;
  }
}

async function playSample() {
  $("#kind").value = $("#pattern").value = "";
  chooseKind();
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
  onClick($("#listen"), toggleMicrophone);
  onClick($("#sample"), playSample);
  onClick($("#hear"), sayWord);
  onClick($("#type"), () => connect());
  // Not on "change": that comes with the click on a button, and would move it from the pointer.
  $("#wanted").addEventListener("input", chooseKind);
  onClick($("#cancel"), () => {
    end();
    $("#prompt").textContent = "Okay, cancelled.";
  });
  for (const button of $$("[data-answer]")) onClick(button, () => send(button.dataset.answer));
  onFile($("#upload"), $("#file"), (file) => reporting(panel, () => feedRecording(file, { aloud: false })));
  $("#typed").addEventListener("submit", (event) => {
    event.preventDefault();
    send(event.target.elements.text.value);
    event.target.reset();
  });
  document.addEventListener("keydown", answerByKey);
  // A microphone must not stay open behind another tab, where nothing shows it.
  panel.addEventListener("leave", stopSource);
  expect(null);
  reporting(panel, listKinds);
  updateWords();
}
