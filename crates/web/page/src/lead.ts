// A real lead: the microphone's input as the tape, and saves to the headphone socket.

import { keepAwake, setAudioSession } from "./device.js";
import { element, onClick, part } from "./dom.js";
import type { Emulator } from "./emulator.js";
import { tell } from "./notices.js";
import { addWorklet } from "./parts.js";
import type { Motion, State } from "./protocol.js";

/** Each of these takes a tape for noise, and spoils it. */
const UNTOUCHED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
const CAUSES: Record<string, string> = {
  NotAllowedError: "the browser was not allowed to use the microphone",
  NotFoundError: "there is no sound input",
  NotReadableError: "the sound input is busy",
  TypeError: "it needs an https address",
};

export class Lead {
  private input: { stream: MediaStream; sound: AudioContext } | undefined;
  private output: { sound: AudioContext; freeAt: number } | undefined;
  /** The saves that are sounding, or are waiting for their turn. */
  private readonly playing = new Set<AudioBufferSourceNode>();
  private shown = { lineIn: false, lineOut: false };

  constructor(private readonly emulator: Emulator) {
    onClick("line-in", () => {
      if (this.input) return emulator.order({ do: "closeLineIn" });
      this.open().catch((fault: unknown) => {
        this.closeInput();
        const cause = fault instanceof Error ? CAUSES[fault.name] : undefined;
        tell(`The line in is not open: ${cause ?? String(fault)}.`, true);
      });
    });
    onClick("line-out-switch", () => {
      if (!this.shown.lineOut) this.output ??= { sound: new AudioContext(), freeAt: 0 };
      emulator.order({ do: "lineOut", with: !this.shown.lineOut });
    });
  }

  /** Leaving the page would end a recording. */
  get isListening(): boolean {
    return this.input !== undefined;
  }

  showState({ lineIn, lineOut }: State): void {
    if (this.shown.lineIn && lineIn === null) this.closeInput();
    if (this.shown.lineOut && !lineOut) {
      void this.output?.sound.close();
      this.output = undefined;
      this.playing.clear();
    }
    this.shown = { lineIn: lineIn !== null, lineOut };
    keepAwake("line", this.shown.lineIn || lineOut);
    part("line-in").ariaPressed = String(this.shown.lineIn);
    part("line-out-switch").ariaPressed = String(lineOut);
    part("line-state").hidden = lineIn === null;
    part("line-device").textContent = lineIn;
  }

  showMotion({ level }: Motion): void {
    element("line-level", HTMLMeterElement).value = level?.[0] ?? 0;
    part("line-word").textContent = level?.[1] ?? "";
  }

  /** Plays a save, after any that is still playing. */
  play(samples: Float32Array<ArrayBuffer>, sampleRate: number): void {
    if (!this.output) return;
    const { sound, freeAt } = this.output;
    const buffer = new AudioBuffer({ length: samples.length, sampleRate });
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(sound, { buffer });
    const start = Math.max(freeAt, sound.currentTime);
    source.connect(sound.destination);
    source.start(start);
    this.playing.add(source);
    source.onended = () => this.playing.delete(source);
    this.output.freeAt = start + buffer.duration;
  }

  /** Leaves the headphone socket to another sound. */
  silence(): void {
    if (!this.output || this.playing.size === 0) return;
    for (const source of this.playing) source.stop();
    this.playing.clear();
    this.output.freeAt = 0;
    tell("The save on Line out was cut off, so that this plays alone. It is in Your files.", true);
  }

  private async open(): Promise<void> {
    setAudioSession("play-and-record");
    const stream = await navigator.mediaDevices.getUserMedia({ audio: UNTOUCHED });
    // A second click may have opened one while the browser was asking for this.
    if (this.input) {
      stream.getTracks().forEach((track) => track.stop());
      return;
    }
    const sound = new AudioContext({ latencyHint: "playback" });
    this.input = { stream, sound };
    await addWorklet(sound, "microphone-worklet.js");
    // Mixed into one, two channels in opposite phase would cancel out.
    const stereo = { numberOfOutputs: 0, channelCount: 2, channelCountMode: "explicit" } as const;
    const microphone = new AudioWorkletNode(sound, "microphone", stereo);
    sound.createMediaStreamSource(stream).connect(microphone);
    const [track] = stream.getAudioTracks();
    track?.addEventListener("ended", () => {
      tell("The sound input has gone.", true);
      this.emulator.order({ do: "closeLineIn" });
    });
    const line = { device: track?.label ?? "Microphone", rate: sound.sampleRate };
    this.emulator.listen(line, microphone.port);
  }

  private closeInput(): void {
    this.emulator.stopListening();
    this.input?.stream.getTracks().forEach((track) => track.stop());
    void this.input?.sound.close();
    this.input = undefined;
    setAudioSession("playback");
  }
}
