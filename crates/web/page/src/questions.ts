// What the page asks of the emulator's worker, and waits for. This is the worker's end.

import { NamedBytes as WasmFile, type Oric, refusal, unzip, zip } from "./oric_web.js";
import type { NamedBytes, Question, Questions } from "./protocol.js";
import { describe, owned } from "./wasm.js";

function toWasm({ name, bytes }: NamedBytes): WasmFile {
  return new WasmFile(name, bytes);
}

function fromWasm({ name, bytes }: WasmFile): NamedBytes {
  return { name, bytes: owned(bytes) };
}

export function answer(oric: Oric, { name, given }: Question): unknown {
  const answers: Questions = {
    shareable: () =>
      oric.shareable().map(({ title, place, files }) => ({
        title,
        place,
        files: files.map(fromWasm),
      })),
    refusal: ({ files, bindings = {} }, isInLink) =>
      refusal(files.map(toWasm), JSON.stringify(bindings), isInLink),
    unzip: (file) => {
      try {
        return unzip(toWasm(file)).map(fromWasm);
      } catch (fault) {
        return describe(fault);
      }
    },
    zip: (files) => owned(zip(files.map(toWasm))),
  };
  return Reflect.apply(answers[name], undefined, given);
}
