// The page's views. Each is a <main>, and is shown when the address's fragment is its id.

import { part } from "./dom.js";
import type { Order } from "./protocol.js";

export class Views {
  current = "oric";

  constructor(
    private readonly order: (order: Order) => void,
    private readonly onShown: (view: string) => void,
  ) {
    addEventListener("hashchange", () => this.show());
    document.addEventListener("visibilitychange", () => this.reportVisibility());
    // This comes well before the page is left, so the state has the most time to be stored.
    addEventListener("beforeunload", () => {
      this.order({ do: "hidden", with: true });
      this.reportVisibility();
    });
    this.show();
  }

  /** The Oric waits in a hidden tab, and behind the other views, lest its sound go down the lead. */
  private reportVisibility(): void {
    this.order({ do: "hidden", with: document.hidden || this.current !== "oric" });
  }

  private show(): void {
    const before = this.current;
    const views = [...document.querySelectorAll("main")];
    this.current = views.find(({ id }) => location.hash === `#${id}`)?.id ?? "oric";
    for (const view of views) {
      view.hidden = view.id !== this.current;
      part(`to-${view.id}`).ariaCurrent = view.hidden ? null : "page";
    }
    // Messages lie on the picture, where there is no control, or else below the view.
    (this.current === "oric" ? part("stage") : document.body).append(part("messages"));
    this.reportVisibility();
    if (this.current === "oric" && before !== "oric") this.order({ do: "goOn" });
    scrollTo(0, 0);
    this.onShown(this.current);
  }
}
