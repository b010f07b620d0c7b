// Who has the keys: the computer's, and those on the screen.

import assert from "node:assert/strict";
import { visiting } from "./visiting.js";

async function paste(visitor, text) {
  await visitor.click("Paste…");
  await visitor.page.fill("#pasted", text);
  await visitor.click("Type it");
}

visiting("controls give the keys back after use", "desktop", async (visitor, page) => {
  await visitor.sees("Playing");
  await visitor.reset();
  await page.click("summary");
  await page.focus("#model");
  await page.selectOption("#model", "Oric1");
  await page.waitForTimeout(1500);
  await page.focus("#model");
  await visitor.type("A=6:?A*111");
  await visitor.sees("666");
  assert.equal(await page.inputValue("#model"), "Oric1");
  for (const [index, control] of ["#position", "#volume", "#scanLines", "summary"].entries()) {
    await page.click(control);
    await visitor.type(` ?${index + 1}*111`);
    await visitor.sees(String((index + 1) * 111));
  }
});

visiting("a control that Tab has reached keeps its keys", "desktop", async (visitor, page) => {
  await visitor.reset();
  await page.click("summary");
  await page.focus("#keys");
  await page.keyboard.press("Tab");
  const before = Number(await page.inputValue("#volume"));
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  assert.equal(await page.evaluate(() => document.activeElement.id), "volume");
  assert.ok(Number(await page.inputValue("#volume")) < before);
});

visiting("AZERTY's digits, and AltGr on Windows", "desktop", async (visitor, page) => {
  await visitor.reset();
  const press = (keys) => {
    const send = (type, [code, key]) =>
      document.body.dispatchEvent(new window.KeyboardEvent(type, { code, key, bubbles: true }));
    keys.forEach((key) => send("keydown", key));
    keys.toReversed().forEach((key) => send("keyup", key));
  };
  const altGr = [
    ["ControlLeft", "Control"],
    ["AltRight", "AltGraph"],
  ];
  await page.evaluate(press, [...altGr, ["Digit5", "["]]);
  await page.evaluate(press, [["Digit2", "é"]]);
  await page.evaluate(press, [["Digit0", "à"]]);
  await page.evaluate(press, [...altGr, ["Minus", "]"]]);
  await visitor.sees("[20]");
});

visiting("latches are in step with the Oric", "telephone", async (visitor, page) => {
  await visitor.reset();
  const tap = (key) => page.tap(`[data-key=${key}]`);
  const pause = async (isPaused) => {
    await visitor.click("Pause");
    await page.locator(`#pause[aria-pressed=${isPaused}]`).waitFor();
  };
  const interruptions = [
    () => page.evaluate(() => window.dispatchEvent(new window.Event("blur"))),
    async () => {
      await visitor.click("Joystick");
      await page.locator(".latched").waitFor({ state: "detached" });
      await visitor.click("Keys");
    },
    async () => {
      await pause(true);
      await tap("ControlLeft");
      await pause(false);
    },
  ];
  for (const interrupt of interruptions) {
    await tap("ShiftLeft");
    assert.equal(await page.locator(".latched").count(), 1);
    await interrupt();
    assert.equal(await page.locator(".latched").count(), 0);
    await tap("Digit4");
    await tap("ShiftLeft");
    await tap("Digit4");
  }
  await visitor.sees("4$4$4$");
});

visiting("FUNCT latches, and the arrows type beside IJK", "telephone", async (visitor, page) => {
  await visitor.reset();
  await page.click("summary");
  await page.selectOption("#port", "ijk");
  await page.check("#joystickKeys");
  // The ROM keeps the modifier that is down at 521.
  await paste(visitor, "1 ?5*111:GETA$:?ASC(A$)*111\n2 REPEAT:UNTILPEEK(521)=165:?7*111\nRUN");
  await visitor.sees("555");
  await page.tap("[data-key=ArrowLeft]");
  await visitor.sees("888");
  await page.tap("[data-key=AltLeft]");
  await visitor.sees("777");
  assert.equal(await page.locator(".latched").textContent(), "FUNCT");
});
