// A disk on the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, oric } from "./driver.js";
import { browser, visiting } from "./visiting.js";

const counter = readFileSync(join(ROOT, "assets/counter.dsk"));

async function boot(visitor, saves) {
  await visitor.choose("open-file", "counter.dsk", counter);
  await visitor.sees(`SAVES ON THIS DISK: ${saves}`);
}

visiting("a disk's save is kept, exported and taken back", "desktop", async (visitor, page) => {
  await visitor.sees("ORIC DEMO TAPE");
  await boot(visitor, 0);
  await page.keyboard.press("s", { delay: 100 });
  await visitor.sees("written to", "disks");
  await page.waitForTimeout(500);
  await page.reload();
  await visitor.sees("DISK: 1");
  await visitor.click("Demo");
  await visitor.sees("ORIC DEMO TAPE");
  assert.ok(await page.locator("#drives-section").isHidden());
  await boot(visitor, 1);

  await visitor.click("Back to the original");
  await visitor.sees("DISK: 0");
  const name = await visitor.download("Download counter-001.dsk");
  assert.match(oric("run", name, "--screen-text"), /DISK: 1/);
});

for (const size of ["desktop", "telephone"]) {
  visiting("disks are added and changed", size, async (visitor, page) => {
    await visitor.sees("ORIC DEMO TAPE");
    await boot(visitor, 0);
    oric("disk", "make", `${size}.dsk`, join(ROOT, "assets/demo.tap"));
    await visitor.choose("insert-file", `${size}.dsk`);
    await visitor.sees("is in drive B", "notices");
    await visitor.click("Blank disk");
    await visitor.sees("Blank disk 1", "disks");
    await page.getByLabel("Drive B").selectOption("Blank disk 1");
    await page.locator("#disks summary").nth(1).click();
    await visitor.sees(".COM", "disks");
    await visitor.photograph("disks");
    assert.equal(await page.getByLabel("Drive C").inputValue(), `${size}.dsk`);
  });
}

visiting("a link opens a disk", "desktop", async () => {
  browser.files.set("/some/folder/game.dsk", counter);
  const guest = await browser.visit("desktop", undefined, { path: "?open=game.dsk" });
  await guest.sees("SAVES ON THIS DISK: 0");
  await guest.leave();
});
