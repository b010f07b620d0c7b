// The files that the page starts by itself: its workers, its worklets and their module.
//
// In a frame whose sandbox gives it no origin, none of them can be fetched from a plain file
// server. So a downloaded site carries them all in its one script.

export interface Cargo {
  /** The game, packed as in a link. */
  game: string;
  /** The WebAssembly, as a `data:` address. */
  module: string;
  /** The text of each worker and worklet, by its name. */
  scripts: Record<string, string>;
}

/** Only a downloaded site has one. */
export const { cargo } = globalThis as { cargo?: Cargo };

export function startWorker(name: string): Worker {
  if (!cargo) return new Worker(name, { type: "module" });
  const source = [`self.moduleAddress = "${cargo.module}";`, cargo.scripts[name] ?? ""];
  const address = URL.createObjectURL(new Blob(source, { type: "text/javascript" }));
  const worker = new Worker(address);
  worker.addEventListener("message", () => URL.revokeObjectURL(address), { once: true });
  return worker;
}

export function addWorklet(sound: AudioContext, name: string): Promise<void> {
  const source = cargo?.scripts[name];
  const address = source ? `data:text/javascript,${encodeURIComponent(source)}` : name;
  return sound.audioWorklet.addModule(address);
}
