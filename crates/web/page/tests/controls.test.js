// A title's controls, with a stand-in for a gamepad and with the stick on the screen.

import assert from "node:assert/strict";
import { visiting } from "./visiting.js";

/** Z and X walk, and any other key is shown by its code. */
const GAME = Buffer.from(`10 CLS:X=20:PRINT "WALK"
20 K$=KEY$:X=X+(K$="Z")-(K$="X"):PLOT 2,3,STR$(X)+" STEPS "
30 IF K$=" " THEN PLOT 2,5,"JUMPED"
40 IF K$=CHR$(13) THEN PLOT 2,7,"ENTERED"
50 IF K$="7" THEN PLOT 2,9,"SEVENTH"
60 GOTO 20
`);

function standInGamepad() {
  const buttons = Array.from({ length: 17 }, () => ({ pressed: false }));
  globalThis.gamepad = { axes: [0, 0, 0, 0], buttons };
  navigator.getGamepads = () => [null, globalThis.gamepad];
}

async function startGame(visitor) {
  await visitor.choose("open-file", "walk.bas", GAME);
  await visitor.sees("20 STEPS");
}

async function takeSuggestion(visitor, page) {
  await visitor.click("Controls…");
  await visitor.click("Use the suggestion");
  await page.locator("#switch-left.given").waitFor();
  assert.match(await page.textContent("#suggestion"), /picture: +SPACE +RETURN +X +Z +7$/);
}

visiting(
  "a gamepad presses the suggested keys, and then the chosen ones",
  "desktop",
  async (visitor, page) => {
    const hold = async (button, text) => {
      const set = (pressed) =>
        page.evaluate(
          ([at, it]) => (globalThis.gamepad.buttons[at].pressed = it),
          [button, pressed],
        );
      await set(true);
      await visitor.sees(text);
      await set(false);
    };
    await startGame(visitor);
    await takeSuggestion(visitor, page);
    await page.selectOption("#switch-y", "7");
    await page.locator("#switch-y.given").waitFor();
    await visitor.photograph("controls");
    await visitor.click("Done");
    await page.locator("#pause[aria-pressed=false]").waitFor();
    await hold(3, "SEVENTH");
    await hold(9, "ENTERED");
    await hold(0, "JUMPED");
    await hold(14, "15 STEPS");
    await page.evaluate(() => (globalThis.gamepad.axes[0] = 1));
    await visitor.sees("25 STEPS");
  },
  standInGamepad,
);

visiting("the stick has its keys in reach, either way up", "telephone", async (visitor, page) => {
  await startGame(visitor);
  await visitor.click("Joystick");
  await takeSuggestion(visitor, page);
  await visitor.photograph("controls");
  await page.setViewportSize({ width: 844, height: 390 });
  await visitor.photograph("controls-sideways");
  await visitor.click("Done");
  await page.locator("#pause[aria-pressed=false]").waitFor();
  await page.tap("#right-keys >> text=7");
  await visitor.sees("SEVENTH");
  await page.tap("#second-fire");
  await visitor.sees("ENTERED");
  await page.tap("#pad", { position: { x: 12, y: 85 } });
  await visitor.sees("19 STEPS");

  const targets = await page.locator("#joystick button, #pad").all();
  assert.equal(targets.length, 17);
  for (const [width, height] of [
    [844, 390],
    [844, 300],
    [320, 568],
    [390, 844],
  ]) {
    await page.setViewportSize({ width, height });
    await page.evaluate(() => window.scrollTo(0, 0));
    // The smallest telephone must scroll its header away.
    if (width === 320) await page.locator("#pad").scrollIntoViewIfNeeded();
    for (const target of targets) {
      const box = await target.boundingBox();
      const isInSight = box.x + box.width <= width && box.y >= 0 && box.y + box.height <= height;
      assert.ok(isInSight && Math.min(box.width, box.height) >= 44, JSON.stringify([width, box]));
    }
    await visitor.photograph(`stick-${width}-${height}`);
  }
});
