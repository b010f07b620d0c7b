// Runs the Oric against the clock, away from the page's own thread.

import { fetchFiles, handOver, lend } from "./lender.js";
import { BrowserHost, Oric } from "./oric_web.js";
import type { FromEmulator, Line, Message, Motion } from "./protocol.js";
import type { Order, State, ToEmulator } from "./protocol.js";
import { answer } from "./questions.js";
import { describe, loadModule, owned } from "./wasm.js";

/** A stall of more milliseconds is written off, since catching up would be seen as a rush. */
const LONGEST_DEBT = 100;
const MILLISECONDS_BETWEEN_TEXTS = 200;
const USUAL_RATE = 48_000;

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

  private hasJobsQueued = false;

  constructor(
    readonly oric: Oric,
    private readonly host: BrowserHost,
  ) {
    this.atOnce.port1.onmessage = () => this.work();
  }

  /** Goes on from this tab's own state, or else from the one that was stored last. */
  async start(ownState: string | null): Promise<void> {
    await this.doJobs();
    await lend(this.host, [this.oric.noteOfLatest()]);
    const states = [ownState, this.oric.latestState()].flatMap((path) => path ?? []);
    const stored = (await fetchFiles(states)).map(([path]) => path);
    const state = states.find((path) => stored.includes(path));
    if (state) await this.obey({ do: "resume", with: state });
    else post({ kind: "nothingStored" });
    this.atOnce.port2.postMessage(null);
  }

  /** An order is done whole before the next, so that the next applies to what it has opened. */
  obey(order: Order): Promise<void> {
    this.oric.obey(JSON.stringify(order));
    return this.doJobs();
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

  private async doJobs(): Promise<void> {
    for (let needs; handOver(this.host), (needs = this.host.needs());) {
      const faults = await lend(this.host, needs);
      // Reading one of the user's files may take long. The page cancels by stopping this worker.
      const isSlow = needs.some((path) => !path.startsWith("/"));
      if (isSlow) post({ kind: "busy" });
      this.host.work();
      this.oric.followJob();
      if (isSlow) post({ kind: "free" });
      const notices = faults.map((text) => ({ text, isProblem: true, buttons: [] }));
      if (notices.length > 0) post({ kind: "notices", notices });
    }
    const paths = this.oric.takeCollection();
    if (paths) post({ kind: "collection", paths });
  }

  private work(): void {
    const started = performance.now();
    const length = this.oric.work();
    this.due = (length === 0 || started - this.due > LONGEST_DEBT ? started : this.due) + length;
    const sound = this.oric.sound();
    if (sound.length > 0) this.speaker?.postMessage(sound, [sound.buffer]);
    const samples = this.oric.takeLineOut(this.rate).slice();
    if (samples.length > 0) post({ kind: "lineOut", samples, rate: this.rate }, [samples.buffer]);
    handOver(this.host);
    if (!this.hasJobsQueued && this.host.needs()) {
      this.hasJobsQueued = true;
      inTurn(() => this.doJobs().finally(() => (this.hasJobsQueued = false)));
    }
    this.report(started);
    const wait = this.due - performance.now();
    if (wait > 0) setTimeout(() => this.work(), wait);
    else this.atOnce.port2.postMessage(null);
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
      const host = new BrowserHost(message.saves);
      runner = new Runner(new Oric(host, message.settings, message.roms), host);
      await runner.start(message.state);
      if (message.line) runner.listen(message.line);
      return;
    }
    case "order":
      return runner?.obey(message.order);
    case "question":
      if (runner) message.reply.postMessage(answer(runner.oric, message.question));
      return;
    case "lineIn":
      return runner?.listen(message.line);
    case "heard":
      return runner?.hear(message.frames);
    case "sound":
      return runner?.connect(message.port, message.rate);
  }
}

let queue = loadModule((done) => post({ kind: "progress", done }));

/** Each piece of work waits for the one before it, and the first for the module. */
function inTurn(work: () => Promise<unknown>): void {
  queue = queue
    .then(work)
    .catch((fault: unknown) => post({ kind: "fault", text: describe(fault) }));
}

onmessage = ({ data }: MessageEvent<ToEmulator>) => inTurn(() => receive(data));
