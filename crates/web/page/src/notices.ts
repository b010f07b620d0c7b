// Messages to the user, and the bar of work that can be cancelled.

import { button, element, make, part } from "./dom.js";
import type { Message } from "./protocol.js";

const MILLISECONDS_OF_NEWS = 6000;
const MOST_SHOWN = 4;
/** Work that is over sooner shows no bar. */
const MILLISECONDS_BEFORE_BAR = 150;

export type Action = [label: string, action: () => void];

export function notice(text: string, isProblem: boolean, actions: Action[]): HTMLElement {
  const buttons = actions.map(([label, action]) => button(label, action));
  return make("div", isProblem ? "notice problem" : "notice", make("p", "", text), ...buttons);
}

/** A problem stays until it is dismissed, or if it offers nothing, until another file is chosen. */
export function tell(text: string, isProblem: boolean, actions: Action[] = []): void {
  const shown = notice(text, isProblem, [...actions, ["Dismiss", () => undefined]]);
  shown.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLButtonElement) shown.remove();
  });
  shown.classList.toggle("plain", actions.length === 0);
  const list = part("notices");
  list.append(shown);
  if (list.children.length > MOST_SHOWN) list.firstElementChild?.remove();
  if (!isProblem) setTimeout(() => shown.remove(), MILLISECONDS_OF_NEWS);
}

let shownAdvice = "";

/** Advice stays for as long as the player gives it, unless it is dismissed. */
export function advise(advice: Message | null, actionsOf: (advice: Message) => Action[]): void {
  if (shownAdvice === (shownAdvice = JSON.stringify(advice))) return;
  const list = part("advice");
  list.replaceChildren();
  if (!advice) return;
  const dismiss: Action = ["Dismiss", () => list.replaceChildren()];
  list.append(notice(advice.text, advice.isProblem, [...actionsOf(advice), dismiss]));
}

export function dropPlainNotices(): void {
  for (const shown of part("notices").querySelectorAll(".plain")) shown.remove();
}

export class Task {
  private readonly bar = make("progress", "");
  private readonly shown: HTMLElement;
  private readonly timer: number;

  constructor(text: string, cancel: () => void) {
    this.shown = notice(text, false, [["Cancel", cancel]]);
    this.bar.setAttribute("aria-label", text);
    this.shown.append(this.bar);
    const show = (): void => element("tasks", HTMLElement).append(this.shown);
    this.timer = setTimeout(show, MILLISECONDS_BEFORE_BAR);
  }

  set done(share: number) {
    this.bar.value = share;
  }

  end(): void {
    clearTimeout(this.timer);
    this.shown.remove();
  }
}
