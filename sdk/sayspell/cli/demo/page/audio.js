// The microphone, recordings and playback. Samples are Float32Arrays, at RATE unless one is given.

export const RATE = 16000;
const LONGEST_SECONDS = 180;
const MOST_BYTES = 100e6;
const MICROPHONE_ERRORS = {
  NotAllowedError: "the microphone is blocked; allow it in the address bar",
  NotFoundError: "no microphone was found; plug one in",
  NotReadableError: "the microphone cannot be opened; close other programs that record",
};

let shared, playing;

function context() {
  shared ??= new AudioContext();
  shared.resume();
  return shared;
}

/** Call `onSamples(samples, rate)` until the function that this gives is called. */
export async function openMicrophone(onSamples, onLost) {
  // Noise suppression blurs the consonants that tell letters apart.
  const audio = { channelCount: 1, echoCancellation: true, noiseSuppression: false };
  await context().audioWorklet.addModule("capture.js");
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
    const cause = MICROPHONE_ERRORS[error.name] ?? `the microphone failed (${error.message})`;
    throw new Error(`${cause}, or try the sample or a recording`);
  });
  const source = context().createMediaStreamSource(stream);
  const capture = new AudioWorkletNode(context(), "capture", { numberOfOutputs: 0 });
  // What the page plays is not an answer.
  capture.port.onmessage = ({ data }) => onSamples(playing ? data.fill(0) : data, shared.sampleRate);
  source.connect(capture);
  const [track] = stream.getAudioTracks();
  track.addEventListener("ended", onLost);
  return () => {
    capture.port.onmessage = null;
    capture.port.postMessage("stop");
    source.disconnect();
    track.stop();
  };
}

/** The samples of a file in any format that the browser plays. */
export async function decode(file) {
  if (file.size > MOST_BYTES) throw new Error(`a recording may be at most ${MOST_BYTES / 1e6} MB`);
  const decoder = new OfflineAudioContext(1, 1, RATE);
  const sound = await decoder.decodeAudioData(await file.arrayBuffer()).catch(() => {
    throw new Error(`the file ${file.name} is not audio that this browser can read; try WAV or MP3`);
  });
  if (sound.duration > LONGEST_SECONDS) {
    throw new Error(`the recording lasts ${Math.ceil(sound.duration)} s; the limit is ${LONGEST_SECONDS} s`);
  }
  const channels = Array.from({ length: sound.numberOfChannels }, (_, n) => sound.getChannelData(n));
  const power = (samples) => samples.reduce((sum, sample) => sum + sample * sample, 0);
  return channels.reduce((best, other) => (power(other) > power(best) ? other : best));
}

/** Play samples in place of whatever is playing. The promise is kept when they end. */
export function play(samples) {
  stopPlaying();
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: RATE });
  buffer.copyToChannel(samples, 0);
  const source = (playing = new AudioBufferSourceNode(context(), { buffer }));
  source.connect(context().destination);
  source.start();
  return new Promise((resolve) => {
    source.onended = () => {
      if (playing === source) playing = null;
      resolve();
    };
  });
}

export function stopPlaying() {
  playing?.stop();
  playing = null;
}

export const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

export const toPcm = (samples) =>
  Int16Array.from(samples, (sample) => Math.max(-1, Math.min(1, sample)) * 32767);

export const fromPcm = (bytes) => Float32Array.from(new Int16Array(bytes), (value) => value / 32768);
