// Reads the user's collection and makes its pictures, away from the Oric's own worker.

import { handOver, lend } from "./lender.js";
import { BrowserHost, Library } from "./oric_web.js";
import type { FromLibrarian, Message, Tile, ToLibrarian } from "./protocol.js";
import { loadModule } from "./wasm.js";

const MILLISECONDS_BETWEEN_REPORTS = 400;

const loaded = loadModule(() => undefined);
/** Messages are taken between steps, since a step must be the one whose needs were fetched. */
const inbox: ToLibrarian[] = [];
let wake = (): void => undefined;

function report(library: Library): void {
  const [tiles = "[]", notices = "[]"] = library.report().split("\n");
  const message: FromLibrarian = {
    kind: "tiles",
    tiles: JSON.parse(tiles) as Tile[],
    notices: JSON.parse(notices) as Message[],
  };
  postMessage(message);
}

async function run(): Promise<void> {
  await loaded;
  const host = new BrowserHost([]);
  const library = new Library(host);
  let reportDue = 0;
  for (;;) {
    for (const message of inbox.splice(0)) {
      if (message.kind === "lookAt") library.lookAt(message.titles);
      if (message.kind !== "add") continue;
      library.add(message.paths, message.roms);
      reportDue = 0;
    }
    // The librarian itself names a file that is not lent.
    await lend(host, library.needs());
    const hasWorked = library.work();
    handOver(host);
    if (!hasWorked || performance.now() >= reportDue) {
      report(library);
      reportDue = performance.now() + MILLISECONDS_BETWEEN_REPORTS;
    }
    if (!hasWorked && inbox.length === 0) await new Promise<void>((resolve) => (wake = resolve));
  }
}

onmessage = ({ data }: MessageEvent<ToLibrarian>) => {
  inbox.push(data);
  wake();
};
// A fault here must reach the page as the worker's error.
run().catch(reportError);
