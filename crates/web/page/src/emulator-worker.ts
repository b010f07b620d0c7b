// Runs the Oric against the clock, away from the page's own thread.

import { Oric } from "./oric_web.js";
import type { FileOrder, FromEmulator, Line, Message, Motion } from "./protocol.js";
import type { Order, State, ToEmulator } from "./protocol.js";
import { answer } from "./questions.js";
import { bytesOf, describe, loadModule, owned } from "./wasm.js";

/** A stall of more milliseconds is written off, since catching up would be seen as a rush. */
const LONGEST_DEBT = 100;
const MILLISECONDS_BETWEEN_TEXTS = 200;
const USUAL_RATE = 48_000;
const EARLIER_MACHINE = "the machine as it was";

function post(message: FromEmulator, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

class Runner {
  private due = performance.now();
  private textDue = 0;
  private rate = USUAL_RATE;
  private shown = { state: "", motion: "", text: "" };
  private speaker: MessagePort | undefined;
  /** A message to itself comes back sooner than any timer. */
  private readonly atOnce = new MessageChannel();

  constructor(readonly oric: Oric) {
    this.atOnce.port1.onmessage = () => this.work();
    this.atOnce.port2.postMessage(null);
  }

  obey(order: Order): void {
    // A button of a notice may read the recording again.
    if (order.do === "takeOffer") this.slowly(() => this.pass(order));
    else this.pass(order);
  }

  async open(order: FileOrder, files: File[]): Promise<void> {
    const contents = await Promise.all(files.map(bytesOf)).catch((fault: unknown) => {
      post({ kind: "notices", notices: [{ text: describe(fault), isProblem: true, buttons: [] }] });
    });
    const [first, ...others] = files.map((file) => file.name);
    if (!contents || first === undefined) return;
    this.slowly(() => {
      this.oric.forgetFiles();
      contents.forEach((bytes, index) => this.oric.lend(files[index]?.name ?? first, bytes));
      this.pass(
        order === "open" ? { do: order, with: [first, ...others] } : { do: order, with: first },
      );
    });
  }

  connect(speaker: MessagePort, rate: number): void {
    [this.speaker, this.rate] = [speaker, rate];
    this.oric.setSampleRate(rate);
  }

  listen({ device, rate }: Line): void {
    this.oric.openLineIn(device, rate);
  }

  hear(frames: Float32Array): void {
    this.oric.hear(frames);
  }

  /** The page cancels by stopping this worker, so it is first given a machine to go back to. */
  private slowly(work: () => void): void {
    this.handOverFiles();
    post({ kind: "busy", snapshot: owned(this.oric.snapshot()) });
    work();
    this.handOverFiles();
    post({ kind: "free" });
  }

  private pass(order: Order): void {
    const text = this.oric.obey(JSON.stringify(order));
    if (text !== undefined) post({ kind: "settings", text });
  }

  private work(): void {
    const started = performance.now();
    const length = this.oric.work();
    this.due = (length === 0 || started - this.due > LONGEST_DEBT ? started : this.due) + length;
    const sound = this.oric.sound();
    if (sound.length > 0) this.speaker?.postMessage(sound, [sound.buffer]);
    const samples = this.oric.takeLineOut(this.rate).slice();
    if (samples.length > 0) post({ kind: "lineOut", samples, rate: this.rate }, [samples.buffer]);
    this.handOverFiles();
    this.report(started);
    const wait = this.due - performance.now();
    if (wait > 0) setTimeout(() => this.work(), wait);
    else this.atOnce.port2.postMessage(null);
  }

  private handOverFiles(): void {
    for (let written; (written = this.oric.takeWritten());) {
      const { kind: what, name } = written;
      const [bytes, header] = [owned(written.bytes), owned(written.header)];
      post({ kind: "written", what, name, bytes, header }, [bytes.buffer]);
      written.free();
    }
  }

  private report(now: number): void {
    const rgba = this.oric.picture();
    if (rgba) post({ kind: "picture", rgba: owned(rgba) }, [rgba.buffer]);
    const [state = "", motion = "", notices = "[]"] = this.oric.report().split("\n");
    const text = now >= this.textDue ? this.oric.text() : this.shown.text;
    if (now >= this.textDue) this.textDue = now + MILLISECONDS_BETWEEN_TEXTS;
    if (state !== this.shown.state) post({ kind: "state", state: JSON.parse(state) as State });
    if (motion !== this.shown.motion)
      post({ kind: "motion", motion: JSON.parse(motion) as Motion });
    if (text !== this.shown.text) post({ kind: "text", text });
    if (notices !== "[]") post({ kind: "notices", notices: JSON.parse(notices) as Message[] });
    this.shown = { state, motion, text };
  }
}

let runner: Runner | undefined;

async function receive(message: ToEmulator): Promise<void> {
  switch (message.kind) {
    case "start": {
      const oric = new Oric(message.settings, message.roms, message.saves);
      if (message.snapshot) oric.lend(EARLIER_MACHINE, message.snapshot);
      runner = new Runner(oric);
      if (message.snapshot) runner.obey({ do: "open", with: [EARLIER_MACHINE] });
      if (message.line) runner.listen(message.line);
      return;
    }
    case "order":
      return runner?.obey(message.order);
    case "question":
      return runner && message.reply.postMessage(answer(runner.oric, message.question));
    case "files":
      return runner?.open(message.order, message.files);
    case "lineIn":
      return runner?.listen(message.line);
    case "heard":
      return runner?.hear(message.frames);
    case "sound":
      return runner?.connect(message.port, message.rate);
  }
}

// Each message waits for the one before it, and the first for the module.
let queue = loadModule((done) => post({ kind: "progress", done }));
onmessage = (event: MessageEvent<ToEmulator>) => {
  queue = queue
    .then(() => receive(event.data))
    .catch((fault: unknown) => post({ kind: "fault", text: describe(fault) }));
};
