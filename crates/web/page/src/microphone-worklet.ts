// Hands the input's samples to the emulator's worker, untouched.

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

/** Samples in a message: about 20 ms. */
const BLOCK = 1024;

class Microphone extends AudioWorkletProcessor {
  private line: MessagePort | undefined;
  private block = new Float32Array(BLOCK);
  private filled = 0;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<MessagePort>) => (this.line = data);
  }

  process(inputs: Float32Array[][]): boolean {
    for (const sample of inputs[0]?.[0] ?? []) {
      this.block[this.filled++] = sample;
      if (this.filled < BLOCK) continue;
      this.line?.postMessage(this.block, [this.block.buffer]);
      [this.block, this.filled] = [new Float32Array(BLOCK), 0];
    }
    return true;
  }
}

registerProcessor("microphone", Microphone);
export {};
