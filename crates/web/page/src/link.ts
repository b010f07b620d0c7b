// The game that the page's address brings, or that a downloaded site carries.
//
// Such a game is a guest. It has a database of its own, so it goes on after a reload, and yet sees
// and changes nothing of the visitor's.

import { element, onClick, part } from "./dom.js";
import type { Emulator } from "./emulator.js";
import { LARGEST_IN_LINK, LARGEST_ON_SERVER } from "./game.js";
import { plainName, readUpTo, sizeOf, unpack } from "./game.js";
import { tell } from "./notices.js";
import { cargo } from "./parts.js";
import type { Game, NamedBytes } from "./protocol.js";

export const FRAGMENT_START = "#game=";

export class Guest {
  /** The name of its database. An author who changes the game starts its players afresh. */
  readonly database: Promise<string>;
  private admitted: Promise<{ game: Game; emulator: Emulator } | undefined> | undefined;

  private constructor(
    private readonly game: Promise<Game>,
    private readonly isInLink: boolean,
  ) {
    this.database = game.then(fingerprint, () => "none").then((name) => `oric-guest-${name}`);
  }

  /** The guest of this page, if it has one. */
  static arriving(): Guest | undefined {
    const { hash, search } = location;
    // A link that is pasted over the address of this page changes only the fragment.
    addEventListener("hashchange", () => {
      if (location.hash.startsWith(FRAGMENT_START) && location.hash !== hash) location.reload();
    });
    if (cargo) return new Guest(unpack(cargo.game, LARGEST_ON_SERVER), false);
    if (hash.startsWith(FRAGMENT_START)) {
      element("to-oric", HTMLAnchorElement).hash = hash;
      return new Guest(unpack(hash.slice(FRAGMENT_START.length), LARGEST_IN_LINK), true);
    }
    const paths = new URLSearchParams(search).getAll("open");
    return paths.length > 0 ? new Guest(fetchGame(paths), false) : undefined;
  }

  /** Has the game looked over, and says so at every visit if it cannot be played. */
  welcome(emulator: Emulator): void {
    document.body.classList.add("guest");
    document.body.classList.toggle("site", cargo !== undefined);
    part("guest").hidden = false;
    element("leave-guest", HTMLAnchorElement).href = location.pathname;
    onClick("start-again", () => void this.start());
    this.admitted = this.game
      .then(async (game) => {
        const refusal = await emulator.ask("refusal", game, this.isInLink);
        if (refusal) throw new Error(refusal);
        return { game, emulator };
      })
      .catch((fault: unknown) => {
        tell(`This link's game cannot be started: ${(fault as Error).message}.`, true);
        return undefined;
      });
  }

  /** The model comes first, since changing it restarts. The rest belongs to the title, once open. */
  async start(): Promise<void> {
    await this.database;
    const admitted = await this.admitted;
    if (!admitted) return;
    const { game, emulator } = admitted;
    const files = game.files.map(({ name, bytes }) => new File([bytes], name));
    // A loader that is waiting for a tape would take this one as its next part.
    emulator.order({ do: "reset" });
    if (game.model) emulator.order({ do: "model", with: game.model });
    emulator.open(files.length > 1 ? "openAsSet" : "open", files);
    if (game.port) emulator.order({ do: "plug", with: game.port });
    if (game.bindings) emulator.order({ do: "bind", with: game.bindings });
  }
}

async function fetchGame(paths: string[]): Promise<Game> {
  const files: NamedBytes[] = [];
  for (const path of paths) {
    const file = await fetchFile(path, LARGEST_ON_SERVER - sizeOf(files)).catch(
      (fault: unknown) => {
        throw new Error(`${path.slice(0, 100)}: ${(fault as Error).message}`);
      },
    );
    files.push(file);
  }
  return { files };
}

async function fetchFile(path: string, limit: number): Promise<NamedBytes> {
  // The query was decoded once already, so these three are now part of the file's name.
  const address = new URL(
    path.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent),
    location.href,
  );
  if (address.protocol !== location.protocol || address.host !== location.host) {
    throw new Error("only a file of this site can be opened");
  }
  // In this mode the browser follows no redirect to another origin.
  const response = await fetch(address, { mode: "same-origin", cache: "no-cache" }).catch(() => {
    throw new Error("the server cannot be reached, or leads to another site");
  });
  if (!response.ok || !response.body) throw new Error(`the server answers ${response.status}`);
  const name = plainName(path.split("/").at(-1) ?? "");
  return { name, bytes: await readUpTo(response.body, limit) };
}

/** FNV-1a, since a page with an `http` address has no hash function of the browser's. */
function fingerprint({ files, ...setup }: Game): string {
  const parts = [new TextEncoder().encode(JSON.stringify(setup)), ...files.map((it) => it.bytes)];
  const mix = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x01000193) >>> 0;
  const hash = parts.reduce((hash, bytes) => bytes.reduce(mix, hash), 0x811c9dc5);
  return `${hash.toString(16)}-${sizeOf(files)}`;
}
