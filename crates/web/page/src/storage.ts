// What stays in the browser from one visit to the next. A save is added, and never replaced.

import type { Bytes } from "./protocol.js";

/** A new version needs a migration from this one in `upgrade`. */
const VERSION = 1;

export interface Save {
  file: File;
  /** Its place in storage, once it has one. */
  key?: IDBValidKey;
}

function upgrade(database: IDBDatabase): void {
  database.createObjectStore("saves", { autoIncrement: true });
  database.createObjectStore("roms");
  database.createObjectStore("settings");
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

  constructor(onRefusal: () => void) {
    this.opened = this.open().catch(onRefusal);
  }

  private async open(): Promise<void> {
    const opening = indexedDB.open("oric", VERSION);
    opening.onupgradeneeded = () => upgrade(opening.result);
    const database = await result(opening);
    const entries = async <T>(name: string): Promise<[IDBValidKey, T][]> => {
      const store = database.transaction(name).objectStore(name);
      const [keys, values] = await Promise.all([
        result(store.getAllKeys()),
        result(store.getAll()),
      ]);
      return keys.map((key, index) => [key, values[index] as T]);
    };
    for (const [key, file] of await entries<File>("saves")) this.saves.push({ key, file });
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
    await this.change("settings", (store) => store.put(text, "settings.toml"));
  }

  async keepRom(hash: string, bytes: Bytes): Promise<void> {
    this.roms.set(hash, bytes);
    await this.change("roms", (store) => store.put(bytes, hash));
  }

  /** Stores a new save, or a printout that has grown. */
  async keep(save: Save): Promise<void> {
    save.key = await this.change("saves", (store) => store.put(save.file, save.key));
    // This asks the browser not to clear it when the disk runs low. Only a secure page may.
    if ("storage" in navigator) void navigator.storage.persist();
  }

  async remove(save: Save): Promise<void> {
    const { key } = save;
    if (key !== undefined) await this.change("saves", (store) => store.delete(key));
    this.saves.splice(this.saves.indexOf(save), 1);
  }

  /** A full disk shows only when the transaction ends. */
  private change<T>(name: string, ask: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!this.database) throw new Error("storage is refused");
      const transaction = this.database.transaction(name, "readwrite");
      const request = ask(transaction.objectStore(name));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error ?? new Error("storage failed"));
    });
  }
}
