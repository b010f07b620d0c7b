// What both workers need of the WebAssembly module.

import init from "./oric_web.js";
import type { Bytes } from "./protocol.js";

/** The module has 4 GiB at most, and holds a file twice while it takes it in. */
const LARGEST_FILE = 1 << 30;
/** Progress is passed on in steps of this size. */
const STEP = 0.01;

export function loadModule(onProgress: (done: number) => void): Promise<unknown> {
  let shown = -1;
  const showProgress = (done: number): void => {
    if (Math.abs(done - shown) >= STEP) onProgress((shown = done));
  };
  Object.assign(globalThis, { showProgress });
  // A downloaded site gives its workers the module itself, as an address.
  const { moduleAddress = "oric_web_bg.wasm" } = globalThis as { moduleAddress?: string };
  return init({ module_or_path: moduleAddress });
}

export async function bytesOf(file: File): Promise<Bytes> {
  if (file.size > LARGEST_FILE) {
    throw new Error(`${file.name}: this is over 1 GB, which only the desktop program opens`);
  }
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name}: the browser could not read it`);
  });
  return new Uint8Array(buffer);
}

/** wasm-bindgen returns copies, which are never shared. */
export function owned(bytes: Uint8Array): Bytes {
  return bytes as Bytes;
}

export function describe(fault: unknown): string {
  if (fault instanceof WebAssembly.RuntimeError) return "it is damaged, or too large for a browser";
  return fault instanceof Error ? fault.message : String(fault);
}
