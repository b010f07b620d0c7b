// What lies around the picture: the keys or the joystick, and the rest unless the screen is full.

import { onClick, part } from "./dom.js";

const TOUCH_PANELS = ["keyboard", "joystick"];
const IS_HANDHELD = "(pointer: coarse), (max-width: 700px)";

export function showTouchPanel(shown: string): void {
  part("console").dataset.touch = shown;
  for (const name of TOUCH_PANELS) part(`show-${name}`).ariaPressed = String(name === shown);
}

/** An iPhone cannot fill its screen with a page, so there the picture fills only the window. */
export function setFullScreen(isFull: boolean): void {
  document.body.classList.toggle("full", isFull);
  part("full-screen").ariaPressed = String(isFull);
  if (!document.fullscreenEnabled || isFull === (document.fullscreenElement !== null)) return;
  const change = isFull ? document.documentElement.requestFullscreen() : document.exitFullscreen();
  change.catch(() => undefined);
}

export function watchLayout(): void {
  showTouchPanel(matchMedia(IS_HANDHELD).matches ? "keyboard" : "");
  for (const name of TOUCH_PANELS) {
    const toggle = (): void => showTouchPanel(part("console").dataset.touch === name ? "" : name);
    onClick(`show-${name}`, toggle);
  }
  onClick("full-screen", () => setFullScreen(!document.body.classList.contains("full")));
  document.addEventListener("fullscreenchange", () => {
    setFullScreen(document.fullscreenElement !== null);
  });
  // On a telephone on its side, the picture is docked beside the cards once they are scrolled to.
  const dock = (entries: IntersectionObserverEntry[]): void => {
    part("stage").classList.toggle("docked", entries.at(-1)?.isIntersecting);
  };
  new IntersectionObserver(dock, { rootMargin: "0px 0px -60% 0px" }).observe(part("cards"));
}
