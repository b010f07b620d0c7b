// Plays the samples that the emulator's worker sends, with a short queue between.

declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

/** Seconds of sound that are gathered before any is played, and that are too many to keep. */
const LEAST_QUEUED = 0.05;
const MOST_QUEUED = 0.15;

class Speaker extends AudioWorkletProcessor {
  private readonly queue: Float32Array[] = [];
  private queued = 0;
  private isPlaying = false;
  private last = 0;

  constructor() {
    super();
    // Each new worker brings a new port.
    this.port.onmessage = ({ data: port }: MessageEvent<MessagePort>) => {
      port.onmessage = ({ data }: MessageEvent<Float32Array>) => this.add(data);
    };
  }

  process(_: unknown, outputs: Float32Array[][]): boolean {
    const output = outputs[0]?.[0] ?? new Float32Array();
    let filled = 0;
    for (let block; this.isPlaying && filled < output.length && (block = this.queue.shift());) {
      const part = block.subarray(0, output.length - filled);
      output.set(part, filled);
      filled += part.length;
      this.queued -= part.length;
      if (part.length < block.length) this.queue.unshift(block.subarray(part.length));
    }
    this.isPlaying &&= filled === output.length;
    // A level that is let down gently makes no click.
    this.last = output[filled - 1] ?? this.last;
    for (; filled < output.length; filled++) output[filled] = this.last *= 0.99;
    return true;
  }

  private add(samples: Float32Array): void {
    this.queue.push(samples);
    this.queued += samples.length;
    while (this.queued > MOST_QUEUED * sampleRate) this.queued -= this.queue.shift()?.length ?? 0;
    this.isPlaying ||= this.queued >= LEAST_QUEUED * sampleRate;
  }
}

registerProcessor("speaker", Speaker);
export {};
