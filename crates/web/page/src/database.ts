// The browser's IndexedDB, whose connection may be dropped at any time.

/** A new version needs a migration from this one in `upgrade`. */
const VERSION = 3;

export type Shelf = "saves" | "additions" | "roms" | "settings" | "library";

function upgrade(database: IDBDatabase, from: number): void {
  if (from < 1) {
    database.createObjectStore("saves", { autoIncrement: true });
    database.createObjectStore("roms");
    database.createObjectStore("settings");
  }
  if (from < 2) database.createObjectStore("additions");
  if (from < 3) database.createObjectStore("library");
}

export function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("storage failed"));
  });
}

export async function entriesIn<Key, Value>(
  store: IDBObjectStore,
  range?: IDBKeyRange,
): Promise<[Key, Value][]> {
  const [keys, values] = await Promise.all([
    result(store.getAllKeys(range)),
    result(store.getAll(range)),
  ]);
  return keys.map((key, index) => [key as Key, values[index] as Value]);
}

export class Database {
  private connection: Promise<IDBDatabase> | undefined;

  /** `onBlocked` hears that another tab has an earlier version open, and must be closed first. */
  constructor(
    private readonly name: string | Promise<string>,
    private readonly onBlocked: () => void,
  ) {}

  read<T>(shelf: Shelf, ask: (store: IDBObjectStore) => Promise<T>): Promise<T> {
    return this.connected((database) => ask(database.transaction(shelf).objectStore(shelf)));
  }

  /** `change` is given the first of the shelves. It is made whole or not at all. */
  change<T>(shelves: [Shelf, ...Shelf[]], change: (store: IDBObjectStore) => T): Promise<T> {
    return this.connected((database) => {
      const transaction = database.transaction(shelves, "readwrite");
      return new Promise<T>((resolve, reject) => {
        // A full disk shows only when the transaction ends.
        transaction.onabort = () => reject(transaction.error ?? new Error("storage failed"));
        try {
          const outcome = change(transaction.objectStore(shelves[0]));
          transaction.oncomplete = () => resolve(outcome);
        } catch (fault) {
          transaction.abort();
          throw fault;
        }
      });
    });
  }

  /** WebKit drops the connection of a page in the background, so what fails is tried on a new one. */
  private async connected<T>(use: (database: IDBDatabase) => Promise<T>): Promise<T> {
    const connection = (this.connection ??= this.connect());
    try {
      return await use(await connection);
    } catch {
      if (this.connection === connection) this.connection = undefined;
      connection.then((database) => database.close(), String);
      return use(await (this.connection ??= this.connect()));
    }
  }

  private async connect(): Promise<IDBDatabase> {
    const opening = indexedDB.open(await this.name, VERSION);
    opening.onupgradeneeded = ({ oldVersion }) => upgrade(opening.result, oldVersion);
    opening.onblocked = this.onBlocked;
    const database = await result(opening);
    // A later release, in another tab, must not be kept waiting.
    database.onversionchange = () => database.close();
    return database;
  }
}
