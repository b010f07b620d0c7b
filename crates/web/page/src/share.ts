// The dialog that gives what is running as a link, or as a site.

import { download, element, onClick, part } from "./dom.js";
import type { Emulator } from "./emulator.js";
import { LARGEST_IN_LINK, LARGEST_ON_SERVER, pack, sizeOf } from "./game.js";
import { FRAGMENT_START } from "./link.js";
import { giveKeysToOric } from "./screen.js";
import type { Game, Shareable, State } from "./protocol.js";
import { siteFiles } from "./site.js";

/** In characters. Every browser opens a link of this length, and mail carries it. */
const LONGEST_LINK = 16_000;
/** Some chat programs take no longer a message. */
const LONGEST_MESSAGE = 2000;

export class Share {
  private readonly dialog = element("sharer", HTMLDialogElement);
  private readonly choice = element("share-choice", HTMLSelectElement);
  private readonly link = element("share-link", HTMLInputElement);
  private shareable: Shareable[] = [];
  private state: State | undefined;

  constructor(private readonly emulator: Emulator) {
    const attempt = (work: () => Promise<void>) => (): void => {
      work().catch((fault: unknown) => say(`That failed: ${(fault as Error).message}.`));
    };
    onClick("share", attempt(this.open.bind(this)));
    onClick("share-copy", attempt(this.copy.bind(this)));
    onClick("share-site", attempt(this.downloadSite.bind(this)));
    onClick("share-close", () => this.dialog.close());
    this.choice.onchange = attempt(this.showLink.bind(this));
    this.link.onfocus = () => this.link.select();
    this.dialog.onclose = giveKeysToOric;
  }

  showState(state: State): void {
    this.state = state;
  }

  private get chosen(): Shareable | undefined {
    return this.shareable[this.choice.selectedIndex];
  }

  private gameOf({ files }: Shareable): Game {
    const { model, port, bindings } = this.state ?? {};
    return { files, model, port, bindings };
  }

  private async open(): Promise<void> {
    this.shareable = await this.emulator.ask("shareable");
    const options = this.shareable.map(({ place, files }) => {
      return new Option(`${place}: ${files[0]?.name ?? ""}`);
    });
    this.choice.replaceChildren(...options);
    part("share-ways").hidden = options.length === 0;
    await this.showLink();
    this.dialog.showModal();
    part("share-copy").focus();
  }

  private async showLink(): Promise<void> {
    const { chosen } = this;
    if (!chosen) {
      say("There is nothing to share. Open a tape or a disk, or type a BASIC program.");
      return;
    }
    const packed = await pack(this.gameOf(chosen), LARGEST_IN_LINK);
    const link = packed ? new URL(FRAGMENT_START + packed, new URL(".", location.href)).href : "";
    const isTooLarge = !link || link.length > LONGEST_LINK;
    const isRefused = !isTooLarge && (await this.emulator.ask("refusal", chosen, true));
    const hasLink = !isTooLarge && !isRefused;
    this.link.value = hasLink ? link : "";
    part("share-link-row").hidden = !hasLink;
    const size = `${Math.ceil(sizeOf(chosen.files) / 1024)} KB`;
    if (isTooLarge) say(`At ${size}, this is too large for a link. Download it as a site.`);
    else if (isRefused) say("A link cannot hold this recording. Download it as a site.");
    else if (link.length <= LONGEST_MESSAGE) say("The whole game is in the link.");
    else
      say(
        `The whole game is in the link. It has ${link.length} characters, too many for some chats.`,
      );
  }

  private async copy(): Promise<void> {
    this.link.focus();
    try {
      await navigator.clipboard.writeText(this.link.value);
      say("The link is copied.");
    } catch {
      say("The browser does not let the page copy. The link is selected for you.");
    }
  }

  private async downloadSite(): Promise<void> {
    const { chosen } = this;
    if (!chosen) return;
    say("Packing the site…");
    const packed = await pack(this.gameOf(chosen), LARGEST_ON_SERVER);
    if (!packed) throw new Error("the game is too large for a site");
    const zip = await this.emulator.ask("zip", await siteFiles(chosen.title, packed));
    download(new File([zip], `${chosen.title}-site.zip`, { type: "application/zip" }));
    say("Upload the zip to itch.io as an HTML game, or unpack it on any file server.");
  }
}

function say(text: string): void {
  part("share-status").textContent = text;
}
