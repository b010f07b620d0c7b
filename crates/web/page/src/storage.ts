// What stays in the browser from one visit to the next. A save is added, and never replaced.

import type { Bytes } from "./protocol.js";

/** A new version needs a migration from this one in `upgrade`. */
const VERSION = 2;

export interface Save {
  file: File;
  /** How many of its first bytes are written anew when it grows. */
  headerSize: number;
  /** Its place in storage, once it has one, and how many of its bytes are there. */
  stored?: { key: IDBValidKey; size: number };
}

/**
 * What a save has grown by, under the key [the save's key, its size before]. A recording grows
 * twice a second, and is too large to be stored whole each time.
 */
interface Addition {
  header: Blob;
  tail: Blob;
}

interface Troubles {
  onRefusal: () => void;
  /** Another tab has an earlier version open, and nothing goes on until it is closed. */
  onBlocked: () => void;
}

function upgrade(database: IDBDatabase, from: number): void {
  if (from < 1) {
    database.createObjectStore("saves", { autoIncrement: true });
    database.createObjectStore("roms");
    database.createObjectStore("settings");
  }
  if (from < 2) database.createObjectStore("additions");
}

function additionsTo(key: IDBValidKey): IDBKeyRange {
  return IDBKeyRange.bound([key, 0], [key, Infinity]);
}

/** `file` with each tail after it, and the last header over its start. */
export function grown(file: File, additions: Addition[]): File {
  const header = additions.at(-1)?.header;
  if (!header) return file;
  const parts = [header, file.slice(header.size), ...additions.map(({ tail }) => tail)];
  return new File(parts, file.name, { lastModified: file.lastModified });
}

function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("storage failed"));
  });
}

/** Holds everything in memory too, so that the page works on if storage does not. */
export class Store {
  /** It holds what was stored once this has settled, which it does even if storage is refused. */
  readonly opened: Promise<void>;
  settings = "";
  readonly saves: Save[] = [];
  private readonly roms = new Map<string, Bytes>();
  private database: IDBDatabase | undefined;

  constructor(
    private readonly name: string | Promise<string>,
    { onRefusal, onBlocked }: Troubles,
  ) {
    this.opened = this.open(onBlocked).catch(onRefusal);
  }

  private async open(onBlocked: () => void): Promise<void> {
    const opening = indexedDB.open(await this.name, VERSION);
    opening.onupgradeneeded = ({ oldVersion }) => upgrade(opening.result, oldVersion);
    opening.onblocked = onBlocked;
    const database = await result(opening);
    const entries = async <T>(name: string): Promise<[IDBValidKey, T][]> => {
      const store = database.transaction(name).objectStore(name);
      const [keys, values] = await Promise.all([
        result(store.getAllKeys()),
        result(store.getAll()),
      ]);
      return keys.map((key, index) => [key, values[index] as T]);
    };
    const additions = await entries<Addition>("additions");
    for (const [key, start] of await entries<File>("saves")) {
      const range = additionsTo(key);
      const own = additions.flatMap(([place, addition]) =>
        range.includes(place) ? [addition] : [],
      );
      const file = grown(start, own);
      this.saves.push({ file, headerSize: 0, stored: { key, size: file.size } });
    }
    for (const [hash, rom] of await entries<Bytes>("roms")) this.roms.set(hash as string, rom);
    this.settings = (await entries<string>("settings"))[0]?.[1] ?? "";
    this.database = database;
  }

  /** The images, end to end. */
  romBytes(): Bytes {
    return Uint8Array.from([...this.roms.values()].flatMap((rom) => [...rom]));
  }

  async keepSettings(text: string): Promise<void> {
    this.settings = text;
    await this.change(["settings"], (store) => store.put(text, "settings.toml"));
  }

  async keepRom(hash: string, bytes: Bytes): Promise<void> {
    this.roms.set(hash, bytes);
    await this.change(["roms"], (store) => store.put(bytes, hash));
  }

  /** Stores a new save, or as much of one as is not stored yet. */
  async keep(save: Save): Promise<void> {
    const { file, headerSize, stored } = save;
    if (!stored) {
      const key = await this.change(["saves"], (store) => store.put(file));
      save.stored = { key, size: file.size };
      // This asks the browser not to clear it when the disk runs low. Only a secure page may.
      if ("storage" in navigator) void navigator.storage.persist();
    } else if (stored.size < file.size) {
      const addition: Addition = {
        header: file.slice(0, headerSize),
        tail: file.slice(stored.size),
      };
      await this.change(["additions"], (store) => store.put(addition, [stored.key, stored.size]));
      stored.size = file.size;
    }
  }

  async remove(save: Save): Promise<void> {
    const key = save.stored?.key;
    if (key !== undefined) {
      await this.change(["saves", "additions"], (store) => {
        store.transaction.objectStore("additions").delete(additionsTo(key));
        return store.delete(key);
      });
    }
    this.saves.splice(this.saves.indexOf(save), 1);
  }

  /** `ask` is given the first of the stores. A full disk shows only when the transaction ends. */
  private change<T>(
    names: [string, ...string[]],
    ask: (store: IDBObjectStore) => IDBRequest<T>,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!this.database) throw new Error("storage is refused");
      const transaction = this.database.transaction(names, "readwrite");
      const request = ask(transaction.objectStore(names[0]));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error ?? new Error("storage failed"));
    });
  }
}
