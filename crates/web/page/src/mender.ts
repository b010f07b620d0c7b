// Stepping through a rescued tape's doubtful bytes, and setting each by hand.

import { button, element, make, onClick, part } from "./dom.js";
import { runJob } from "./jobs.js";
import type { Poke, Rescued, RescuedFile, Suspect } from "./protocol.js";

/** The share of a waveform on either side of its byte, as `mending.rs` cuts it. */
const MARGIN = 0.25 / 1.5;
const LINES_AROUND = 2;
const BYTES_IN_A_ROW = 8;

/** The TAP, and the file of doubts that goes beside it if it has one. */
export function filesOf({ tap, doubts }: Rescued, name: string): [File, ...File[]] {
  const beside = doubts.length > 0 ? [new File([doubts], `${name}.tap.doubts.json`)] : [];
  return [new File([tap], `${name}.tap`), ...beside];
}

export class Mender {
  private readonly typed = element("typed-byte", HTMLInputElement);
  private readonly slider = element("suspect", HTMLInputElement);
  private suspects: Suspect[] = [];
  private files: RescuedFile[] = [];
  private readonly chosen = new Map<Suspect, number>();
  private mend = (): void => undefined;

  constructor() {
    onClick("earlier-byte", () => this.step(-1));
    onClick("later-byte", () => this.step(1));
    onClick("unset-byte", () => this.choose(undefined));
    this.slider.oninput = () => this.show();
    this.typed.oninput = () => this.typed.setCustomValidity("");
    element("type-byte", HTMLFormElement).onsubmit = (event) => {
      event.preventDefault();
      const value = parseByte(this.typed.value);
      if (value === undefined) {
        this.typed.setCustomValidity("Type two hexadecimal digits, or one character.");
        this.typed.reportValidity();
      } else this.choose(value);
    };
  }

  /** Each change is made to the tape as it was `read`, so that any can be taken back. */
  start(read: Rescued, suspects: Suspect[], onMended: (rescued: Rescued) => void): void {
    [this.suspects, this.files] = [suspects, read.files];
    this.chosen.clear();
    Object.assign(this.slider, { max: suspects.length - 1, value: 0 });
    this.mend = () => {
      const poke = ([{ file, offset }, value]: [Suspect, number]): Poke => {
        return [file, ((read.files[file]?.start ?? 0) + offset) & 0xffff, value];
      };
      const [files, pokes] = [filesOf(read, "rescued"), [...this.chosen].map(poke)];
      part("checked").classList.add("mending");
      runJob({ kind: "mend", files, channel: "", pokes }, "Mending", (outcome) => {
        part("checked").classList.remove("mending");
        if (outcome.kind !== "mended" || this.suspects !== suspects) return;
        this.files = outcome.rescued.files;
        onMended(outcome.rescued);
        this.show();
      });
    };
    part("checked").classList.remove("mending");
    this.show();
  }

  private step(by: number): void {
    this.slider.stepUp(by);
    this.show();
  }

  private choose(value: number | undefined): void {
    const suspect = this.suspects[this.slider.valueAsNumber];
    if (!suspect) return;
    if (value === undefined) this.chosen.delete(suspect);
    else this.chosen.set(suspect, value);
    this.typed.value = "";
    this.mend();
    this.step(value === undefined ? 0 : 1);
  }

  private show(): void {
    const [at, count] = [this.slider.valueAsNumber, this.suspects.length];
    const suspect = this.suspects[at];
    const file = suspect && this.files[suspect.file];
    part("mender").hidden = !file;
    if (!file) return;
    const time = suspect.seconds === null ? "" : `, ${suspect.seconds.toFixed(3)} s into the tape`;
    part("suspect-count").textContent = `${at + 1} of ${count}, with ${this.chosen.size} set`;
    part("suspect-place").textContent =
      `"${file.name}", $${hex(file.start + suspect.offset, 4)}${time}`;
    drawWave(suspect.wave);
    const marks = new Map<number, string>();
    for (const other of this.suspects.filter((it) => it.file === suspect.file)) {
      marks.set(other.offset, this.chosen.has(other) ? "set" : "doubtful");
    }
    marks.set(suspect.offset, `${marks.get(suspect.offset) ?? ""} present`);
    part("suspect-context").replaceChildren(...context(file, suspect.offset, marks));
    const chosen = this.chosen.get(suspect);
    const values = [...new Set([...suspect.readings, ...(chosen === undefined ? [] : [chosen])])];
    const choices = values.map((value) => {
      const choice = button(describe(value), () => this.choose(value));
      choice.type = "button";
      choice.setAttribute("aria-pressed", String(value === chosen));
      return choice;
    });
    part("readings").replaceChildren(...choices);
    part("unset-byte").hidden = chosen === undefined;
  }
}

function parseByte(text: string): number | undefined {
  if (/^[ -~]$/.test(text)) return text.charCodeAt(0);
  const digits = /^\s*(?:[$#]|0x)?([0-9a-f]{1,2})\s*$/i.exec(text)?.[1];
  return digits === undefined ? undefined : parseInt(digits, 16);
}

function hex(value: number, digits: number): string {
  return (value & 0xffff).toString(16).toUpperCase().padStart(digits, "0");
}

function describe(value: number): string {
  const isCharacter = value >= 0x20 && value < 0x7f;
  return `$${hex(value, 2)}${isCharacter ? ` “${String.fromCharCode(value)}”` : ""}`;
}

/** The lines of BASIC around the byte at `offset`, or else the bytes around it. */
function context(file: RescuedFile, offset: number, marks: Map<number, string>): HTMLElement[] {
  const row = (label: string, start: number, words: string[]): HTMLElement => {
    const marked = words.map((word, index) => {
      const mark = marks.get(start + index);
      // A link, and the zero that ends a line, do not show in a listing.
      return mark === undefined ? word : make("mark", mark, word || "·");
    });
    return make("div", "", label, ...marked);
  };
  const line = file.lines.findIndex(
    ([start, words]) => start <= offset && offset < start + words.length,
  );
  if (line >= 0) {
    const near = file.lines.slice(Math.max(0, line - LINES_AROUND), line + LINES_AROUND + 1);
    return near.map(([start, words]) => row("", start, words));
  }
  const first = Math.max(0, Math.floor(offset / BYTES_IN_A_ROW) - LINES_AROUND) * BYTES_IN_A_ROW;
  const starts = Array.from(
    { length: 2 * LINES_AROUND + 1 },
    (_, it) => first + it * BYTES_IN_A_ROW,
  );
  return starts
    .filter((start) => start < file.body.length)
    .map((start) => {
      const bytes = file.body.slice(start, start + BYTES_IN_A_ROW);
      return row(
        `${hex(file.start + start, 4)} `,
        start,
        bytes.map((it) => ` ${hex(it, 2)}`),
      );
    });
}

function drawWave(wave: number[]): void {
  part("wave").hidden = wave.length === 0;
  const points = wave.map((level, index) => `${index / wave.length},${-level}`);
  part("wave").querySelector("polyline")?.setAttribute("points", points.join(" "));
  const byte = part("wave").querySelector("rect");
  byte?.setAttribute("x", String(MARGIN));
  byte?.setAttribute("width", String(1 - 2 * MARGIN));
}
