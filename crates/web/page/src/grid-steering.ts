// Moving about the library's grid by keyboard and by gamepad. Both move the focus.

import { part } from "./dom.js";

const MILLISECONDS_BETWEEN_POLLS = 30;
/** A direction that is held repeats after this many polls, and then at every third. */
const POLLS_BEFORE_REPEAT = 12;
const LEAN = 0.5;
/** The buttons of a standard gamepad, by their numbers, as the keys that do the same. */
const BUTTONS = new Map([
  [0, "Enter"],
  [9, "Enter"],
  [1, "Escape"],
  [4, "PageUp"],
  [5, "PageDown"],
  [12, "ArrowUp"],
  [13, "ArrowDown"],
  [14, "ArrowLeft"],
  [15, "ArrowRight"],
]);

/** Does what `key` does in the grid, and says whether that is anything. */
function steer(key: string): boolean {
  const grid = part("grid");
  const cells = [...grid.querySelectorAll<HTMLElement>(".play")];
  const at = cells.findIndex((cell) => cell === document.activeElement);
  const columns = getComputedStyle(grid).gridTemplateColumns.split(" ").length;
  const steps: Record<string, number | undefined> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -columns,
    ArrowDown: columns,
    PageUp: -3 * columns,
    PageDown: 3 * columns,
  };
  const step = steps[key];
  if (key === "Escape") location.hash = "oric";
  else if (key === "Enter") cells[Math.max(at, 0)]?.click();
  else if (step === undefined) return false;
  else cells[at < 0 ? 0 : Math.max(0, Math.min(at + step, cells.length - 1))]?.focus();
  return true;
}

/** Whatever is typed in the grid goes to the search. */
export function steerByKeys(search: HTMLInputElement): void {
  part("library").addEventListener("keydown", (event) => {
    const { key, target } = event;
    const isInGrid = target instanceof Element && target.matches(".play");
    const leavesSearch = key === "ArrowDown" || key === "Enter" || key === "Escape";
    if (isInGrid || (target === search && leavesSearch)) {
      if (steer(key)) event.preventDefault();
      else if (/^\S$/.test(key) || key === "Backspace") search.focus();
    }
  });
}

function keysHeldOn({ buttons, axes: [x = 0, y = 0] }: Gamepad): string[] {
  const leans = { ArrowLeft: -x, ArrowRight: x, ArrowUp: -y, ArrowDown: y };
  return [
    ...[...BUTTONS].flatMap(([number, key]) => (buttons[number]?.pressed ? key : [])),
    ...Object.entries(leans).flatMap(([key, lean]) => (lean > LEAN ? key : [])),
  ];
}

/** Returns what stops it. */
export function steerByPad(): () => void {
  let pollsHeld = new Map<string, number>();
  const poll = (): void => {
    const pads = "getGamepads" in navigator ? navigator.getGamepads() : [];
    const keys = pads.flatMap((pad) => (pad ? keysHeldOn(pad) : []));
    pollsHeld = new Map(keys.map((key) => [key, (pollsHeld.get(key) ?? -1) + 1]));
    for (const [key, polls] of pollsHeld) {
      const repeats = polls >= POLLS_BEFORE_REPEAT && polls % 3 === 0;
      if (polls === 0 || repeats) steer(key);
    }
  };
  const timer = setInterval(poll, MILLISECONDS_BETWEEN_POLLS);
  return () => clearInterval(timer);
}
