// Joins the parts of the page.

import { actionsOf, watchButtons } from "./buttons.js";
import { Checker } from "./check.js";
import { Controls } from "./controls.js";
import { Deck } from "./deck.js";
import { watchDevice } from "./device.js";
import { onDrop } from "./dom.js";
import { embed, isEmbedded, isVeiled } from "./embed.js";
import { Emulator } from "./emulator.js";
import { showLegends, watchJoysticks } from "./joystick.js";
import { watchKeyboard } from "./keyboard.js";
import { watchLayout } from "./layout.js";
import { Lead } from "./lead.js";
import { Guest } from "./link.js";
import { advise, relay, tell, watchForNewAttempts } from "./notices.js";
import { workOffline } from "./offline.js";
import type { FromEmulator, Order, State } from "./protocol.js";
import { Saves } from "./saves.js";
import { showPicture, showStatus, showText } from "./screen.js";
import { Sender } from "./send.js";
import { showSettings, watchSettings } from "./settings.js";
import { Share } from "./share.js";
import { Store } from "./storage.js";
import { TouchKeyboard } from "./touch-keyboard.js";
import { Views } from "./views.js";

const NOT_STORED = "The browser's storage is full or refused";

const guest = Guest.arriving();
// Nothing here waits for storage, since the user may already be choosing a file.
const store = new Store(guest?.database ?? "oric", {
  // In a frame that is usual, and is said only if the game saves something.
  onRefusal: () => {
    if (!isEmbedded) tell(`${NOT_STORED}: download whatever you save.`, true);
  },
  onBlocked: () => {
    const text = "An older copy of this page is open in another tab. Close it to go on.";
    void store.opened.then(tell(text, true));
  },
});
const emulator = new Emulator(store, show, guest && (() => void guest.start()));
const order = (order: Order): void => emulator.order(order);
const controls = new Controls(order);
const deck = new Deck(order);
const lead = new Lead(emulator);
const saves = new Saves(store, (order, file) => emulator.open(order, [file]));
const share = new Share(emulator);
const touchKeyboard = new TouchKeyboard(order);
const sender = new Sender(() => lead.silence());
const checker = new Checker(store, (takes, channel) => {
  location.hash = "send";
  sender.prepare(takes, channel);
});
const views = new Views(order, (view) => {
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
  views.showState(state);
  touchKeyboard.showState(state);
  share.showState(state);
  deck.showState(state);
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
      return deck.showMotion(message.motion);
    case "lineOut":
      sender.stop();
      return lead.play(message.samples, message.rate);
    case "notices":
      return message.notices.forEach((it) => relay(it, actionsOf(it, order)));
    case "text":
      return showText(message.text);
    case "settings":
      store.keepSettings(message.text).catch(() => tell(`${NOT_STORED}: settings will go.`, false));
      return;
    case "written":
      if (message.what === "save") return saves.add(message.name, message.bytes);
      if (message.what === "addition") {
        return saves.append(message.name, message.bytes, message.header);
      }
      store.keepRom(message.name, message.bytes).catch(() => {
        tell(`${NOT_STORED}, so the ROM must be added again next time.`, true);
      });
  }
}

function takeFiles(files: File[]): void {
  if (views.current === "check") void checker.check(files);
  else if (views.current === "send") sender.prepare(files);
  else emulator.open("open", files);
}

// This is only a courtesy, which WebKit lacks: all that can be stored is stored as it comes.
addEventListener("beforeunload", (event) => {
  if (saves.isAtRisk || isSaving || lead.isListening) event.preventDefault();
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
guest?.welcome(emulator);
if (isEmbedded) embed();
// A browser may refuse a service worker, and the page then works as long as the network does.
else if (!guest) workOffline().catch(() => undefined);
