// An audio worklet that posts the microphone's samples, about 20 times a second, until it gets a message.

class Capture extends AudioWorkletProcessor {
  samples = [];
  isOpen = true;

  constructor() {
    super();
    this.port.onmessage = () => (this.isOpen = false);
  }

  process([[channel]]) {
    this.samples.push(...(channel ?? []));
    if (this.samples.length >= sampleRate / 20) {
      this.port.postMessage(Float32Array.from(this.samples.splice(0)));
    }
    return this.isOpen;
  }
}

registerProcessor("capture", Capture);
