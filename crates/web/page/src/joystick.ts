// The joystick on the screen, and gamepads. The first gamepad shares its stick with the screen's.

import { onHold, part } from "./dom.js";
import type { Order, Switch } from "./protocol.js";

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

export function watchJoysticks(order: (order: Order) => void): void {
  const pad = part("pad");
  const touch = { x: 0, y: 0, fire: false };
  let sent = "";
  const send = (): void => {
    const gamepads = "getGamepads" in navigator ? navigator.getGamepads() : [];
    const [first = [], ...others] = gamepads.filter((it) => it !== null).map(closedOn);
    const fired: Switch[] = touch.fire ? ["a"] : [];
    const pads = [[...leaning(touch.x, touch.y), ...fired, ...first], ...others];
    if (sent !== (sent = JSON.stringify(pads))) order({ do: "gamepads", with: pads });
  };
  const lean = (x: number, y: number): void => {
    Object.assign(touch, { x, y });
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
  onHold(part("fire"), (isHeld) => {
    touch.fire = isHeld;
    send();
  });
  // A gamepad sends no events, so it is asked.
  setInterval(send, 10);
}
