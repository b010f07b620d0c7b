// The library's grid. It may have thousands of titles, so it grows as it is scrolled, and a picture is
// fetched only when it comes into view.

import { button, make, part } from "./dom.js";
import type { Bytes, Tile } from "./protocol.js";

/** More than the largest screen shows. */
const TILES_AT_A_TIME = 120;

interface Owner {
  open: (tile: Tile) => void;
  remove: (tile: Tile) => void;
  picture: (path: string) => Promise<Bytes | File | undefined>;
  /** Hears which titles are in view and have no picture yet. */
  lookAt: (titles: string[]) => void;
}

class Cell {
  readonly item: HTMLElement;
  private readonly image = make("img", "");
  private readonly removal: HTMLButtonElement;
  private shownPicture: string | null = null;

  constructor(
    public tile: Tile,
    private readonly owner: Owner,
  ) {
    const play = button("", () => owner.open(this.tile));
    play.className = "play";
    play.append(make("span", "thumb", this.image), make("span", "name", tile.name));
    this.image.alt = "";
    this.removal = button("×", () => owner.remove(this.tile));
    this.removal.className = "remove";
    this.removal.ariaLabel = this.removal.title = `Remove ${tile.name}`;
    this.item = make("li", "", play, this.removal);
  }

  update(tile: Tile): void {
    this.tile = tile;
    this.removal.hidden = tile.title === null;
    this.item.classList.toggle("played", tile.played !== null);
  }

  async showPicture(): Promise<void> {
    const { picture } = this.tile;
    if (picture === null || picture === this.shownPicture) return;
    this.shownPicture = picture;
    const png = await this.owner.picture(picture);
    if (!png) return;
    this.image.onload = () => URL.revokeObjectURL(this.image.src);
    this.image.src = URL.createObjectURL(new Blob([png], { type: "image/png" }));
  }
}

export class Grid {
  private tiles: Tile[] = [];
  private most = TILES_AT_A_TIME;
  private cells = new Map<string, Cell>();
  private readonly inView = new Set<Element>();
  private readonly watcher: IntersectionObserver;
  private wanted = "";

  constructor(private readonly owner: Owner) {
    const onChange = (changes: IntersectionObserverEntry[]): void => {
      for (const { target, isIntersecting } of changes) {
        if (isIntersecting) this.inView.add(target);
        else this.inView.delete(target);
      }
      const last = part("grid").lastElementChild;
      if (last && this.inView.has(last) && this.most < this.tiles.length) {
        this.most += TILES_AT_A_TIME;
      }
      this.show(this.tiles);
    };
    this.watcher = new IntersectionObserver(onChange, {
      root: part("library"),
      rootMargin: "300px",
    });
  }

  /** A cell stays the same element for as long as it is listed, and so keeps the focus. */
  show(tiles: Tile[]): void {
    const [earlier, grid] = [this.cells, part("grid")];
    [this.tiles, this.cells] = [tiles, new Map<string, Cell>()];
    for (const tile of tiles.slice(0, this.most)) {
      let key = tile.name;
      while (this.cells.has(key)) key += "\n";
      const cell = earlier.get(key) ?? new Cell(tile, this.owner);
      if (!earlier.delete(key)) this.watcher.observe(cell.item);
      cell.update(tile);
      this.cells.set(key, cell);
    }
    for (const { item } of earlier.values()) {
      this.watcher.unobserve(item);
      this.inView.delete(item);
      item.remove();
    }
    [...this.cells.values()].forEach(({ item }, place) => {
      const there = grid.children[place] ?? null;
      if (there !== item) grid.insertBefore(item, there);
    });
    this.showPictures();
  }

  private showPictures(): void {
    const seen = [...this.cells.values()].filter(({ item }) => this.inView.has(item));
    seen.forEach((cell) => void cell.showPicture());
    const titles = seen.flatMap(({ tile }) => (tile.picture === null && tile.title) || []);
    if (this.wanted !== (this.wanted = titles.join())) this.owner.lookAt(titles);
  }
}
