// The page as a picture in somebody else's page, which it leaves alone until it is clicked.

import { onClick, part } from "./dom.js";
import { showTouchPanel } from "./layout.js";
import { cargo } from "./parts.js";
import { giveKeysToOric } from "./screen.js";

/** The events that would reach the Oric, or start its sound. */
const HELD_BACK = ["keydown", "keyup", "paste"];

/** A downloaded site cannot choose the address by which a host such as itch.io frames it. */
export const isEmbedded =
  new URLSearchParams(location.search).has("embed") || (cargo !== undefined && parent !== window);

/** Whether the visitor has yet to click. */
export function isVeiled(): boolean {
  return !part("veil").hidden;
}

export function embed(): void {
  const hasTouch = matchMedia("(any-pointer: coarse)").matches;
  document.body.classList.add("embed", "full");
  showTouchPanel(hasTouch ? "joystick" : "");
  part("first-buttons").hidden = !hasTouch;
  part("veil").hidden = false;
  part("veil").append(part("start-again"));
  // Nothing in an inert element can take the focus.
  part("console").inert = true;
  const holdBack = (event: Event): void => {
    if (isVeiled()) event.stopImmediatePropagation();
  };
  for (const type of HELD_BACK) addEventListener(type, holdBack, { capture: true });
  onClick("veil", () => {
    part("veil").hidden = true;
    part("console").inert = false;
    giveKeysToOric();
  });
}
