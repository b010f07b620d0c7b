// The Oric's own keyboard, on the screen.

import { make, onHold, part } from "./dom.js";
import type { Order, State } from "./protocol.js";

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
    ["AltLeft", "Funct", "FUNCT"],
    ["ArrowLeft", "ArrowLeft", "←"],
    ["ArrowDown", "ArrowDown", "↓"],
    ["Space", " ", "SPACE"],
    ["ArrowUp", "ArrowUp", "↑"],
    ["ArrowRight", "ArrowRight", "→"],
    ["Enter", "Enter", "RETURN"],
  ],
];
const MODIFIERS = ["Shift", "Control", "Funct"];

/** A key with a name has a place of its own, since the computer's arrows may work a joystick. */
function placeOf([place, meaning]: Key): string {
  return meaning.length > 1 ? `Screen${place}` : place;
}

/** SHIFT, CTRL and FUNCT may be held by another finger, or tapped to hold for the next key. */
export class TouchKeyboard {
  private readonly latches = new Map<
    Key,
    { cap: HTMLElement; isTouched: boolean; isUsed: boolean }
  >();
  private isPaused = false;

  constructor(private readonly order: (order: Order) => void) {
    const keyboard = part("keyboard");
    keyboard.append(...ROWS.map((row) => make("div", "", ...row.map((key) => this.capOf(key)))));
    addEventListener("blur", () => this.unlatchAll());
    // No key may stay down where its light cannot be seen.
    new ResizeObserver(() => {
      if (keyboard.clientWidth === 0) this.unlatchAll();
    }).observe(keyboard);
  }

  /** A paused Oric takes no keys, so none is lit. */
  showState({ paused }: State): void {
    this.isPaused = paused;
    if (paused) this.unlatchAll();
  }

  private capOf(key: Key): HTMLElement {
    const [place, meaning, text, shifted = text] = key;
    const cap = make("button", meaning.length > 1 || meaning === " " ? "special" : "", text);
    if (shifted !== text) cap.prepend(make("small", "", shifted));
    cap.dataset.key = place;
    cap.tabIndex = -1;
    onHold(cap, (isDown) => {
      if (MODIFIERS.includes(meaning)) this.touchModifier(key, cap, isDown);
      else if (isDown) this.pressKey(key);
      else this.releaseKey(key);
    });
    return cap;
  }

  private touchModifier(key: Key, cap: HTMLElement, isDown: boolean): void {
    const latch = this.latches.get(key);
    if (isDown && !this.isPaused) {
      // A second tap lets go of it.
      this.latches.set(key, { cap, isTouched: true, isUsed: latch !== undefined });
      cap.classList.add("latched");
      this.sendDown(key);
    } else if (latch?.isUsed) this.unlatch(key);
    else if (latch) latch.isTouched = false;
  }

  private pressKey(key: Key): void {
    for (const [modifier, latch] of this.latches) {
      // The Oric has missed a modifier that was latched while text was being typed for it.
      if (!latch.isTouched && !latch.isUsed) this.sendDown(modifier);
      latch.isUsed = true;
    }
    const isShifted = [...this.latches.keys()].some(([, meaning]) => meaning === "Shift");
    this.sendDown(key, isShifted ? key[3] : undefined);
  }

  private releaseKey(key: Key): void {
    this.order({ do: "keyUp", with: placeOf(key) });
    for (const [modifier, latch] of this.latches) {
      if (latch.isUsed && !latch.isTouched) this.unlatch(modifier);
    }
  }

  private sendDown(key: Key, meaning = key[1]): void {
    this.order({ do: "keyDown", with: [placeOf(key), meaning] });
  }

  private unlatch(key: Key): void {
    this.latches.get(key)?.cap.classList.remove("latched");
    this.latches.delete(key);
    this.order({ do: "keyUp", with: placeOf(key) });
  }

  private unlatchAll(): void {
    for (const key of this.latches.keys()) this.unlatch(key);
  }
}
