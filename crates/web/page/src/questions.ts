// What the page asks of the emulator's worker, and waits for. This is the worker's end.

import { NamedBytes as WasmFile, type Oric, refusal, zip } from "./oric_web.js";
import type { NamedBytes, Question, Questions } from "./protocol.js";
import { owned } from "./wasm.js";

function toWasm({ name, bytes }: NamedBytes): WasmFile {
  return new WasmFile(name, bytes);
}

export function answer(oric: Oric, { name, given }: Question): unknown {
  const answers: Questions = {
    shareable: () =>
      oric.shareable().map(({ title, place, files }) => ({
        title,
        place,
        files: files.map(({ name, bytes }) => ({ name, bytes: owned(bytes) })),
      })),
    refusal: ({ files, bindings = {} }, isInLink) =>
      refusal(files.map(toWasm), JSON.stringify(bindings), isInLink),
    zip: (files) => owned(zip(files.map(toWasm))),
  };
  return Reflect.apply(answers[name], undefined, given);
}
