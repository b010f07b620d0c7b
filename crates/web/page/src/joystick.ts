// The joystick on the screen, and gamepads. The first gamepad shares its stick with the screen's.

import { make, onHold, part } from "./dom.js";
import type { Order, State, Switch } from "./protocol.js";

/** How far a stick must lean, as a share of its travel. */
const THRESHOLD = 0.35;
/** The buttons' numbers in the standard mapping. */
const BUTTONS: Record<Switch, number> = {
  ...{ a: 0, b: 1, x: 2, y: 3, select: 8, start: 9 },
  ...{ up: 12, down: 13, left: 14, right: 15 },
};
const SWITCHES = Object.keys(BUTTONS) as Switch[];

function leaning(x: number, y: number): Switch[] {
  const travel: Partial<Record<Switch, number>> = { up: -y, down: y, left: -x, right: x };
  return SWITCHES.filter((it) => (travel[it] ?? 0) > THRESHOLD);
}

function closedOn({ axes: [x = 0, y = 0], buttons }: Gamepad): Switch[] {
  return [...leaning(x, y), ...SWITCHES.filter((it) => buttons[BUTTONS[it]]?.pressed)];
}

/** A frame that is not allowed gamepads gets an error, and a page without https no function. */
function gamepads(): Gamepad[] {
  try {
    return navigator.getGamepads().filter((it) => it !== null);
  } catch {
    return [];
  }
}

/** The keys that menus want, so that a game can be started without leaving the stick. */
function buildKeys(order: (order: Order) => void): void {
  const key = (cap: string, place = `Digit${cap}`, meaning = cap): HTMLElement => {
    const made = make("button", cap.length > 1 ? "special" : "", cap);
    made.tabIndex = -1;
    onHold(made, (isDown) =>
      order(isDown ? { do: "keyDown", with: [place, meaning] } : { do: "keyUp", with: place }),
    );
    return made;
  };
  const digits = (row: string): HTMLElement[] => row.split("").map((it) => key(it));
  part("left-keys").prepend(...digits("12345"), key("ESC", "Escape", "Escape"));
  const [space, enter] = [key("SPACE", "Space", " "), key("RETURN", "Enter", "Enter")];
  part("right-keys").append(...digits("67890"), space, enter);
}

/** The stick and its buttons say which keys they press. */
export function showLegends({ legends }: State): void {
  for (const [name, legend] of legends) {
    const shown = part("joystick").querySelector(`[data-switch=${name}]`);
    if (shown) shown.textContent = goesWithoutSaying(name, legend) ? "" : legend;
  }
}

function goesWithoutSaying(name: Switch, legend: string): boolean {
  return ["Joystick", "NONE", name.toUpperCase()].includes(legend);
}

export function watchJoysticks(order: (order: Order) => void): void {
  const pad = part("pad");
  const buttonsHeld = new Set<Switch>();
  let leans: Switch[] = [];
  let sent = "";
  const send = (): void => {
    const [first = [], ...others] = gamepads().map(closedOn);
    const pads = [[...leans, ...buttonsHeld, ...first], ...others];
    if (sent !== (sent = JSON.stringify(pads))) order({ do: "gamepads", with: pads });
  };
  const lean = (x: number, y: number): void => {
    leans = leaning(x, y);
    part("knob").style.translate = `${x * 60}% ${y * 60}%`;
    send();
  };
  const follow = ({ clientX, clientY, pointerId }: PointerEvent): void => {
    if (!pad.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = pad.getBoundingClientRect();
    const share = (offset: number): number => Math.max(-1, Math.min(1, 2 * offset - 1));
    lean(share((clientX - left) / width), share((clientY - top) / height));
  };
  onHold(pad, () => lean(0, 0));
  pad.addEventListener("pointerdown", follow);
  pad.addEventListener("pointermove", follow);
  for (const [id, name] of [
    ["fire", "a"],
    ["second-fire", "b"],
  ] as const) {
    onHold(part(id), (isHeld) => {
      if (isHeld) buttonsHeld.add(name);
      else buttonsHeld.delete(name);
      send();
    });
  }
  buildKeys(order);
  // A gamepad sends no events, so it is asked.
  setInterval(send, 10);
}
