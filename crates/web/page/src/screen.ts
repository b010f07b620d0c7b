// The Oric's picture, and what is said of the machine around it.

import { element, part } from "./dom.js";
import type { Bytes, State } from "./protocol.js";

const picture = element("picture", HTMLCanvasElement);

export function showPicture(rgba: Bytes): void {
  const image = new ImageData(new Uint8ClampedArray(rgba.buffer), picture.width);
  picture.getContext("2d")?.putImageData(image, 0, 0);
}

/** For those who cannot see the picture. */
export function showText(text: string): void {
  part("screen-text").textContent = text;
}

export function showStatus({ title, romName, paused }: State): void {
  document.title = title;
  part("machine").textContent = romName;
  part("pause").ariaPressed = String(paused);
}

export function giveKeysToOric(): void {
  picture.focus({ preventScroll: true });
}
