// The library's view, and the page's end of the librarian's worker.

import { element, part } from "./dom.js";
import { Grid } from "./grid.js";
import { steerByPad, steerByKeys } from "./grid-steering.js";
import { tell } from "./notices.js";
import { startWorker } from "./parts.js";
import type { FromLibrarian, Order, Tile, ToLibrarian } from "./protocol.js";
import type { Store } from "./storage.js";

export class Library {
  /** It is started when the library is first wanted. */
  private worker: Worker | undefined;
  private readonly search = element("search", HTMLInputElement);
  private readonly grid: Grid;
  private tiles: Tile[] | undefined;
  private stopSteering: (() => void) | undefined;

  constructor(
    private readonly store: Store,
    private readonly order: (order: Order) => void,
  ) {
    this.grid = new Grid({
      open: (tile) => this.open(tile),
      remove: (tile) => this.remove(tile),
      picture: async (path) => (await store.read([path]))[0]?.[1],
      lookAt: (titles) => this.send({ kind: "lookAt", titles }),
    });
    this.search.addEventListener("input", () => this.show());
    steerByKeys(this.search);
  }

  /** Adds the user's files, and shows the library. */
  add(paths: string[]): void {
    this.refresh(paths);
    if (paths.length > 0) this.search.value = "";
    location.hash = "library";
  }

  setShown(isShown: boolean): void {
    this.stopSteering?.();
    this.stopSteering = isShown ? steerByPad() : undefined;
    if (!isShown) return;
    this.refresh([]);
    // On a telephone that would bring up its keyboard.
    if (matchMedia("(pointer: fine)").matches) this.search.focus();
  }

  private open({ title, found }: Tile): void {
    this.order(
      title === null ? { do: "openFound", with: found } : { do: "openTitle", with: title },
    );
    location.hash = "oric";
  }

  private remove({ name, title }: Tile): void {
    const question = `Remove ${name} from the library, with its saves and snapshots there?`;
    if (title !== null && confirm(question)) this.order({ do: "removeTitle", with: title });
  }

  private refresh(paths: string[]): void {
    const { store } = this;
    void store.opened.then(() => this.send({ kind: "add", paths, roms: store.romBytes() }));
  }

  private send(message: ToLibrarian): void {
    (this.worker ??= this.start()).postMessage(message);
  }

  private start(): Worker {
    const worker = startWorker("library-worker.js");
    worker.onmessage = ({ data }: MessageEvent<FromLibrarian>) => {
      if (data.kind !== "tiles") {
        this.store.serve(data);
        return;
      }
      data.notices.forEach(({ text, isProblem }) => tell(text, isProblem));
      this.tiles = data.tiles;
      this.show();
    };
    worker.onerror = () => {
      tell("The library has stopped at a file that is damaged, or too large for a browser.", true);
      worker.terminate();
      this.worker = undefined;
    };
    return worker;
  }

  private show(): void {
    if (!this.tiles) return;
    const words = this.search.value.toLowerCase().split(/\s+/);
    const matches = ({ name }: Tile): boolean =>
      words.every((word) => name.toLowerCase().includes(word));
    const [shown, all] = [this.tiles.filter(matches), this.tiles.length];
    const some = shown.length < all ? `${shown.length} of ` : "";
    part("title-count").textContent = `${some}${all} ${all === 1 ? "title" : "titles"}`;
    part("library-empty").hidden = all > 0;
    this.grid.show(shown);
  }
}
