// Nothing is lost by leaving the page, whatever the browser does to it and to its storage.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folder, game } from "./driver.js";
import { browser, visiting } from "./visiting.js";

const WAITS = "It waits where you left it";
const REFUSED = "storage is full or refused";

const screen = (page) => page.locator("#screen-text").textContent();

/** Types `line` at a new prompt, and leaves the page a moment to store it. */
async function begin(visitor, line) {
  await visitor.reset();
  await visitor.type(line);
  await visitor.sees(line);
  await visitor.page.waitForTimeout(3000);
}

async function assertLists(visitor, text) {
  await visitor.type("CLS:LIST:?6*7".replaceAll(":", "\n"));
  await visitor.sees(" 42");
  assert.match(await screen(visitor.page), new RegExp(text));
}

async function anotherTab(visitor) {
  const page = await visitor.context.newPage();
  await page.goto(browser.address);
  return Object.assign(Object.create(visitor), { page });
}

function setHidden(isHidden) {
  Object.defineProperty(document, "hidden", { value: isHidden, configurable: true });
  document.dispatchEvent(new window.Event("visibilitychange"));
}

for (const size of ["desktop", "telephone"]) {
  visiting("reloading shows the same moment, which waits", size, async (visitor, page) => {
    await begin(visitor, "10 REM MINE");
    await page.reload();
    await visitor.sees(WAITS, "advice");
    await visitor.sees("10 REM MINE");
    await visitor.photograph("waiting");
    assert.ok(await page.isDisabled("#undo"));
    await assertLists(visitor, "MINE");
    await visitor.click("Reset");
    await visitor.sees("BYTES FREE");
    await visitor.click("Undo");
    await visitor.sees("MINE");
  });
}

visiting("hidden and discarded, a game waits", "desktop", async (visitor, page) => {
  await begin(visitor, "10 I=I+1:CLS:?I:WAIT 20:GOTO 10");
  await visitor.type("RUN");
  await visitor.sees(" 3 ");
  await page.evaluate(setHidden, true);
  await page.waitForTimeout(1000);
  const shown = await screen(page);
  await page.waitForTimeout(1500);
  await page.evaluate(setHidden, false);
  await visitor.sees(WAITS, "advice");
  assert.equal(await screen(page), shown);
  // A discarded tab gets no event, and starts again from nothing.
  const next = await anotherTab(visitor);
  await page.close({ runBeforeUnload: false });
  visitor.page = next.page;
  await next.sees(WAITS, "advice");
  await next.sees(shown);
});

visiting("two tabs each keep their own, and each other's settings", "desktop", async (first) => {
  await first.sees("ORIC DEMO TAPE");
  const second = await anotherTab(first);
  await second.sees("ORIC DEMO TAPE");
  for (const [tab, line, id, value] of [
    [first, "10 REM FIRST", "port", "ijk"],
    [second, "10 REM SECOND", "keys", "position"],
  ]) {
    await tab.page.bringToFront();
    await begin(tab, line);
    await tab.page.click("summary");
    await tab.page.selectOption(`#${id}`, value);
    await tab.page.waitForTimeout(500);
  }
  await first.page.bringToFront();
  await first.page.reload();
  await first.sees("10 REM FIRST");
  assert.equal(await first.page.inputValue("#keys"), "position");
  await first.choose("open-file", "a.tap", game("A", "A GAME", 100));
  await first.sees("A GAME");
  assert.equal(await first.page.inputValue("#port"), "ijk");
});

visiting("an earlier save loads after a reload", "desktop", async (visitor, page) => {
  await begin(visitor, "10 REM SAVED");
  await visitor.type('CSAVE"MINE"');
  await visitor.sees("MINE-001.tap", "saves");
  await visitor.click("Reset");
  await page.waitForTimeout(1500);
  await page.reload();
  await visitor.sees(WAITS, "advice");
  await visitor.click("Go on");
  await visitor.sees("Ready");
  await page.waitForTimeout(2000);
  await visitor.type('CLOAD"MINE"');
  await visitor.sees("Your saves", "label");
  await visitor.sees("Motor off", "status");
  await assertLists(visitor, "SAVED");
});

/** WebKit refuses to store a Blob in private browsing, and drops a connection in the background. */
function likeWebKit() {
  const { IDBObjectStore, IDBFactory, Blob, DOMException } = window;
  const [put, open] = [IDBObjectStore.prototype.put, IDBFactory.prototype.open];
  IDBObjectStore.prototype.put = function (value, ...key) {
    if (window.isFull) throw new DOMException("full", "QuotaExceededError");
    const parts = ArrayBuffer.isView(value) ? [] : [value, ...Object.values(value)];
    if (parts.some((part) => part instanceof Blob)) throw new DOMException("", "DataCloneError");
    return put.call(this, value, ...key);
  };
  IDBFactory.prototype.open = function (...given) {
    return (window.opening = open.apply(this, given));
  };
  if (window.navigator.storage)
    window.navigator.storage.persist = async () => (window.asked = true);
}

visiting(
  "dropped and full storage is tried again",
  "desktop",
  async (visitor, page) => {
    await begin(visitor, "10 REM ONE");
    assert.equal(await page.evaluate(() => window.asked), true);
    await page.evaluate(() => window.opening.result.close());
    await visitor.type('CSAVE"A"');
    await visitor.sees("A-001.tap", "saves");
    assert.doesNotMatch(await page.textContent("#notices"), new RegExp(REFUSED));

    await page.evaluate(() => (window.isFull = true));
    await visitor.type("20 REM TWO");
    await visitor.sees(REFUSED, "notices");
    await page.evaluate(() => (window.isFull = false));
    await page.getByText(REFUSED).waitFor({ state: "detached" });
    await page.reload();
    await visitor.sees(WAITS, "advice");
    await assertLists(visitor, "ONE\\s+20 REM TWO");
    const file = await visitor.download("Download A-001.tap");
    assert.match(readFileSync(join(folder, file), "latin1"), /ONE/);
  },
  likeWebKit,
);

visiting(
  "refused storage leaves a page that works, and exports",
  "desktop",
  async (visitor, page) => {
    await visitor.sees(REFUSED, "notices");
    await visitor.choose("open-file", "alpha.tap", game("A", "A GAME", 100));
    await visitor.sees("A GAME");
    await page.click("#to-library");
    await page.getByRole("button", { name: "alpha", exact: true }).waitFor();
    const zip = readFileSync(join(folder, await visitor.download("Export")), "latin1");
    assert.match(zip, /library\/states\//);
  },
  () => {
    window.IDBFactory.prototype.open = () => {
      throw new window.DOMException("refused", "SecurityError");
    };
  },
);

/** Puts back what the first release's page stored, and holds it open as a tab of that page would. */
async function storeVersion1(stored) {
  const bytes = (base64) => Uint8Array.from(window.atob(base64), (char) => char.charCodeAt(0));
  const opening = window.indexedDB.open("oric", 1);
  opening.onupgradeneeded = () => {
    const saves = opening.result.createObjectStore("saves", { autoIncrement: true });
    for (const { name, lastModified, base64 } of stored.saves) {
      saves.put(new File([bytes(base64)], name, { lastModified }));
    }
    // That page installed only original ROMs, which no fixture may hold.
    opening.result.createObjectStore("roms").put(new Uint8Array(16_384).fill(0xea), "a hash");
    opening.result.createObjectStore("settings").put(stored.settings, "settings.toml");
  };
  await new Promise((resolve) => (opening.onsuccess = resolve));
  window.oldTab = opening.result;
}

browser.files.set(new URL("empty.html", browser.address).pathname, "<link rel=icon href=icon.png>");

visiting(
  "version 1 of storage opens whole",
  "desktop",
  async (old) => {
    const stored = JSON.parse(readFileSync(new URL("storage-v1.json", import.meta.url), "utf8"));
    await old.page.evaluate(storeVersion1, stored);
    const visitor = await anotherTab(old);
    await visitor.sees("Close it to go on", "notices");
    await old.page.evaluate(() => window.oldTab.close());
    await visitor.page.getByText("Close it to go on").waitFor({ state: "detached" });

    await visitor.reset();
    assert.equal(await visitor.page.inputValue("#port"), "printer");
    assert.equal(await visitor.page.inputValue("#model"), "Oric1");
    assert.equal(await visitor.page.locator("#rom option").count(), 4);
    for (const { name, base64 } of stored.saves) {
      const file = await visitor.download(`Download ${name}`);
      assert.equal(readFileSync(join(folder, file), "base64"), base64);
    }
    await visitor.type('CLOAD"OLD"');
    await visitor.sees("Your saves", "label");
    await visitor.sees("Motor off", "status");
    await assertLists(visitor, "LAST YEAR");
    await visitor.type('LPRINT"ONE":LPRINT"TWO"');
    await visitor.sees("printout-002.txt", "saves");
    await visitor.page.waitForTimeout(1000);
    await visitor.page.reload();
    const printout = await visitor.download("Download printout-002.txt");
    assert.equal(readFileSync(join(folder, printout), "utf8"), "ONE\nTWO\n");
    await visitor.click(`Open ${stored.saves.find((it) => it.name.endsWith("snap")).name}`);
    await visitor.sees("IN A SNAPSHOT");
  },
  undefined,
  { path: "empty.html" },
);
