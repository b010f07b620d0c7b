// The computer's keyboard, which is the Oric's unless a control of the page has a claim to it.

import { part } from "./dom.js";
import type { Order } from "./protocol.js";
import { giveKeysToOric } from "./screen.js";

const TAKES_TEXT = "dialog[open], textarea, input:not([type=range], [type=checkbox], [type=file])";

/** Whether the focus is where a pointer has left it, and not where Tab has taken it. */
let isFocusByPointer = false;

function isOricListening({ target }: Event): boolean {
  return !part("oric").hidden && !(target instanceof Element && target.closest(TAKES_TEXT));
}

/** The browser keeps its shortcuts, and a control that Tab has reached keeps the keys that work it. */
function isForOric({ target, key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  const isPaste = (ctrlKey && key.toLowerCase() === "v") || key === "Insert";
  const isBrowsers = metaKey || isPaste || key === "Tab" || /^F\d+$/.test(key);
  const isOnControl = target !== document.body && target !== part("picture");
  const isCharacter = /^\S$/u.test(key);
  return !isBrowsers && (!isOnControl || isFocusByPointer || isCharacter);
}

function watchFocus(): void {
  addEventListener("pointerdown", () => (isFocusByPointer = true), true);
  addEventListener("keydown", ({ key }) => (isFocusByPointer &&= key !== "Tab"), true);
  const giveBack = (event: Event): void => {
    if (isFocusByPointer && isOricListening(event)) giveKeysToOric();
  };
  part("oric").addEventListener("change", giveBack);
  part("oric").addEventListener("click", (event) => {
    if (event.target instanceof HTMLButtonElement) giveBack(event);
  });
}

export function watchKeyboard(order: (order: Order) => void): void {
  watchFocus();
  addEventListener("keydown", (event) => {
    const isShortcut = event.key === "F8" || event.key === "F9";
    if (!isOricListening(event) || !(isShortcut || isForOric(event))) return;
    event.preventDefault();
    if (event.repeat) return;
    if (event.key === "F8") order({ do: "rewind", with: true });
    else if (event.key === "F9") order({ do: "pause" });
    else {
      giveKeysToOric();
      order({ do: "keyDown", with: [event.code, event.key] });
    }
  });
  addEventListener("keyup", ({ key, code }) => {
    order(key === "F8" ? { do: "rewind", with: false } : { do: "keyUp", with: code });
  });
  addEventListener("blur", () => order({ do: "releaseAll" }));
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text");
    if (text && isOricListening(event)) order({ do: "type", with: text });
  });
}
