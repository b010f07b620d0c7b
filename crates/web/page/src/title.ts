// What is kept of the title that is being played, and the ways back to an earlier machine.

import { button, element, make, onClick, part } from "./dom.js";
import type { Order, State } from "./protocol.js";

let shownStates = "";

export function watchTitle(order: (order: Order) => void): void {
  onClick("undo", () => order({ do: "undo" }));
  part("screen").addEventListener("pointerdown", () => order({ do: "goOn" }));
}

export function showTitle({ titleName, states, undo }: State, order: (order: Order) => void): void {
  const undoing = element("undo", HTMLButtonElement);
  undoing.disabled = undo === null;
  undoing.title = undo === null ? "" : `Undo ${undo}`;
  if (shownStates === (shownStates = JSON.stringify([titleName, states]))) return;
  part("states-section").hidden = states.length === 0;
  part("title-name").textContent = titleName;
  const row = ([label, path]: [string, string]): HTMLElement => {
    const resume = button("Resume", () => order({ do: "resume", with: path }));
    resume.ariaLabel = `Resume: ${label}`;
    return make("li", "", make("span", "name", label), resume);
  };
  part("states").replaceChildren(...states.map(row));
}
