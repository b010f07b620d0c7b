// The saves, recordings, snapshots and printouts in storage. One is added, and never replaced.
//
// They are stored as bytes, since WebKit's private browsing refuses a File, and read only when they
// are wanted, since a recording is large.

import { type Database, entriesIn } from "./database.js";
import type { Bytes } from "./protocol.js";

/**
 * A piece of a save, under the key [the save's key, the save's size before]. A recording grows
 * twice a second, and is too large to be stored whole each time.
 */
interface Addition {
  /** What is written anew over the start of the save. */
  header: Bytes;
  tail: Bytes;
}

/** What a save is called. Version 1 stored a File, which is that and the save's start too. */
type Label = Pick<File, "name" | "lastModified">;

function additionsTo(key: IDBValidKey): IDBKeyRange {
  return IDBKeyRange.bound([key, 0], [key, Infinity]);
}

export class Save {
  readonly name: string;
  readonly lastModified: number;
  private unstored: [offset: number, Addition][] = [];
  private size = 0;

  constructor(
    private readonly database: Database,
    private readonly label: Label,
    private key?: IDBValidKey,
  ) {
    ({ name: this.name, lastModified: this.lastModified } = label);
  }

  static async allIn(database: Database): Promise<Save[]> {
    const labels = await database.read("saves", (store) => entriesIn<IDBValidKey, Label>(store));
    return labels.map(([key, label]) => new Save(database, label, key));
  }

  get isStored(): boolean {
    return this.key !== undefined && this.unstored.length === 0;
  }

  grow(addition: Addition): void {
    this.unstored.push([this.size, addition]);
    this.size += addition.tail.length;
  }

  /** Stores as much of it as is not stored yet. One call must end before the next. */
  async store(): Promise<void> {
    const [pieces, { key, label }] = [[...this.unstored], this];
    const request = await this.database.change(["saves", "additions"], (store) => {
      const additions = store.transaction.objectStore("additions");
      const request = store.put(label, key);
      request.onsuccess = () =>
        pieces.forEach(([offset, piece]) => additions.put(piece, [request.result, offset]));
      return request;
    });
    [this.key, this.unstored] = [request.result, this.unstored.slice(pieces.length)];
  }

  async file(): Promise<File> {
    const { key, label, name, lastModified } = this;
    const unstored = new Map(this.unstored);
    const read = (store: IDBObjectStore): Promise<[[IDBValidKey, number], Addition][]> =>
      entriesIn(store, additionsTo(key ?? 0));
    const stored = key === undefined ? [] : await this.database.read("additions", read);
    const earlier = stored.flatMap(([[, offset], piece]) => (unstored.has(offset) ? [] : piece));
    const pieces = [...earlier, ...unstored.values()];
    const start = label instanceof File ? [label] : [];
    const whole = new Blob([...start, ...pieces.map(({ tail }) => tail)]);
    const header = new Blob(pieces.slice(-1).map((last) => last.header));
    return new File([header, whole.slice(header.size)], name, { lastModified });
  }

  async remove(): Promise<void> {
    const { key } = this;
    if (key === undefined) return;
    await this.database.change(["saves", "additions"], (store) => {
      store.transaction.objectStore("additions").delete(additionsTo(key));
      store.delete(key);
    });
  }
}
