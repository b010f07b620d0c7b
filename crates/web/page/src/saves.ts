// The list of what the Oric has saved, printed or been photographed at.

import { button, download, make, part } from "./dom.js";
import { tell } from "./notices.js";
import type { Bytes } from "./protocol.js";
import type { Save, Store } from "./storage.js";

const CAN_BE_OPENED = /\.(wav|tap|oricsnap)$/;
const IS_TAPE = /\.(wav|tap)$/;

export class Saves {
  private readonly downloaded = new Set<File>();
  /** A printout must have its key before it can grow. */
  private storing = Promise.resolve();

  constructor(
    private readonly store: Store,
    private readonly open: (order: "open" | "insert", file: File) => void,
  ) {
    void store.opened.then(() => this.show());
  }

  /** Whether leaving the page would lose something. */
  get isAtRisk(): boolean {
    return this.store.saves.some((it) => it.key === undefined && !this.downloaded.has(it.file));
  }

  add(name: string, bytes: Bytes, isAddition: boolean): void {
    const { saves } = this.store;
    const earlier = isAddition ? saves.findLast(({ file }) => file.name === name) : undefined;
    const file = new File(earlier ? [earlier.file, bytes] : [bytes], name);
    const save = Object.assign(earlier ?? {}, { file });
    if (!earlier) saves.push(save);
    this.storing = this.storing
      .then(() => this.store.keep(save))
      .catch(() => {
        const text = `The browser's storage is full or refused, so ${name} will go when you leave.`;
        tell(text, true, [[`Download ${name}`, () => this.download(save)]]);
      })
      .then(() => this.show());
  }

  private download({ file }: Save): void {
    this.downloaded.add(file);
    download(file);
  }

  private remove(save: Save): void {
    if (!confirm(`Delete ${save.file.name} for good?`)) return;
    this.store.remove(save).then(
      () => this.show(),
      () => tell(`${save.file.name} could not be deleted.`, true),
    );
  }

  private show(): void {
    part("saves").replaceChildren(...this.store.saves.toReversed().map((save) => this.row(save)));
  }

  private row(save: Save): HTMLElement {
    const { name } = save.file;
    const actions: [string, () => void, boolean][] = [
      ["Open", () => this.open("open", save.file), CAN_BE_OPENED.test(name)],
      ["Insert", () => this.open("insert", save.file), IS_TAPE.test(name)],
      ["Download", () => this.download(save), true],
      ["Delete", () => this.remove(save), true],
    ];
    const buttons = actions.flatMap(([label, action, applies]) => {
      const made = button(label, action);
      made.setAttribute("aria-label", `${label} ${name}`);
      return applies ? [made] : [];
    });
    // Two tabs may each have made a file of one name.
    const hasTwin = this.store.saves.some((other) => other !== save && other.file.name === name);
    const dated = hasTwin
      ? `${name} of ${new Date(save.file.lastModified).toLocaleString()}`
      : name;
    const label = save.key === undefined ? `${dated} (not stored)` : dated;
    return make("li", "", make("span", "name", label), make("span", "row", ...buttons));
  }
}
