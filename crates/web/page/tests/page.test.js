// The page in a browser, at a desktop's size and a telephone's. It needs target/debug/oric too.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT, SITE, SIZES, folder, game, oric } from "./driver.js";
import { visiting } from "./visiting.js";

const GAME = game("GAME", "IT RUNS", 3000);
writeFileSync(join(folder, "game.tap"), GAME);
oric("tape", "wear", "game.tap", "worn.wav", "--speed", "1.3", "--hiss", "25");

test("the site is under 1.9 MB gzipped", () => {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 1_900_000, String(sizes));
});

for (const size of Object.keys(SIZES)) {
  visiting("opens on demo, and a chosen tape loads", size, async (visitor, page) => {
    await visitor.sees("Playing");
    assert.equal(await page.textContent("#notices"), "");
    await visitor.photograph("demo");
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    assert.equal(width, SIZES[size].viewport.width);
    await visitor.choose("open-file", "game.tap");
    await visitor.sees("IT RUNS");
  });

  visiting("saves outlive reloading", size, async (visitor, page) => {
    await visitor.reset();
    await visitor.type("1 ?6*7");
    await visitor.type('CSAVE"HI"');
    await visitor.sees("HI-001.tap", "saves");
    await page.click("summary");
    await page.selectOption("#port", "ijk");
    await page.waitForTimeout(300);
    await page.reload();
    await visitor.click("Open HI-001.wav");
    await visitor.sees(" 42");
    assert.equal(await page.inputValue("#port"), "ijk");
    for (const name of ["HI-001.wav", "HI-001.tap"]) {
      const file = await visitor.download(`Download ${name}`);
      assert.match(oric("tape", "list", "--basic", file), /1 PRINT6\*7/);
    }
  });

  visiting("checks worn recordings", size, async (visitor, page) => {
    await page.click("#to-check");
    await visitor.choose("check-file", "worn.wav");
    await visitor.sees("every byte trusted", "trust");
    assert.equal(await page.getAttribute("#verdict", "class"), "wrong");
    await page.frameLocator("#report").getByText("too fast").first().waitFor();
    await page.frameLocator("#report").getByRole("link").first().click();
    await page.frameLocator("#report").locator("#file-1:target").waitFor();
    const rescued = readFileSync(join(folder, await visitor.download("Download the rescued TAP")));
    assert.deepEqual(rescued.subarray(-3000), GAME.subarray(-3000));
    await visitor.choose("check-file", "game.tap");
    await page.frameLocator("#report").getByText("game.tap").first().waitFor();
  });

  visiting("plays loadable sound", size, async (visitor, page) => {
    for (const encoding of ["standard", "turbo"]) {
      await page.click("#to-send");
      await page.selectOption("#encoding", encoding);
      await visitor.choose("send-file", "game.tap");
      await page.locator("#line-out").evaluate((audio) => (audio.currentTime = 0));
      await page.locator("#prepared").waitFor();
      await page.locator("#line-out").evaluate((audio) => audio.play());
      await page.locator("#send-files [aria-current=true]").waitFor();
      await visitor.photograph(encoding);
      const wav = await visitor.download("Download it as a WAV");
      assert.match(oric("run", wav, "--input", "circuit", "--screen-text"), /IT RUNS/);
      await page.click("#to-oric");
      await visitor.reset();
      await visitor.choose("open-file", wav);
      await visitor.sees("IT RUNS");
      await visitor.click("Demo");
    }
  });
}

visiting("several fingers at once", "telephone", async (visitor, page) => {
  await visitor.reset();
  assert.equal((await page.locator("#picture").boundingBox()).width, 390);
  const session = await visitor.context.newCDPSession(page);
  const finger = async (selector, id, across = 0.5) => {
    await page.evaluate(() => window.scrollTo(0, 0));
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    return { id, x: x + width * across, y: y + height / 2 };
  };
  const touch = async (...touchPoints) => {
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
    await page.waitForTimeout(400);
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  await touch(await finger("[data-key=ShiftLeft]", 1), await finger("[data-key=Digit4]", 2));
  await visitor.sees("$");

  // This prints the switches of an Altai interface once right and fire are both closed.
  await page.click("summary");
  await page.selectOption("#port", "altai");
  await visitor.click("Paste…");
  await page.fill(
    "#pasted",
    "\nPOKE782,127:POKE771,192:POKE769,128:REPEAT:UNTIL(PEEK(769)AND34)=0:?7*111",
  );
  await visitor.click("Type it");
  await visitor.sees("7*111");
  await visitor.click("Joystick");
  await touch(await finger("#pad", 1, 0.95), await finger("#fire", 2));
  await visitor.sees("777");
});

visiting("sideways and full screen", "telephone", async (visitor, page) => {
  await visitor.click("Joystick");
  await page.setViewportSize({ width: 844, height: 390 });
  const assertInSight = async (...ids) => {
    // In Firefox, Playwright scrolls what it clicks to the middle.
    await page.evaluate(() => window.scrollTo(0, 0));
    for (const id of ids) {
      const { y, height } = await page.locator(id).boundingBox();
      assert.ok(y >= 0 && y + height <= 390, id);
    }
  };
  await assertInSight("#picture", "#pad", "#fire");
  await visitor.click("Keys");
  await assertInSight("#picture", "#keyboard");
  await visitor.photograph("sideways-keys");
  await visitor.click("Full screen");
  await visitor.choose("open-file", "empty.tap", Buffer.alloc(0));
  await page.locator(":fullscreen").getByText("this is an empty file").waitFor();
});

visiting("bad files and names stay text", "desktop", async (visitor, page) => {
  await visitor.choose("open-file", "<b>.tap", Buffer.alloc(0));
  await visitor.sees("<b>.tap: this is an empty file", "notices");
  const damaged = readFileSync(join(ROOT, "tests/tape/fixtures/panics.m4a"));
  await visitor.choose("open-file", "odd.m4a", damaged);
  await visitor.sees("odd.m4a: ", "notices");
  await visitor.drop("a.tap", game("<img src=x>", "DROPPED", 50));
  await visitor.sees("DROPPED");
  assert.equal(await page.locator("#notices .problem").count(), 0);
  await visitor.sees("<img src=x>", "files");
});

visiting("chosen before the scripts arrive, a tape loads", "telephone", async (visitor, page) => {
  let arrive;
  const held = new Promise((resolve) => (arrive = resolve));
  await page.route("**/main.js", (route) => held.then(() => route.continue()));
  await page.reload({ waitUntil: "commit" });
  await visitor.choose("open-file", "game.tap");
  arrive();
  await visitor.sees("IT RUNS");
});

/** The page's own request waits behind this upgrade, which is undone when it is let go. */
function holdStorage() {
  // This also runs in the blank page before, and in the report's frame.
  if (location.protocol !== "http:") return;
  const opening = window.indexedDB.open("oric");
  opening.onerror = (event) => event.preventDefault();
  opening.onupgradeneeded = () => {
    const store = opening.result.createObjectStore("held");
    const hold = () => {
      if (window.isStorageFree) opening.transaction.abort();
      else store.count().onsuccess = hold;
    };
    hold();
  };
}

visiting(
  "slow storage loses no tape and no click",
  "desktop",
  async (visitor, page) => {
    await visitor.drop("game.tap", GAME);
    await visitor.click("Line out");
    await page.click("#to-check");
    await visitor.choose("check-file", "game.tap");
    await page.click("#to-oric");
    await page.evaluate(() => (window.isStorageFree = true));
    await visitor.sees("IT RUNS");
    await visitor.sees("game.tap", "verdict");
    assert.equal(await page.getAttribute("#line-out-switch", "aria-pressed"), "true");
    assert.equal(await page.locator("#notices .problem").count(), 0);
  },
  holdStorage,
);

visiting("snapshots pass both ways", "desktop", async (visitor) => {
  oric("run", "--type", "A=111\\n", "--snapshot", "a.oricsnap");
  await visitor.choose("open-file", "a.oricsnap");
  await visitor.sees("A=111");
  await visitor.type("A=A*6:?A");
  await visitor.sees("666");
  await visitor.click("Snapshot");
  const snapshot = await visitor.download("Download oric-001.oricsnap");
  assert.match(oric("run", snapshot, "--type", "?A+1\\n", "--screen-text"), /667/);
});

visiting("sets and rewinding", "desktop", async (visitor, page) => {
  const file = (name, text) => ({ name, buffer: game("A", text, 50), mimeType: "audio/wav" });
  await page.setInputFiles("#open-file", [file("part 10.tap", "TEN"), file("part 2.tap", "TWO")]);
  await visitor.sees("TWO");
  // The first tape must be in for long enough to be seen on the way back.
  await page.waitForTimeout(2000);
  await visitor.click("part 10.tap");
  await visitor.sees("10.tap", "label");
  await Promise.all([visitor.sees("2.tap", "label"), page.keyboard.down("F8")]);
});

writeFileSync(join(folder, "long.tap"), game("LONG", "NEVER", 36_000));
oric("tape", "wear", "long.tap", "long.wav", "--encoding", "slow", "--rate", "11025");

async function cancelLongReading(page) {
  // Polling from outside the page could miss the bar.
  await page.locator("#tasks").evaluate((tasks) => {
    const cancel = () => {
      tasks.querySelector("button")?.click();
      tasks.dataset.cancelled = "yes";
    };
    new globalThis.MutationObserver(cancel).observe(tasks, { childList: true });
  });
  await page.setInputFiles("#open-file", join(folder, "long.wav"));
  await page.locator("#tasks[data-cancelled]").waitFor({ state: "attached" });
}

visiting("long reading cancels", "desktop", async (visitor) => {
  await visitor.reset();
  await visitor.type("?6*7");
  await visitor.sees("42");
  await cancelLongReading(visitor.page);
  await visitor.page.waitForTimeout(2000);
  await visitor.type("?6*8");
  await visitor.sees("48");
  await visitor.sees("42");
});

visiting(
  "full storage offers the download",
  "desktop",
  async (visitor, page) => {
    await visitor.reset();
    await visitor.type('CSAVE"HI"');
    await visitor.sees("storage is full or refused, so HI-001.tap", "notices");
    const offered = await visitor.download("Download HI-001.tap", page.locator("#notices"));
    assert.match(oric("tape", "list", offered), /"HI"/);
  },
  () => {
    IDBObjectStore.prototype.put = function () {
      this.transaction.abort();
    };
  },
);

writeFileSync(join(folder, "line.tap"), game("LINE", "FROM THE LINE", 200));
oric("tape", "convert", "line.tap", "line.wav", "--rate", "48000");

function watchSound() {
  const { mediaDevices } = navigator;
  const open = mediaDevices.getUserMedia.bind(mediaDevices);
  mediaDevices.getUserMedia = async (wanted) => {
    const stream = await open(wanted);
    [window.track] = stream.getAudioTracks();
    return stream;
  };
  const { start } = window.AudioBufferSourceNode.prototype;
  window.AudioBufferSourceNode.prototype.start = function (when) {
    window.played = this.buffer.duration;
    start.call(this, when);
  };
}

/** The length of a WAV of the page's, which must be whole. */
function secondsIn(name) {
  const wav = readFileSync(join(folder, name));
  assert.deepEqual([wav.readUInt32LE(4), wav.readUInt32LE(40)], [wav.length - 8, wav.length - 44]);
  return (wav.length - 44) / wav.readUInt32LE(28);
}

function countStored(page, name) {
  const count = (name) =>
    new Promise((resolve) => {
      window.indexedDB.open("oric").onsuccess = ({ target: { result: database } }) => {
        const counting = database.transaction(name).objectStore(name).count();
        counting.onsuccess = () => resolve(counting.result);
        database.close();
      };
    });
  return page.evaluate(count, name);
}

/** Counts the seconds of sound that the microphone has given. */
function countSound() {
  const Node = window.AudioWorkletNode;
  window.heard = 0;
  window.AudioWorkletNode = class extends Node {
    constructor(sound, name, options) {
      super(sound, name, options);
      if (name !== "microphone") return;
      const count = ({ data }) => (window.heard += data.length / 2 / sound.sampleRate);
      this.port.addEventListener("message", count);
    }
  };
}

visiting(
  "line in outlives a cancelled reading, and the page",
  "desktop",
  async (visitor, page) => {
    const hear = async (seconds) => {
      const until = seconds + (await page.evaluate(() => window.heard));
      await page.waitForFunction((until) => window.heard > until, until);
    };
    await visitor.reset();
    await visitor.click("Line in");
    await visitor.sees("line-in-001.wav", "saves");
    await hear(3);
    await cancelLongReading(page);
    await visitor.sees("line-in-002.wav", "saves");
    await hear(3);
    assert.equal(await page.getAttribute("#line-in", "aria-pressed"), "true");
    const heard = await page.evaluate(() => window.heard);
    page.on("dialog", (dialog) => dialog.accept());
    await page.reload();
    let kept = 0;
    for (const name of ["line-in-001.wav", "line-in-002.wav"]) {
      kept += secondsIn(await visitor.download(`Download ${name}`));
      await visitor.click(`Delete ${name}`);
      await page.getByText(name).waitFor({ state: "detached" });
    }
    assert.ok(Math.abs(heard - kept) < 2, `${kept} s of ${heard}`);
    assert.equal(await countStored(page, "additions"), 0);
  },
  countSound,
);

visiting(
  "a real lead loads from the microphone, and plays a save",
  "desktop",
  async (visitor, page) => {
    await visitor.reset();
    assert.equal(await page.evaluate(() => window.track), undefined);
    await visitor.click("Line in");
    await visitor.sees("good", "line-state");
    const settings = await page.evaluate(() => window.track.getSettings());
    assert.ok(
      !settings.echoCancellation && !settings.noiseSuppression && !settings.autoGainControl,
    );
    await visitor.type('CLOAD""');
    await visitor.sees("FROM THE LINE");
    await visitor.photograph("line-in");
    const leave = () =>
      window.dispatchEvent(new window.Event("beforeunload", { cancelable: true }));
    assert.equal(await page.evaluate(leave), false);
    await visitor.click("Line in");
    await visitor.sees("line-in-001.wav", "saves");
    await page.waitForFunction(() => window.track.readyState === "ended");
    await visitor.click("Line out");
    await visitor.type('CSAVE"OUT"');
    await page.waitForFunction(() => window.played > 2);
  },
  watchSound,
);

visiting("listings are read as UTF-8 alone", Object.keys(SIZES)[0], async (visitor) => {
  const listing = '\uFEFF10 PRINT "SUM";6*7\nRUN\n';
  await visitor.choose("open-file", "wide.bas", Buffer.from(listing, "utf16le"));
  await visitor.sees("save it as UTF-8", "notices");
  await visitor.choose("open-file", "plain.bas", Buffer.from(listing));
  await visitor.sees(" 42");
});
