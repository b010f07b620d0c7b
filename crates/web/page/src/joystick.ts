// The joystick on the screen, and gamepads. The first gamepad shares its stick with the screen's.

import { onHold, part } from "./dom.js";
import type { Order, Stick } from "./protocol.js";

/** How far a stick must lean, as a share of its travel. */
const THRESHOLD = 0.35;
/** In the standard mapping, the four face buttons come first and the cross at 12. */
const FACE_BUTTONS = 4;
const CROSS = 12;

function leaning(x: number, y: number, fire: boolean): Stick {
  return [y < -THRESHOLD, y > THRESHOLD, x < -THRESHOLD, x > THRESHOLD, fire];
}

function either(stick: Stick, other: readonly (boolean | undefined)[] = []): Stick {
  return stick.map((isClosed, index) => isClosed || other[index] === true) as Stick;
}

function stickOf({ axes: [x = 0, y = 0], buttons }: Gamepad): Stick {
  const pressed = buttons.map((it) => it.pressed);
  const stick = leaning(x, y, pressed.slice(0, FACE_BUTTONS).includes(true));
  return either(stick, pressed.slice(CROSS, CROSS + 4));
}

export function watchJoysticks(order: (order: Order) => void): void {
  const pad = part("pad");
  const touch = { x: 0, y: 0, fire: false };
  let sent = "";
  const send = (): void => {
    const gamepads = "getGamepads" in navigator ? navigator.getGamepads() : [];
    const [first, ...others] = gamepads.filter((it) => it !== null).map(stickOf);
    const sticks = [either(leaning(touch.x, touch.y, touch.fire), first), ...others];
    if (sent !== (sent = String(sticks))) order({ do: "gamepads", with: sticks });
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
