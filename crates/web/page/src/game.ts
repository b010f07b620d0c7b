// A game as a link or a site holds it. docs/sharing.md has the format, which is a stored one.

import type { Bindings, Bytes, Game, NamedBytes } from "./protocol.js";

const VERSION = "1";
/** The most bytes that a game may have when it is unpacked. `Carrier::limit` has the same. */
export const LARGEST_IN_LINK = 256 << 10;
export const LARGEST_ON_SERVER = 64 << 20;
const MOST_FILES = 100;
const LINE_FEED = 10;
const MODELS = ["Atmos", "Oric1", "Oric1With16K"];
const PORTS = ["nothing", "ijk", "altai"];
const DAMAGED = "it is damaged or cut short";

class TooLarge extends Error {}

export function sizeOf(files: NamedBytes[]): number {
  return files.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

/** All of `stream`. It is given up as soon as it is longer than `limit`. */
export async function readUpTo(stream: ReadableStream<Bytes>, limit: number): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  for (let size = 0, read; !(read = await reader.read()).done; chunks.push(read.value)) {
    size += read.value.length;
    if (size > limit) {
      void reader.cancel();
      throw new TooLarge("it unpacks to more than a link may bring");
    }
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export function toBase64(bytes: Bytes): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** It is undefined if the game has more than `limit` bytes. */
export async function pack({ files, ...setup }: Game, limit: number): Promise<string | undefined> {
  const port = PORTS.find((it) => it === setup.port);
  const sizes = files.map(({ name, bytes }) => [name, bytes.length]);
  const header = JSON.stringify({ ...setup, port, files: sizes });
  const plain = new Blob([header, "\n", ...files.map(({ bytes }) => bytes)]);
  if (plain.size > limit || files.length > MOST_FILES) return undefined;
  const packed = plain.stream().pipeThrough(new CompressionStream("deflate"));
  const text = toBase64(await readUpTo(packed, Infinity));
  return `${VERSION}.${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export async function unpack(text: string, limit: number): Promise<Game> {
  // What follows the last digit of the data is the sentence that the link stood in.
  const [, version, data = ""] = /^(\d+)\.([\w-]*)/.exec(text) ?? [];
  if (version !== VERSION) throw new Error(version ? "it is from a newer oric" : DAMAGED);
  try {
    const digits = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(digits, (digit) => digit.charCodeAt(0))]).stream();
    return parse(await readUpTo(packed.pipeThrough(new DecompressionStream("deflate")), limit));
  } catch (fault) {
    throw fault instanceof TooLarge ? fault : new Error(DAMAGED);
  }
}

/** A stranger wrote it, so nothing about it is taken for granted. */
function parse(plain: Bytes): Game {
  let end = plain.indexOf(LINE_FEED) + 1;
  const header = new TextDecoder().decode(plain.subarray(0, end));
  const { model, port, bindings, files: sizes } = JSON.parse(header) as Record<string, unknown>;
  const files = (sizes as unknown[][]).map(([name, size]) => {
    if (typeof name !== "string" || typeof size !== "number" || size < 0) throw new TypeError();
    return { name: plainName(name), bytes: plain.slice(end, (end += size)) };
  });
  if (end !== plain.length || files.length === 0 || files.length > MOST_FILES) {
    throw new RangeError();
  }
  const known = (value: unknown, values: string[]): string | undefined =>
    values.find((it) => it === value);
  // The player checks the bindings, since only it knows the keys.
  return {
    files,
    model: known(model, MODELS),
    port: known(port, PORTS),
    bindings: bindings as Bindings,
  };
}

/** A name from outside leads into no folder, and has nothing in it that cannot be seen. */
export function plainName(name: string): string {
  return name.slice(-100).replace(/[/\\\p{C}]|^\.*$/gu, "_");
}
