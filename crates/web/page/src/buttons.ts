// The buttons that work the Oric, and those that its notices offer.

import { element, onClick, onFiles, onHold, part } from "./dom.js";
import type { Emulator } from "./emulator.js";
import { setFullScreen } from "./layout.js";
import { type Action, tell } from "./notices.js";
import type { Button, Message, Order } from "./protocol.js";
import { giveKeysToOric } from "./screen.js";

export function actionsOf({ buttons }: Message, order: (order: Order) => void): Action[] {
  const press = (button: Button): void => {
    if (button.do === "pick") part(`${button.with}-file`).click();
    else if (button.do === "showSaves") showSaves();
    else order(button);
  };
  return buttons.map(([label, button]) => [label, () => press(button)]);
}

function showSaves(): void {
  setFullScreen(false);
  part("saves").scrollIntoView({ block: "center" });
}

function watchPasteDialog(emulator: Emulator): void {
  const dialog = element("paster", HTMLDialogElement);
  const text = element("pasted", HTMLTextAreaElement);
  onClick("paste", () => dialog.showModal());
  onClick("paste-cancel", () => dialog.close());
  onClick("paste-type", () => {
    emulator.order({ do: "type", with: text.value.replace(/\n?$/, "\n") });
    dialog.close();
    giveKeysToOric();
  });
}

export function watchButtons(emulator: Emulator): void {
  for (const name of ["demo", "pause", "reset", "nmi", "snapshot", "screenshot"] as const) {
    onClick(name, () => emulator.order({ do: name }));
  }
  for (const name of ["rewind", "hurry"] as const) {
    onHold(part(name), (isHeld) => emulator.order({ do: name, with: isHeld }));
  }
  for (const name of ["insert", "typeFile"] as const) {
    onFiles(`${name}-file`, (files) => {
      emulator.open(name, files);
      giveKeysToOric();
    });
  }
  watchPasteDialog(emulator);
  for (const gesture of ["pointerup", "keydown"]) {
    addEventListener(gesture, () => {
      emulator
        .startSound()
        .catch(() => tell("There is no sound: it needs an https address.", false));
    });
  }
}
