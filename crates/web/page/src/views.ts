// The page's views. Each is a <main>, and is shown when the address's fragment is its id.

import { part } from "./dom.js";
import type { Order, State } from "./protocol.js";

export class Views {
  current = "oric";
  private isPaused = false;
  private isPausedForView = false;

  constructor(
    private readonly order: (order: Order) => void,
    private readonly onShown: (view: string) => void,
  ) {
    addEventListener("hashchange", () => this.show());
    this.show();
  }

  showState({ paused }: State): void {
    this.isPaused = paused;
  }

  /** The Oric is paused behind the other views, lest its sound go down the lead. */
  private show(): void {
    const views = [...document.querySelectorAll("main")];
    this.current = views.find(({ id }) => location.hash === `#${id}`)?.id ?? "oric";
    for (const view of views) {
      view.hidden = view.id !== this.current;
      part(`to-${view.id}`).ariaCurrent = view.hidden ? null : "page";
    }
    // Messages lie on the picture, where there is no control, or else below the view.
    (this.current === "oric" ? part("stage") : document.body).append(part("messages"));
    const shouldPause = this.current !== "oric" && (this.isPausedForView || !this.isPaused);
    if (shouldPause !== this.isPausedForView) this.order({ do: "pause" });
    this.isPausedForView = shouldPause;
    scrollTo(0, 0);
    this.onShown(this.current);
  }
}
