// What is in sight and in reach at each size, and where messages lie.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { SITE, game } from "./driver.js";
import { visiting } from "./visiting.js";

const SMALL_SIZES = [
  [390, 844],
  [320, 568],
  [844, 390],
  [844, 300],
];
const CONTROLS = "button, .button, select, summary, a, input[type=range], #pad";

/** The name and the box of each element that is drawn. */
function boxes(page, selector) {
  return page
    .locator(selector)
    .evaluateAll((all) =>
      all
        .filter((it) => it.checkVisibility())
        .map((it) => ({ ...it.getBoundingClientRect().toJSON(), name: it.id || it.textContent })),
    );
}

async function assertInSight(page, selector) {
  const { width, height } = page.viewportSize();
  const found = await boxes(page, selector);
  assert.ok(found.length > 0, selector);
  for (const { name, left, top, right, bottom } of found) {
    const isInside = left > -1 && top > -1 && right < width + 1 && bottom < height + 1;
    assert.ok(isInside, `${name} at ${width} by ${height}`);
  }
}

function overlap(a, b) {
  const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  return across > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
}

async function failToPaste(page, text) {
  const paste = (text) => {
    const clipboardData = { getData: () => text };
    const event = new window.Event("paste", { bubbles: true });
    document.body.dispatchEvent(Object.assign(event, { clipboardData }));
  };
  await page.evaluate(paste, text);
  await page.locator("#notices .problem", { hasText: text }).waitFor();
}

visiting("small screens hold every control", "telephone", async (visitor, page) => {
  await visitor.sees("Playing");
  for (const [width, height] of SMALL_SIZES) {
    await page.setViewportSize({ width, height });
    for (const next of ["Joystick", "Keys"]) {
      await page.evaluate(() => window.scrollTo(0, 0));
      await visitor.photograph(`${width}x${height}-before-${next}`);
      await assertInSight(page, `#picture, :is(header, #console) :is(${CONTROLS})`);
      for (const box of await boxes(page, CONTROLS)) {
        assert.ok(box.height > 43.5, `${box.name} is ${box.height} high`);
      }
      // Ten keys cannot each be 44 wide on a telephone that is upright.
      for (const box of await boxes(page, `:is(${CONTROLS}):not(#keyboard *)`)) {
        assert.ok(box.width > 43.5, `${box.name} is ${box.width} wide at ${width}`);
      }
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      await visitor.click(next);
    }
  }
});

visiting("messages cover and move no control", "telephone", async (visitor, page) => {
  await visitor.reset();
  const controls = () => boxes(page, `:is(${CONTROLS}):not(#messages *, #cards *)`);
  const atEverySize = async (look) => {
    for (const [width, height] of SMALL_SIZES) {
      await page.setViewportSize({ width, height });
      for (const panel of ["Joystick", "Keys"]) {
        await visitor.click(panel);
        await page.evaluate(() => window.scrollTo(0, 0));
        await look(`${width}x${height}-${panel}`);
      }
    }
  };
  await visitor.click("Eject");
  const before = {};
  await atEverySize(async (where) => (before[where] = await controls()));
  await visitor.type('CLOAD""');
  await visitor.sees("waiting for a tape", "advice");
  await failToPaste(page, "é");
  await atEverySize(async (where) => {
    await visitor.photograph(`${where}-messages`);
    assert.deepEqual(await controls(), before[where]);
    await assertInSight(page, "#messages");
    const [messages] = await boxes(page, "#messages");
    assert.deepEqual(
      before[where].filter((it) => overlap(it, messages)),
      [],
    );
  });
});

visiting(
  "notices neither repeat nor outlive their cause",
  "desktop",
  async (visitor, page) => {
    await visitor.reset();
    const notices = page.locator("#notices .notice");
    for (const text of ["é", "ü", "ñ"]) await failToPaste(page, text);
    assert.equal(await notices.count(), 1);
    for (let times = 0; times < 3; times++) {
      await visitor.click("Line in");
      await visitor.sees("not allowed to use the microphone", "notices");
    }
    assert.equal(await notices.count(), 1);
    await visitor.choose("open-file", "page.tap", Buffer.from("<p>Not Found</p>\n"));
    await visitor.sees("this is text", "notices");
    await visitor.choose("open-file", "game.tap", game("GAME", "IT RUNS", 50));
    await visitor.sees("IT RUNS");
    assert.equal(await page.locator("#notices .problem").count(), 0);
  },
  () => {
    const refusal = new window.DOMException("", "NotAllowedError");
    if (navigator.mediaDevices) navigator.mediaDevices.getUserMedia = () => Promise.reject(refusal);
  },
);

visiting("what Your files opens is in sight", "telephone", async (visitor, page) => {
  await visitor.reset();
  await visitor.type('CSAVE"HI"');
  await visitor.sees("HI-001.tap", "saves");
  for (const [width, height] of SMALL_SIZES) {
    await page.setViewportSize({ width, height });
    await visitor.click("Open HI-001.tap");
    await page.waitForTimeout(300);
    await visitor.photograph(`${width}x${height}-files`);
    await assertInSight(page, "#picture");
  }
});

visiting("full screen has ways out", "telephone", async (visitor, page) => {
  await visitor.reset();
  await visitor.click("Full screen");
  await page.locator("#cards").waitFor({ state: "hidden" });
  await assertInSight(page, "#full-screen, #picture, #keyboard");
  await visitor.photograph("full");
  await visitor.click("Full screen");
  await page.waitForFunction(() => document.fullscreenElement === null);
  await visitor.click("Full screen");
  await visitor.type('CSAVE"HI"');
  await visitor.click("Show your files");
  await page.waitForFunction(() => document.fullscreenElement === null);
  await page.waitForTimeout(300);
  await assertInSight(page, "#saves");
});

visiting("opened from a file, it says what to do", "desktop", async (visitor, page) => {
  assert.ok(await page.locator("#from-file").isHidden());
  await page.goto(pathToFileURL(join(SITE, "index.html")).href);
  await page.getByText("cannot run from a file").waitFor();
  await page.waitForLoadState();
  // The browser has refused the modules.
  visitor.faults.length = 0;
});
