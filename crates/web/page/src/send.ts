// "Play to a real Oric": a tape as sound at the headphone socket.

import { mark } from "./deck.js";
import { keepAwake } from "./device.js";
import { button, download, element, make, onFiles, part, stem } from "./dom.js";
import { namesOf, runJob, showRemarks } from "./jobs.js";
import type { Outcome, TapeFile } from "./protocol.js";

/** What most telephones play at. The sound survives resampling to any other usual rate. */
const SAMPLE_RATE = 48_000;
/** Winding stops this many seconds before a file, so that none of its leader is lost. */
const RUN_UP = 1;

export class Sender {
  private readonly audio = element("line-out", HTMLAudioElement);
  private readonly encoding = element("encoding", HTMLSelectElement);
  private readonly channel = element("send-channel", HTMLSelectElement);
  private takes: File[] = [];

  /** `silenceOthers` is called whenever the tape starts to sound. */
  constructor(silenceOthers: () => void) {
    onFiles("send-file", (files) => this.prepare(files));
    this.encoding.onchange = this.channel.onchange = () => this.prepare(this.takes);
    this.audio.onplay = () => {
      silenceOthers();
      keepAwake("tape", true);
    };
    this.audio.onpause = this.audio.onemptied = () => keepAwake("tape", false);
  }

  stop(): void {
    this.audio.pause();
  }

  prepare(files: File[], channel = this.channel.value): void {
    const [first] = files;
    if (!first) return;
    this.stop();
    [this.takes, this.channel.value] = [files, channel];
    part("prepared").hidden = true;
    const encoding = this.encoding.value;
    runJob(
      { kind: "render", files, channel, encoding, rate: SAMPLE_RATE },
      "Preparing",
      (outcome) => {
        if (outcome.kind === "rendered") this.show(outcome, `${stem(first.name)}-${encoding}.wav`);
      },
    );
  }

  private show(outcome: Outcome & { kind: "rendered" }, name: string): void {
    const { files, command, warnings, notes } = outcome;
    const wav = new File([outcome.wav], name, { type: "audio/wav" });
    URL.revokeObjectURL(this.audio.src);
    this.audio.src = URL.createObjectURL(wav);
    this.audio.ontimeupdate = () => {
      const current = files.findIndex(({ end }) => this.audio.currentTime < end);
      mark("send-files", current);
    };
    part("send-name").textContent = namesOf(this.takes);
    part("send-command").textContent = command;
    showRemarks("send-notes", warnings, notes);
    part("send-files").replaceChildren(...files.map((file) => this.row(file)));
    part("send-download").onclick = () => download(wav);
    part("prepared").hidden = false;
  }

  private row({ name, facts, start }: TapeFile): HTMLElement {
    const from = Math.max(0, start - RUN_UP);
    const wind = button("Wind to it", () => (this.audio.currentTime = from));
    wind.ariaLabel = `Wind to ${name}`;
    const about = make("span", "", make("b", "", name), make("small", "", facts));
    return make("li", "", make("time", "", minutesAndSeconds(from)), about, wind);
  }
}

function minutesAndSeconds(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}
