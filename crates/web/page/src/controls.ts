// The dialog in which the stick's directions and buttons are given keys. The player keeps them.

import { element, make, onClick, part } from "./dom.js";
import type { Order, State, Suggestion, Switch } from "./protocol.js";
import { giveKeysToOric } from "./screen.js";

function optionsFor(usual: string, { read, others }: Suggestion): HTMLElement[] {
  const group = (label: string, names: string[]): HTMLElement[] => {
    const options = names.map((name) => new Option(name));
    return names.length > 0 ? [Object.assign(make("optgroup", "", ...options), { label })] : [];
  };
  const keys = [...group("The program reads", read), ...group("Keys", others)];
  return [new Option(usual, ""), new Option("NONE"), ...keys];
}

export class Controls {
  private readonly dialog = element("controls", HTMLDialogElement);
  private state: State | undefined;
  private shown = "";
  private hasPaused = false;

  constructor(private readonly order: (order: Order) => void) {
    for (const id of ["show-controls", "stick-controls"]) onClick(id, () => this.open());
    onClick("controls-done", () => this.dialog.close());
    onClick("controls-usual", () => order({ do: "bind", with: {} }));
    onClick("controls-suggested", () => {
      order({ do: "bind", with: this.state?.suggestion?.bindings ?? {} });
    });
    this.dialog.addEventListener("change", () => {
      const given = [...this.dialog.querySelectorAll("select")].filter(({ value }) => value);
      order({ do: "bind", with: Object.fromEntries(given.map((it) => [it.name, it.value])) });
    });
    this.dialog.addEventListener("close", () => {
      if (this.hasPaused && this.state?.paused) order({ do: "pause" });
      giveKeysToOric();
    });
  }

  showState(state: State): void {
    this.state = state;
    const { bindings, legends, suggestion } = state;
    const shown = JSON.stringify([bindings, legends, suggestion]);
    if (!suggestion || this.shown === shown) return;
    this.shown = shown;
    part("suggestion").textContent = suggestion.text;
    part("controls-suggested").hidden = !suggestion.bindings;
    for (const [name, legend] of legends) {
      const [choice, key] = [this.choiceFor(name), bindings[name]];
      choice.replaceChildren(...optionsFor(key ? "Usual" : legend, suggestion));
      choice.value = key ?? "";
      choice.classList.toggle("given", key !== undefined);
    }
  }

  /** The game waits meanwhile, at the moment whose keys are suggested. */
  private open(): void {
    this.hasPaused = this.state?.paused === false;
    if (this.hasPaused) this.order({ do: "pause" });
    this.order({ do: "suggestBindings" });
    this.dialog.showModal();
  }

  private choiceFor(name: Switch): HTMLSelectElement {
    return element(`switch-${name}`, HTMLSelectElement);
  }
}
