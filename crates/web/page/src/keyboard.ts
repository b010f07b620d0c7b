// The computer's keyboard, and the Oric's own on the screen.

import { make, onHold, part } from "./dom.js";
import type { Order } from "./protocol.js";

/** A key's place and meaning by their W3C names, its cap, and what it gives with SHIFT. */
type Key = [place: string, meaning: string, cap: string, shifted?: string];

const letters = (row: string): Key[] =>
  row.split("").map((cap) => [`Key${cap}`, cap.toLowerCase(), cap, cap]);
const sign = (place: string, [plain = "", shifted]: string): Key => [place, plain, plain, shifted];
const digits = "1! 2@ 3# 4$ 5% 6^ 7& 8* 9( 0)".split(" ");

/** The Atmos's keys, in rows of ten or so, which a thumb can hit. */
const ROWS: Key[][] = [
  [
    ["Escape", "Escape", "ESC"],
    ...[sign("Minus", "-£"), sign("Equal", "=+"), sign("Backslash", "\\|")],
    ...[sign("BracketLeft", "[{"), sign("BracketRight", "]}")],
    ...[sign("Quote", "'\""), sign("Slash", "/?")],
    ["Backspace", "Backspace", "DEL"],
  ],
  digits.map((pair) => sign(`Digit${pair.charAt(0)}`, pair)),
  letters("QWERTYUIOP"),
  [...letters("ASDFGHJKL"), sign("Semicolon", ";:")],
  [
    ["ShiftLeft", "Shift", "SHIFT"],
    ...letters("ZXCVBNM"),
    sign("Comma", ",<"),
    sign("Period", ".>"),
  ],
  [
    ["ControlLeft", "Control", "CTRL"],
    ["AltLeft", "Alt", "FUNCT"],
    ["ArrowLeft", "ArrowLeft", "←"],
    ["ArrowDown", "ArrowDown", "↓"],
    ["Space", " ", "SPACE"],
    ["ArrowUp", "ArrowUp", "↑"],
    ["ArrowRight", "ArrowRight", "→"],
    ["Enter", "Enter", "RETURN"],
  ],
];
const MODIFIERS = ["Shift", "Control"];

/** SHIFT and CTRL may be held by another finger, or tapped to hold for the next key. */
export function buildTouchKeyboard(order: (order: Order) => void): void {
  const modifiers = new Map<string, { cap: HTMLElement; isTouched: boolean; isUsed: boolean }>();
  const release = (place: string): void => {
    modifiers.get(place)?.cap.classList.remove("latched");
    modifiers.delete(place);
    order({ do: "keyUp", with: place });
  };
  const touchModifier = ([place, meaning]: Key, cap: HTMLElement, isDown: boolean): void => {
    const held = modifiers.get(place);
    if (isDown) {
      // A second tap lets go of it.
      modifiers.set(place, { cap, isTouched: true, isUsed: held !== undefined });
      cap.classList.add("latched");
      order({ do: "keyDown", with: [place, meaning] });
    } else if (held?.isUsed) release(place);
    else if (held) held.isTouched = false;
  };
  const touchKey = ([place, meaning, , shifted]: Key, isDown: boolean): void => {
    const typed = (modifiers.has("ShiftLeft") && shifted) || meaning;
    order(isDown ? { do: "keyDown", with: [place, typed] } : { do: "keyUp", with: place });
    for (const [modifier, held] of modifiers) {
      held.isUsed = true;
      if (!isDown && !held.isTouched) release(modifier);
    }
  };
  const capOf = (key: Key): HTMLElement => {
    const [place, meaning, text, shifted = text] = key;
    const cap = make("button", meaning.length > 1 || meaning === " " ? "special" : "", text);
    if (shifted !== text) cap.prepend(make("small", "", shifted));
    cap.dataset.key = place;
    cap.tabIndex = -1;
    onHold(cap, (isDown) =>
      MODIFIERS.includes(meaning) ? touchModifier(key, cap, isDown) : touchKey(key, isDown),
    );
    return cap;
  };
  part("keyboard").append(...ROWS.map((row) => make("div", "", ...row.map(capOf))));
}

/** The page's own controls keep their keys, and so do the browser's shortcuts. */
function isForOric(event: KeyboardEvent): boolean {
  const { target, key, ctrlKey, metaKey } = event;
  const isElsewhere = target !== document.body && target !== part("picture");
  const isPaste = (ctrlKey && key.toLowerCase() === "v") || key === "Insert";
  const isBrowsers = metaKey || isPaste || key === "Tab" || /^F\d+$/.test(key);
  return !part("oric").hidden && !isElsewhere && !isBrowsers;
}

export function watchKeyboard(order: (order: Order) => void): void {
  addEventListener("keydown", (event) => {
    const isShortcut = event.key === "F8" || event.key === "F9";
    if (!isShortcut && !isForOric(event)) return;
    event.preventDefault();
    if (event.repeat) return;
    if (event.key === "F8") order({ do: "rewind", with: true });
    else if (event.key === "F9") order({ do: "pause" });
    else order({ do: "keyDown", with: [event.code, event.key] });
  });
  addEventListener("keyup", ({ key, code }) => {
    order(key === "F8" ? { do: "rewind", with: false } : { do: "keyUp", with: code });
  });
  addEventListener("blur", () => order({ do: "releaseAll" }));
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const text = clipboardData?.getData("text");
    const isForForm = target instanceof HTMLTextAreaElement || part("oric").hidden;
    if (text && !isForForm) order({ do: "type", with: text });
  });
}
