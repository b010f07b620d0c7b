// The list of what the Oric has saved, printed or been photographed at.

import { button, download, make, part } from "./dom.js";
import { tell } from "./notices.js";
import type { Save } from "./save-store.js";
import type { Store } from "./storage.js";

const CAN_BE_OPENED = /\.(wav|tap|dsk|oricsnap)$/;
const CAN_GO_IN = /\.(wav|tap|dsk)$/;

export class Saves {
  private readonly downloaded = new Set<Save>();
  /** Those that storage has refused, each with what takes back the news of that. */
  private readonly refused = new Map<Save, () => void>();
  private shown = new Set<Save>();
  /** A save must have its key before it can grow. */
  private storing = Promise.resolve();

  constructor(
    private readonly store: Store,
    private readonly open: (order: "open" | "insert", file: File) => void,
  ) {
    store.onSave = (save) => this.keep(save);
    void store.opened.then(() => this.show());
  }

  /** Whether leaving the page would lose something. */
  get isAtRisk(): boolean {
    return this.store.saves.some((it) => !it.isStored && !this.downloaded.has(it));
  }

  /** The list is drawn again only if it changes, or a growing file would make it hard to click. */
  private keep(save: Save): void {
    this.downloaded.delete(save);
    this.storing = this.storing.then(async () => {
      try {
        await save.store();
        this.refused.get(save)?.();
        if (this.refused.delete(save) || !this.shown.has(save)) this.show();
      } catch {
        if (this.refused.has(save)) return;
        const { name } = save;
        const text = `The browser's storage is full or refused, so ${name} will go when you leave.`;
        this.refused.set(save, tell(text, true, [[`Download ${name}`, () => this.download(save)]]));
        this.show();
      }
    });
  }

  private use(save: Save, use: (file: File) => void): void {
    save.file().then(use, () => tell(`${save.name} could not be read from storage.`, true));
  }

  private download(save: Save): void {
    this.use(save, (file) => {
      this.downloaded.add(save);
      download(file);
    });
  }

  private remove(save: Save): void {
    if (!confirm(`Delete ${save.name} for good?`)) return;
    this.storing = this.storing
      .then(() => save.remove())
      .then(() => {
        this.store.saves.splice(this.store.saves.indexOf(save), 1);
        this.show();
      })
      .catch(() => void tell(`${save.name} could not be deleted.`, true));
  }

  private show(): void {
    this.shown = new Set(this.store.saves.filter((save) => save.isStored));
    part("saves").replaceChildren(...this.store.saves.toReversed().map((save) => this.row(save)));
  }

  private row(save: Save): HTMLElement {
    const { name } = save;
    const actions: [string, () => void, boolean][] = [
      ["Open", () => this.use(save, (file) => this.open("open", file)), CAN_BE_OPENED.test(name)],
      ["Insert", () => this.use(save, (file) => this.open("insert", file)), CAN_GO_IN.test(name)],
      ["Download", () => this.download(save), true],
      ["Delete", () => this.remove(save), true],
    ];
    const buttons = actions.flatMap(([label, action, applies]) => {
      const made = button(label, action);
      made.setAttribute("aria-label", `${label} ${name}`);
      return applies ? [made] : [];
    });
    // Two tabs may each have made a file of one name.
    const hasTwin = this.store.saves.some((other) => other !== save && other.name === name);
    const dated = hasTwin ? `${name} of ${new Date(save.lastModified).toLocaleString()}` : name;
    const label = this.refused.has(save) ? `${dated} (not stored)` : dated;
    return make("li", "", make("span", "name", label), make("span", "row", ...buttons));
  }
}
