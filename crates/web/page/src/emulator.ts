// The page's end of the emulator's worker, which it replaces to cancel work or after a fault.

import { Task, dropPlainNotices, tell } from "./notices.js";
import { addWorklet, startWorker } from "./parts.js";
import type { FileOrder, FromEmulator, Line, Order, Questions, ToEmulator } from "./protocol.js";
import type { Store } from "./storage.js";

export class Emulator {
  /** It has been told to start, so orders that wait for it keep their turn. */
  private worker: Promise<Worker>;
  private speaker: AudioWorkletNode | undefined;
  private sound: AudioContext | undefined;
  /** A busy worker hears nothing, so what comes in meanwhile is held for its successor. */
  private task: { bar: Task; heard: Float32Array[] } | undefined;
  private line: Line | null = null;
  private reading = "The recording";
  private hasRun = false;
  private hasOpened = false;
  private isHidden = false;

  /** It goes on from the state that is stored, and calls `first` if there is none. */
  constructor(
    private readonly store: Store,
    private readonly show: (message: FromEmulator) => void,
    private readonly first = (): void => this.order({ do: "demo" }),
  ) {
    this.worker = this.start(null);
  }

  order(order: Order): void {
    if (order.do === "hidden") this.isHidden = order.with;
    this.hasOpened ||= order.do.startsWith("open");
    this.send({ kind: "order", order });
  }

  open(order: FileOrder, files: File[]): void {
    dropPlainNotices();
    const paths = this.store.given.add(files);
    const [first] = paths;
    if (first === undefined) return;
    this.reading = first;
    const takesAll = order === "open" || order === "openAsSet";
    this.order(takesAll ? { do: order, with: paths } : { do: order, with: first });
  }

  ask<Name extends keyof Questions>(
    name: Name,
    ...given: Parameters<Questions[Name]>
  ): Promise<ReturnType<Questions[Name]>> {
    const { port1, port2: reply } = new MessageChannel();
    this.send({ kind: "question", question: { name, given }, reply }, [reply]);
    return new Promise((resolve) => {
      port1.onmessage = ({ data }: MessageEvent<ReturnType<Questions[Name]>>) => resolve(data);
    });
  }

  /** Makes the frames that come through `port` the tape. */
  listen(line: Line, port: MessagePort): void {
    this.line = line;
    this.send({ kind: "lineIn", line });
    port.onmessage = ({ data: frames }: MessageEvent<Float32Array>) => {
      this.task?.heard.push(frames);
      this.send({ kind: "heard", frames });
    };
  }

  stopListening(): void {
    this.line = null;
  }

  /** A browser allows sound only after the user has done something. */
  async startSound(): Promise<void> {
    if (this.sound) return this.sound.resume();
    this.sound = new AudioContext({ latencyHint: "interactive" });
    await addWorklet(this.sound, "speaker-worklet.js");
    this.speaker = new AudioWorkletNode(this.sound, "speaker", { numberOfInputs: 0 });
    this.speaker.connect(this.sound.destination);
    this.connectSound();
  }

  private connectSound(): void {
    if (!this.speaker) return;
    const { port1, port2 } = new MessageChannel();
    this.speaker.port.postMessage(port1, [port1]);
    this.send({ kind: "sound", port: port2, rate: this.speaker.context.sampleRate }, [port2]);
  }

  private send(message: ToEmulator, transfer: Transferable[] = []): void {
    void this.worker.then((worker) => worker.postMessage(message, transfer));
  }

  private async start(line: Line | null): Promise<Worker> {
    const worker = startWorker("emulator-worker.js");
    worker.onmessage = ({ data }: MessageEvent<FromEmulator>) => this.receive(data);
    worker.onerror = (event) => this.fail(event.message || "its code could not be loaded");
    await this.store.opened;
    const { settings, ownState: state } = this.store;
    const [roms, saves] = [this.store.romBytes(), this.store.saves.map(({ name }) => name)];
    const message: ToEmulator = { kind: "start", settings, roms, saves, state, line };
    worker.postMessage(message);
    return worker;
  }

  /** Goes on in a new worker from the state that was stored last, with all that is stored now. */
  restart(): void {
    const { task } = this;
    this.endTask();
    void this.worker.then((worker) => {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
    });
    this.hasRun = this.hasOpened = false;
    this.worker = this.start(this.line);
    this.order({ do: "hidden", with: this.isHidden });
    if (task) this.order({ do: "goOn" });
    task?.heard.forEach((frames) => this.send({ kind: "heard", frames }));
    this.connectSound();
  }

  private fail(cause: string): void {
    tell(this.task ? `${this.reading}: ${cause}` : `The emulator has stopped: ${cause}`, true);
    // One that cannot even start would only fail again.
    if (this.hasRun) this.restart();
  }

  private endTask(): void {
    this.task?.bar.end();
    this.task = undefined;
  }

  private receive(message: FromEmulator): void {
    switch (message.kind) {
      case "busy": {
        const bar = new Task(`Reading ${this.reading}…`, () => {
          // A late click finds the work done, and no machine to go back to.
          if (this.task?.bar === bar) this.restart();
        });
        this.task = { bar, heard: [] };
        return;
      }
      case "progress":
        if (this.task) this.task.bar.done = message.done;
        return;
      case "free":
        return this.endTask();
      case "fault":
        return this.fail(message.text);
      case "read":
      case "write":
        return this.store.serve(message);
      case "nothingStored":
        // The user may have been quicker.
        if (!this.hasOpened) this.first();
        return;
      default:
        this.hasRun = true;
        if (message.kind === "state") this.store.ownState = message.state.storedState;
        this.show(message);
    }
  }
}
