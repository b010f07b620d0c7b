// Messages to the user, and the bar of work that can be cancelled.

import { button, element, make, part } from "./dom.js";
import type { Message } from "./protocol.js";

const MILLISECONDS_OF_NEWS = 6000;
/** Work that is over sooner shows no bar. */
const MILLISECONDS_BEFORE_BAR = 150;

export type Action = [label: string, action: () => void];

function notice(text: string, isProblem: boolean, actions: Action[]): HTMLElement {
  const buttons = actions.map(([label, action]) => button(label, action));
  return make("div", isProblem ? "notice problem" : "notice", make("p", "", text), ...buttons);
}

function dismissible(text: string, isProblem: boolean, actions: Action[]): HTMLElement {
  const shown = notice(text, isProblem, actions);
  const dismiss = button("✕", () => shown.remove());
  shown.append(Object.assign(dismiss, { className: "dismiss", ariaLabel: "Dismiss" }));
  return shown;
}

function add(text: string, isProblem: boolean, actions: Action[]): HTMLElement {
  const shown = dismissible(text, isProblem, actions);
  shown.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLButtonElement) shown.remove();
  });
  const list = part("notices");
  [...list.children].find((earlier) => earlier.firstChild?.textContent === text)?.remove();
  list.append(shown);
  if (!isProblem) setTimeout(() => shown.remove(), MILLISECONDS_OF_NEWS);
  return shown;
}

/**
 * News goes after a while, and a problem when the user tries something else, unless it offers a way
 * out. Returns what takes the notice back, for when its cause has gone.
 */
export function tell(text: string, isProblem: boolean, actions: Action[] = []): () => void {
  const shown = add(text, isProblem, actions);
  shown.classList.toggle("lasting", actions.length > 0);
  return () => shown.remove();
}

/** What the player says is about the last order, so its offers do not outlive the next. */
export function relay({ text, isProblem }: Message, actions: Action[]): void {
  add(text, isProblem, actions);
}

let shownAdvice = "";

/** Advice stays for as long as the player gives it, unless it is dismissed. */
export function advise(advice: Message | null, actionsOf: (advice: Message) => Action[]): void {
  if (shownAdvice === (shownAdvice = JSON.stringify(advice))) return;
  const shown = advice ? [dismissible(advice.text, advice.isProblem, actionsOf(advice))] : [];
  part("advice").replaceChildren(...shown);
}

export function dropPlainNotices(): void {
  for (const shown of part("notices").querySelectorAll(":scope > :not(.lasting)")) shown.remove();
}

/** Playing on, with the keys or the stick, is not trying something else. */
export function watchForNewAttempts(): void {
  const drop = ({ target }: Event): void => {
    if (target instanceof Element && target.closest("#cards button, nav a")) dropPlainNotices();
  };
  addEventListener("click", drop, true);
  addEventListener("paste", dropPlainNotices, true);
  part("cards").addEventListener("change", dropPlainNotices, true);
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
