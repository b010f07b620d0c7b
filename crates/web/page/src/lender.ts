// A worker's end of the page's storage: it fetches what a job needs, and hands over what was written.

import type { BrowserHost } from "./oric_web.js";
import type { Lent, StorageRequest } from "./protocol.js";
import { bytesOf, describe, owned } from "./wasm.js";

function post(request: StorageRequest, transfer: Transferable[]): void {
  postMessage(request, { transfer });
}

/** The files at or below `paths`. */
export function fetchFiles(paths: string[]): Promise<Lent> {
  if (paths.length === 0) return Promise.resolve([]);
  const { port1, port2: reply } = new MessageChannel();
  post({ kind: "read", paths, reply }, [reply]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }: MessageEvent<Lent>) => resolve(data);
  });
}

/** Lends `host` the files at or below `paths`. Returns why any of them could not be read. */
export async function lend(host: BrowserHost, paths: string[]): Promise<string[]> {
  const faults: string[] = [];
  const reading = (await fetchFiles(paths)).map(async ([path, contents]) => {
    try {
      host.lend(path, contents instanceof File ? await bytesOf(contents) : contents);
    } catch (fault) {
      faults.push(describe(fault));
    }
  });
  await Promise.all(reading);
  return faults;
}

export function handOver(host: BrowserHost): void {
  const files = host.takeWritten().map((written) => {
    const { kind, name, bytes, header } = written;
    written.free();
    return { kind, name, bytes: owned(bytes), header: owned(header) };
  });
  const buffers = files.map(({ bytes }) => bytes.buffer);
  if (files.length > 0) post({ kind: "write", files }, buffers);
}
