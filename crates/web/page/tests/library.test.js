// A collection in the page's library.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folder, game } from "./driver.js";
import { browser, visiting } from "./visiting.js";

const NAMES = ["Alpha", "Beta", "Gamma <b>", "Delta", "Epsilon", "Zeta"];
const tapes = NAMES.map((name) => ({
  name: `${name}.tap`,
  buffer: game(name, `${name.toUpperCase()} RUNS`, 200),
  mimeType: "application/octet-stream",
}));

const listed = (page) => page.locator("#grid .name").allTextContents();

async function addTapes(visitor) {
  await visitor.sees("ORIC DEMO TAPE");
  await visitor.page.setInputFiles("#open-file", tapes);
  await visitor.page.locator("#grid img[src]").nth(3).waitFor();
}

for (const size of ["desktop", "telephone"]) {
  visiting("many files make a grid, with the recent first", size, async (visitor, page) => {
    await addTapes(visitor);
    assert.deepEqual(await listed(page), NAMES.toSorted());
    await visitor.photograph("library");
    await visitor.click("Zeta");
    await visitor.sees("ZETA RUNS");
    await page.click("#to-library");
    await page.locator("#grid li.played").waitFor();
    await page.reload();
    await visitor.sees("6 titles", "title-count");
    assert.equal((await listed(page))[0], "Zeta");
    await page.fill("#search", "TA be");
    assert.deepEqual(await listed(page), ["Beta"]);
    await visitor.click("Beta");
    await visitor.sees("BETA RUNS");
  });
}

visiting(
  "folders are browsed by keys and by gamepad",
  "desktop",
  async (visitor, page) => {
    const games = join(folder, "games");
    mkdirSync(join(games, "more"), { recursive: true });
    tapes.slice(0, 2).forEach(({ name, buffer }) => writeFileSync(join(games, name), buffer));
    writeFileSync(join(games, "more/Delta.tap"), tapes[3].buffer);
    writeFileSync(join(games, "more/readme.txt"), "no game");
    await page.click("#to-library");
    await page.setInputFiles("#add-folder", games);
    await visitor.sees("3 titles", "title-count");
    await page.locator("#grid img[src]").nth(2).waitFor();
    await page.focus("#search");
    for (const key of ["ArrowDown", "ArrowRight", "Enter"]) await page.keyboard.press(key);
    await visitor.sees("BETA RUNS");

    await page.click("#to-library");
    await page.locator("#grid li.played").waitFor();
    const [down, right, a] = [13, 15, 0];
    for (const button of [down, right, right, a]) {
      for (const held of [button, undefined]) {
        await page.evaluate((held) => (window.held = held), held);
        await page.waitForTimeout(150);
      }
    }
    await visitor.sees("DELTA RUNS");
  },
  () => {
    const buttons = () => Array.from({ length: 16 }, (_, at) => ({ pressed: at === window.held }));
    window.navigator.getGamepads = () => [{ buttons: buttons(), axes: [0, 0] }];
  },
);

visiting("an export is imported whole in another browser", "desktop", async (visitor, page) => {
  await addTapes(visitor);
  await visitor.click("Alpha");
  await visitor.sees("ALPHA RUNS");
  await page.waitForTimeout(1000);
  await visitor.type('NEW\n10 REM MINE\nCSAVE"MINE"');
  await visitor.sees("MINE-001.tap", "saves");
  await page.click("summary");
  await page.selectOption("#keys", "position");
  await page.click("#to-library");
  await page.waitForTimeout(500);
  const name = await visitor.download("Export");

  const other = await browser.visit("desktop");
  await other.sees("ORIC DEMO TAPE");
  for (const news of ["files were new", ": 0 of its"]) {
    await other.choose("open-file", name, readFileSync(join(folder, name)));
    await other.sees(news, "notices");
  }
  await other.sees("6 titles", "title-count");
  await other.page.click("#to-oric");
  await other.sees("10 REM MINE");
  assert.equal(await other.page.inputValue("#keys"), "position");
  assert.equal(await other.page.locator("#saves li").count(), 2);
  await other.leave();
});

visiting("removing a title asks first", "desktop", async (visitor, page) => {
  await addTapes(visitor);
  page.once("dialog", (dialog) => dialog.accept());
  await visitor.click("Remove Beta");
  await visitor.sees("5 titles", "title-count");
});
