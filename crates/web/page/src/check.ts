// "Check a recording".

import { download, element, make, onClick, onFiles, part, stem } from "./dom.js";
import { runJob, showRemarks } from "./jobs.js";
import { Mender, filesOf } from "./mender.js";
import type { Outcome, Rescued, Verdict } from "./protocol.js";
import type { Store } from "./storage.js";

export class Checker {
  private readonly channel = element("check-channel", HTMLSelectElement);
  private readonly mender = new Mender();
  private takes: File[] = [];

  constructor(
    private readonly store: Store,
    play: (takes: File[], channel: string) => void,
    private readonly tryOut: (tap: File) => void,
  ) {
    onFiles("check-file", (files) => void this.check(files));
    this.channel.onchange = () => void this.check(this.takes);
    onClick("afresh", () => play(this.takes, this.channel.value));
  }

  async check(files: File[]): Promise<void> {
    const [first] = files;
    if (!first) return;
    this.takes = files;
    part("checked").hidden = true;
    await this.store.opened;
    const [channel, roms] = [this.channel.value, this.store.romBytes()];
    runJob({ kind: "check", files, channel, roms }, "Checking", (outcome) => {
      if (outcome.kind !== "checked") return;
      const name = stem(first.name.replace(/\.doubts\.json$/, ""));
      const offer = (rescued: Rescued): void => this.offer(rescued, name, outcome.verdicts.length);
      show(outcome, name);
      offer(outcome.rescued);
      this.mender.start(outcome.rescued, outcome.suspects, offer);
    });
  }

  private offer(rescued: Rescued, name: string, takes: number): void {
    const from = takes > 1 ? "From them together, the" : "The";
    part("trust").textContent = `${from} rescue decoder read ${rescued.trust}`;
    const files = filesOf(rescued, name);
    part("rescued").hidden = part("try").hidden = rescued.tap.length === 0;
    part("rescued").onclick = () => files.forEach(download);
    part("try").onclick = () => this.tryOut(files[0]);
  }
}

function show(outcome: Outcome & { kind: "checked" }, name: string): void {
  const { verdicts, headerless, warnings } = outcome;
  const lines = verdicts.map((it) => make("span", "", `${it.name}: ${it.headline}`));
  part("checked").hidden = false;
  part("verdict").replaceChildren(...lines);
  part("verdict").className = verdicts.every((it) => it.right) ? "right" : "wrong";
  showRemarks("check-notes", warnings);
  part("headerless").hidden = headerless.length === 0;
  part("headerless").onclick = () =>
    headerless.forEach((bytes, index) => {
      download(new File([new Uint8Array(bytes)], `${name}-no-header-${index + 1}.bin`));
    });
  const take = element("take", HTMLSelectElement);
  take.replaceChildren(...verdicts.map((it) => new Option(it.name)));
  take.onchange = () => showReport(verdicts[take.selectedIndex]);
  part("takes").hidden = verdicts.length < 2;
  showReport(verdicts[0]);
}

function showReport(verdict: Verdict | undefined): void {
  // In such a frame, a link to a place in the report would lead to the page around it.
  const srcdoc = verdict?.html.replaceAll('<a href="#', '<a href="about:srcdoc#');
  // Chromium may not lay out a frame again that has been hidden, so each report has a new one.
  const frame = Object.assign(make("iframe", ""), { id: "report", title: "The report" });
  frame.setAttribute("sandbox", "");
  part("report").replaceWith(Object.assign(frame, { srcdoc }));
}
