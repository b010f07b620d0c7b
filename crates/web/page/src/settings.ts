// The form of settings. The player holds them; this only shows and changes them.

import { element, part } from "./dom.js";
import type { Order, Preferences, State } from "./protocol.js";

const SWITCHES = ["fastTape", "joystickKeys", "scanLines", "squarePixels"] as const;

const input = (id: string): HTMLInputElement => element(id, HTMLInputElement);
const select = (id: string): HTMLSelectElement => element(id, HTMLSelectElement);

function preferences(): Preferences {
  return {
    fastTape: input("fastTape").checked,
    joystickKeys: input("joystickKeys").checked,
    scanLines: input("scanLines").checked,
    squarePixels: input("squarePixels").checked,
    keys: select("keys").value,
    volume: input("volume").valueAsNumber,
  };
}

export function watchSettings(order: (order: Order) => void): void {
  for (const id of [...SWITCHES, "keys", "volume"]) {
    part(id).onchange = () => order({ do: "configure", with: preferences() });
  }
  part("rom").onchange = () => order({ do: "rom", with: select("rom").value || null });
  part("model").onchange = () => order({ do: "model", with: select("model").value });
  part("port").onchange = () => order({ do: "plug", with: select("port").value });
  part("vsync").onchange = () => order({ do: "vsyncCable", with: input("vsync").checked });
}

export function showSettings(state: State): void {
  const roms = select("rom");
  if (roms.length !== state.roms.length + 1) {
    const installed = state.roms.map(([hash, name]) => new Option(name, hash));
    roms.replaceChildren(new Option("The one that suits each tape", ""), ...installed);
  }
  roms.value = state.rom ?? "";
  select("model").value = state.model;
  select("port").value = state.port;
  select("keys").value = state.preferences.keys;
  input("vsync").checked = state.vsyncCable;
  input("volume").valueAsNumber = state.preferences.volume;
  for (const id of SWITCHES) input(id).checked = state.preferences[id];
  part("screen").classList.toggle("scan-lines", state.preferences.scanLines);
  part("screen").classList.toggle("square", state.preferences.squarePixels);
}
