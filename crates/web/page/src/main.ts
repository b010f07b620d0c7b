// Joins the parts of the page.

import { exportAll, importAll, isExport, watchBackup } from "./backup.js";
import { actionsOf, watchButtons } from "./buttons.js";
import { Checker } from "./check.js";
import { Controls } from "./controls.js";
import { Deck } from "./deck.js";
import { watchDevice } from "./device.js";
import { onDrop, onFiles } from "./dom.js";
import { Drives } from "./drives.js";
import { embed, isEmbedded, isVeiled } from "./embed.js";
import { Emulator } from "./emulator.js";
import { showLegends, watchJoysticks } from "./joystick.js";
import { isInFolder } from "./given.js";
import { watchKeyboard } from "./keyboard.js";
import { watchLayout } from "./layout.js";
import { Lead } from "./lead.js";
import { Library } from "./library.js";
import { Guest } from "./link.js";
import { type Action, advise, relay, tell, watchForNewAttempts } from "./notices.js";
import { workOffline } from "./offline.js";
import type { FromEmulator, Order, State } from "./protocol.js";
import { Saves } from "./saves.js";
import { giveKeysToOric, showPicture, showStatus, showText } from "./screen.js";
import { Sender } from "./send.js";
import { showSettings, watchSettings } from "./settings.js";
import { Share } from "./share.js";
import { ROM_SIZES, Store } from "./storage.js";
import { TouchKeyboard } from "./touch-keyboard.js";
import { showTitle, watchTitle } from "./title.js";
import { Views } from "./views.js";

const NOT_STORED =
  "The browser's storage is full or refused, so what you do now will go when you leave.";
const exporting: Action = ["Export it all", () => void exportAll(store, emulator)];

const guest = Guest.arriving();
// Nothing here waits for storage, since the user may already be choosing a file.
const store = new Store(guest?.database ?? "oric", {
  // In a frame that is usual, and is said only if the game saves something.
  onRefusal: () => (isEmbedded ? () => undefined : tell(NOT_STORED, true, [exporting])),
  onBlocked: () => {
    const text = "An older copy of this page is open in another tab. Close it to go on.";
    void store.opened.then(tell(text, true));
  },
});
const emulator = new Emulator(store, show, guest && (() => void guest.start()));
const order = (order: Order): void => emulator.order(order);
const controls = new Controls(order);
const deck = new Deck(order);
const drives = new Drives(order);
const lead = new Lead(emulator);
const saves = new Saves(store, (order, file) => emulator.open(order, [file]));
const share = new Share(emulator);
const touchKeyboard = new TouchKeyboard(order);
const sender = new Sender(() => lead.silence());
const checker = new Checker(
  store,
  (takes, channel) => {
    location.hash = "send";
    sender.prepare(takes, channel);
  },
  (tap) => {
    location.hash = "oric";
    emulator.open("open", [tap]);
  },
);
const library = new Library(store, order);
const views = new Views(order, (view) => {
  library.setShown(view === "library");
  if (view !== "send") sender.stop();
});
let isSaving = false;

function showState(state: State): void {
  ({ isSaving } = state);
  advise(state.advice, (advice) => actionsOf(advice, order));
  showStatus(state);
  showSettings(state);
  showLegends(state);
  controls.showState(state);
  showTitle(state, order);
  touchKeyboard.showState(state);
  share.showState(state);
  deck.showState(state);
  drives.showState(state);
  lead.showState(state);
}

function show(message: FromEmulator): void {
  switch (message.kind) {
    case "picture":
      return showPicture(message.rgba);
    case "state":
      return showState(message.state);
    case "motion":
      lead.showMotion(message.motion);
      drives.showMotion(message.motion);
      return deck.showMotion(message.motion);
    case "lineOut":
      sender.stop();
      return lead.play(message.samples, message.rate);
    case "notices":
      return message.notices.forEach((it) => relay(it, actionsOf(it, order)));
    case "collection":
      return library.add(message.paths);
    case "text":
      return showText(message.text);
  }
}

function takeFiles(files: File[]): void {
  if (views.current === "check") void checker.check(files);
  else if (views.current === "send") sender.prepare(files);
  else void openFiles(files);
}

/** Files for the library's view are added to it, and are not started. */
async function openFiles(files: File[]): Promise<void> {
  const [first] = files;
  if (first && files.length === 1 && (await isExport(first))) {
    await importAll(first, store, emulator);
    library.add([]);
  } else if (views.current === "library" || files.some(isInFolder)) {
    const isRom = (file: File): boolean => ROM_SIZES.includes(file.size) && !isInFolder(file);
    const others = files.filter((file) => !isRom(file));
    emulator.open("open", files.filter(isRom));
    library.add(store.given.add(others));
  } else {
    emulator.open("open", files);
    giveKeysToOric();
  }
}

// This is only a courtesy, which WebKit lacks: all that can be stored is stored as it comes.
addEventListener("beforeunload", (event) => {
  if (saves.isAtRisk || store.isFailing || isSaving || lead.isListening) event.preventDefault();
});
onDrop(takeFiles);
watchDevice();
watchForNewAttempts();
watchButtons(emulator);
watchLayout();
watchKeyboard(order);
watchJoysticks((pressed) => {
  if (!isVeiled()) order(pressed);
});
watchSettings(order);
watchTitle(order);
watchBackup(store, emulator);
for (const id of ["open-file", "add-folder", "add-files", "import-file"]) onFiles(id, takeFiles);
guest?.welcome(emulator);
if (isEmbedded) embed();
// A browser may refuse a service worker, and the page then works as long as the network does.
else if (!guest) workOffline().catch(() => undefined);
