// The Microdisc's drives, and the disks of the set.

import { mark } from "./deck.js";
import { button, make, onClick, part } from "./dom.js";
import type { Disk, Motion, Order, State } from "./protocol.js";

const NAMES = "ABCD";

export class Drives {
  private shown = "";
  /** The disks whose files are unfolded. */
  private readonly unfolded = new Set([0]);

  constructor(private readonly order: (order: Order) => void) {
    onClick("insert-disk", () => part("insert-file").click());
    onClick("insertBlankDisk", () => order({ do: "insertBlankDisk" }));
  }

  showState({ drives }: State): void {
    // Lists that are left alone keep the focus.
    const shown = JSON.stringify(drives);
    if (shown === this.shown) return;
    this.shown = shown;
    part("drives-section").hidden = drives === null;
    const [disks, contents] = drives ?? [[], []];
    part("drives").replaceChildren(...contents.map((it, drive) => this.front(drive, it, disks)));
    part("disks").replaceChildren(...disks.map((disk, place) => this.details(disk, place)));
  }

  showMotion({ light }: Motion): void {
    mark("drives", light);
  }

  /** A drive's letter, its light, and the disk in its slot. */
  private front(drive: number, present: number | null, disks: Disk[]): HTMLElement {
    const options = disks.map(({ label }) => new Option(label));
    const slot = make("select", "", ...options, new Option("Empty"));
    slot.selectedIndex = present ?? disks.length;
    slot.ariaLabel = `Drive ${NAMES.charAt(drive)}`;
    slot.onchange = () => {
      const { selectedIndex: disk } = slot;
      if (disk < disks.length) this.order({ do: "moveDisk", with: [disk, drive] });
      else if (present !== null) this.order({ do: "moveDisk", with: [present, null] });
    };
    return make("div", "drive", NAMES.charAt(drive), make("span", "lamp"), slot);
  }

  private details({ label, isProtected, isWritten, files }: Disk, place: number): HTMLElement {
    const rows = files?.map(([name, facts]) => make("li", "", name, make("small", "", facts)));
    const none = files ? "No files yet." : "It has no files to list: it is read by position.";
    const tab = Object.assign(make("input", ""), { type: "checkbox", checked: isProtected });
    tab.onchange = () => this.order({ do: "protectDisk", with: [place, tab.checked] });
    const exporting = button("Export", () => this.order({ do: "exportDisk", with: place }));
    const revert = button("Back to the original", () =>
      this.order({ do: "revertDisk", with: place }),
    );
    revert.disabled = !isWritten;
    const details = make(
      "details",
      "",
      make("summary", "", isWritten ? `${label} · written to` : label),
      rows?.length ? make("ul", "", ...rows) : make("p", "note", none),
      make("label", "", "Write-protected", tab),
      make("div", "row tiles", exporting, revert),
    );
    details.open = this.unfolded.has(place);
    details.ontoggle = () => void this.unfolded[details.open ? "add" : "delete"](place);
    return details;
  }
}
