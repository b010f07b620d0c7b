// All that the page keeps, as one zip, and back. Importing adds, and replaces nothing.

import { download, onClick } from "./dom.js";
import type { Emulator } from "./emulator.js";
import { tell } from "./notices.js";
import type { Bytes, NamedBytes, Written } from "./protocol.js";
import { ROM_SIZES, type Store } from "./storage.js";

/** The zip's first file, which marks it and gives the version of its layout. */
const MARK = "oric-export.json";
const VERSION = 1;
/** Where the name of a zip's first file is. */
const FIRST_NAME_AT = 30;

export function watchBackup(store: Store, emulator: Emulator): void {
  onClick("export", () => void exportAll(store, emulator));
}

async function bytesOf(contents: Bytes | Blob): Promise<Bytes> {
  return contents instanceof Blob ? new Uint8Array(await contents.arrayBuffer()) : contents;
}

export async function exportAll(store: Store, emulator: Emulator): Promise<void> {
  const files = new Map<string, Bytes | Blob>([
    [MARK, new Blob([JSON.stringify({ version: VERSION })])],
    ...[...store.roms].map(([hash, rom]): [string, Bytes] => [`roms/${hash}.rom`, rom]),
  ]);
  try {
    for (const [path, it] of await store.read(["/settings.toml", "/library"])) {
      files.set(path.slice(1), it);
    }
    // Two tabs may each have made a file of one name.
    for (const [place, save] of store.saves.entries()) {
      const name = `saves/${save.name}`;
      files.set(files.has(name) ? `saves/${place}/${save.name}` : name, await save.file());
    }
    const read = [...files].map(async ([name, it]) => ({ name, bytes: await bytesOf(it) }));
    const zip = await emulator.ask("zip", await Promise.all(read));
    download(new File([zip], `oric-${new Date().toISOString().slice(0, 10)}.zip`));
  } catch {
    tell("Nothing is exported: the browser could not read all that it keeps.", true);
  }
}

export async function isExport(file: File): Promise<boolean> {
  const name = file.slice(FIRST_NAME_AT, FIRST_NAME_AT + MARK.length).text();
  return (await name.catch(() => "")) === MARK;
}

export async function importAll(zip: File, store: Store, emulator: Emulator): Promise<void> {
  const files = await emulator.ask("unzip", { name: zip.name, bytes: await bytesOf(zip) });
  if (typeof files === "string") return void tell(`Nothing is imported: ${files}.`, true);
  if (new TextDecoder().decode(files[0]?.bytes) !== JSON.stringify({ version: VERSION })) {
    return void tell(`Nothing is imported: ${zip.name} is from a newer oric.`, true);
  }
  const inLibrary = new Set((await store.read(["/library"])).map(([path]) => path));
  const added: Written[] = [];
  for (const file of files) {
    const [kind, name] = (await placeFor(file, store, inLibrary)) ?? [];
    if (kind && name) added.push({ kind, name, bytes: file.bytes, header: new Uint8Array() });
  }
  store.write(added);
  emulator.restart();
  tell(`${zip.name}: ${added.length} of its ${files.length - 1} files were new here.`, false);
}

/** What kind of thing `file` is to be stored as, and under what name, unless it is here already. */
async function placeFor(
  { name, bytes }: NamedBytes,
  store: Store,
  inLibrary: Set<string>,
): Promise<[string, string] | undefined> {
  const [folder, last] = [name.split("/")[0], name.split("/").at(-1) ?? ""];
  if (folder === "library" && !inLibrary.has(`/${name}`)) return ["library", `/${name}`];
  if (name === "settings.toml" && store.settings === "") return ["settings", name];
  const hash = last.replace(/\.rom$/, "");
  if (folder === "roms" && ROM_SIZES.includes(bytes.length) && !store.roms.has(hash))
    return ["rom", hash];
  if (folder !== "saves") return undefined;
  for (const save of store.saves.filter((save) => save.name === last)) {
    const own = await bytesOf(await save.file());
    if (own.length === bytes.length && own.every((it, at) => it === bytes[at])) return undefined;
  }
  return ["save", last];
}
