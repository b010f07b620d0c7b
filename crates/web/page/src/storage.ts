// What stays in the browser from one visit to the next, and the workers' way to it.
//
// Whatever has not reached the database is held in memory and tried again, so that the page works
// on if storage is full or refused.

import { Database, entriesIn, result } from "./database.js";
import { GivenFiles } from "./given.js";
import type { Bytes, Lent, StorageRequest, Written } from "./protocol.js";
import { Save } from "./save-store.js";

/** The paths under which a worker asks for things. host.rs has the same. */
const SAVES = "/saves/";
const SETTINGS = "/settings.toml";
const SETTINGS_KEY = "settings.toml";
const MILLISECONDS_BETWEEN_TRIES = 3000;

/** Those of a ROM, and of the Microdisc's EPROM. */
export const ROM_SIZES = [16384, 8192];

interface Troubles {
  /** Something could not be stored. Returns what takes that news back. */
  onRefusal: () => () => void;
  /** Another tab has an earlier version open, and nothing goes on until it is closed. */
  onBlocked: () => void;
}

/** Changes that wait for the database, by their shelves and keys. A file that is null is removed. */
type Unstored = Record<"library" | "roms" | "settings", Map<string, Bytes | string | null>>;

export class Store {
  /** It holds what was stored once this has settled, which it does even if storage is refused. */
  readonly opened: Promise<void>;
  readonly given = new GivenFiles();
  readonly roms = new Map<string, Bytes>();
  readonly saves: Save[] = [];
  settings = "";
  /** Hears of each save that is new or has grown, and is to store it. */
  onSave: (save: Save) => void = () => undefined;

  private readonly database: Database;
  private readonly unstored: Unstored = {
    library: new Map(),
    roms: new Map(),
    settings: new Map(),
  };
  private storing = Promise.resolve();
  private retry: number | undefined;
  private endRefusal: (() => void) | undefined;
  private hasAskedToPersist = false;
  private tab = { key: "", state: null as string | null };

  constructor(
    name: string | Promise<string>,
    private readonly troubles: Troubles,
  ) {
    this.database = new Database(name, troubles.onBlocked);
    this.opened = this.open(name).catch(() => this.noteRefusal());
  }

  /** The path of the state that this tab stored last. That outlives a reload and a discard. */
  get ownState(): string | null {
    return this.tab.state;
  }

  set ownState(state: string | null) {
    if (state === null || state === this.tab.state) return;
    this.tab.state = state;
    // Without it a reload finds the latest state of any tab, which is most often the same.
    void Promise.resolve()
      .then(() => sessionStorage.setItem(this.tab.key, state))
      .catch(String);
  }

  /** Whether leaving the page would lose the Oric's state. */
  get isFailing(): boolean {
    return this.endRefusal !== undefined && this.unstored.library.size > 0;
  }

  /** The images, end to end, and the longest first. */
  romBytes(): Bytes {
    const roms = [...this.roms.values()].sort((a, b) => b.length - a.length);
    return Uint8Array.from(roms.flatMap((rom) => [...rom]));
  }

  serve(request: StorageRequest): void {
    if (request.kind === "write") this.write(request.files);
    else void this.read(request.paths).then((files) => request.reply.postMessage(files));
  }

  /** The files at or below `paths`, as far as they can be had. */
  async read(paths: string[]): Promise<Lent> {
    const found = await Promise.all(paths.map((path) => this.filesAt(path).catch(() => [])));
    return found.flat();
  }

  write(files: Written[]): void {
    for (const { kind, name, bytes, header } of files) {
      if (kind === "save" || kind === "addition") {
        // If a printout or a recording has been deleted, the rest of it is a new file.
        const growing = kind === "addition" && this.saves.findLast((it) => it.name === name);
        if (growing) growing.grow({ header, tail: bytes });
        this.onSave(growing || this.addSave(name, header, bytes));
      } else if (kind === "settings") {
        this.settings = new TextDecoder().decode(bytes);
        this.unstored.settings.set(SETTINGS_KEY, this.settings);
      } else if (kind === "rom") {
        this.roms.set(name, bytes);
        this.unstored.roms.set(name, bytes);
      } else {
        this.unstored.library.set(name, kind === "removal" ? null : bytes);
      }
    }
    void this.flush();
  }

  /** Settles once all that has been written so far is stored, or has been refused. */
  flush(): Promise<void> {
    return (this.storing = this.storing.then(() => this.storeChanges()));
  }

  private async open(name: string | Promise<string>): Promise<void> {
    const { database } = this;
    this.saves.unshift(...(await Save.allIn(database)));
    const roms = await database.read("roms", (store) => entriesIn<string, Bytes>(store));
    roms.forEach(([hash, rom]) => this.roms.set(hash, rom));
    await this.readSettings();
    this.tab.key = await name;
    this.tab.state = sessionStorage.getItem(this.tab.key);
  }

  /** Another tab may have changed them. */
  private async readSettings(): Promise<void> {
    const read = (store: IDBObjectStore): Promise<unknown> => result(store.get(SETTINGS_KEY));
    const stored = await this.database.read("settings", read);
    if (typeof stored === "string" && this.unstored.settings.size === 0) this.settings = stored;
  }

  private addSave(name: string, header: Bytes, tail: Bytes): Save {
    const save = new Save(this.database, { name, lastModified: Date.now() });
    if (header.length > 0) save.grow({ header, tail: header });
    save.grow({ header, tail });
    this.saves.push(save);
    return save;
  }

  private async filesAt(path: string): Promise<Lent> {
    if (path === SETTINGS) {
      await this.readSettings().catch(String);
      return [[path, new TextEncoder().encode(this.settings)]];
    }
    if (path.startsWith("/") && !path.startsWith(SAVES)) return this.inLibrary(path);
    const save = this.saves.findLast(({ name }) => SAVES + name === path);
    const file = save ? await save.file() : this.given.get(path);
    return file ? [[path, file]] : [];
  }

  private async inLibrary(path: string): Promise<Lent> {
    // `0` is the character after the slash.
    const range = IDBKeyRange.bound(path, `${path}0`, false, true);
    const unstored = [...this.unstored.library] as [string, Bytes | null][];
    const read = this.database.read("library", (store) => entriesIn<string, Bytes>(store, range));
    const files = new Map<string, Bytes | null>([...(await read.catch(() => [])), ...unstored]);
    const isBelow = (other: string): boolean => other === path || other.startsWith(`${path}/`);
    return [...files].flatMap(([other, bytes]): Lent =>
      bytes && isBelow(other) ? [[other, bytes]] : [],
    );
  }

  /** They go in one transaction, so that no state names tapes that are not there. */
  private async storeChanges(): Promise<void> {
    const changes = Object.entries(this.unstored).flatMap(([shelf, waiting]) =>
      [...waiting].map(([key, value]) => ({ shelf, waiting, key, value })),
    );
    if (changes.length === 0) return;
    try {
      await this.database.change(["library", "roms", "settings"], ({ transaction }) => {
        for (const { shelf, key, value } of changes) {
          if (value === null) transaction.objectStore(shelf).delete(key);
          else transaction.objectStore(shelf).put(value, key);
        }
        // A page that is being left may never get to end the transaction in the usual way.
        transaction.commit();
      });
    } catch {
      clearTimeout(this.retry);
      this.retry = setTimeout(() => void this.flush(), MILLISECONDS_BETWEEN_TRIES);
      this.noteRefusal();
      return;
    }
    changes.forEach(({ waiting, key, value }) => waiting.get(key) === value && waiting.delete(key));
    this.endRefusal?.();
    this.endRefusal = undefined;
    this.askToPersist();
  }

  private noteRefusal(): void {
    this.endRefusal ??= this.troubles.onRefusal();
  }

  /** Asks the browser not to clear it all when the disk runs low. Only a secure page may. */
  private askToPersist(): void {
    if (this.hasAskedToPersist || !("storage" in navigator)) return;
    this.hasAskedToPersist = true;
    navigator.storage.persist().catch(String);
  }
}
