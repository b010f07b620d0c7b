// Mending doubtful bytes by hand, in "Check a recording".

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folder, oric } from "./driver.js";
import { visiting } from "./visiting.js";

const TEXT = "THE QUICK BROWN FOX JUMPS OVER IT";

/** A program with a dropout of two or three bytes in its last line. Returns its TAP. */
function record() {
  const lines = ["10 REM <b>A TEST</b>", "20 CLS", `30 PRINT "${TEXT}"`];
  writeFileSync(join(folder, "fox.bas"), lines.join("\n"));
  oric("tape", "make", "fox.bas", "fox.tap", "--force");
  oric("tape", "convert", "fox.tap", "fox.wav", "--rate", "44100", "--force");
  const wav = readFileSync(join(folder, "fox.wav"));
  const samples = new Int16Array(new Uint8Array(wav.subarray(44)).buffer);
  const end = samples.findLastIndex((sample, at) => sample * samples[at - 1] < 0);
  const start = 44 + 2 * (end - Math.round(0.15 * 44100));
  writeFileSync(join(folder, "fox.wav"), wav.fill(0, start, start + 2 * 600));
  return readFileSync(join(folder, "fox.tap"));
}

for (const size of ["desktop", "telephone"]) {
  visiting("doubtful bytes are mended by hand", size, async (visitor, page) => {
    const tap = record();
    await page.click("#to-check");
    await visitor.choose("check-file", "fox.wav");
    await visitor.sees("1 with bytes in doubt", "trust");
    await visitor.sees("<b>A TEST</b>", "suspect-context");
    await page.locator("#mender").scrollIntoViewIfNeeded();
    await visitor.photograph("mending");
    assert.ok((await page.getAttribute("#wave polyline", "points")).length > 1000);

    const count = Number(/of (\d+)/.exec(await page.textContent("#suspect-count"))[1]);
    const bodyStart = tap.indexOf("FOX\0") + 4;
    for (let set = 1; set <= count; set++) {
      const address = parseInt(/\$(\w+)/.exec(await page.textContent("#suspect-place"))[1], 16);
      await page.fill("#typed-byte", `$${tap[bodyStart + address - 0x501].toString(16)}`);
      await page.press("#typed-byte", "Enter");
      await visitor.sees(`with ${set} set`, "suspect-count");
    }
    await visitor.sees("set by hand and the rest trusted", "trust");
    await visitor.sees(TEXT, "suspect-context");
    const mended = await visitor.download("Download the rescued TAP");
    assert.deepEqual(readFileSync(join(folder, mended)), tap);

    await visitor.click("Try it in the emulator");
    await visitor.sees(TEXT);
    await page.click("#to-check");
    await visitor.click("Leave it in doubt");
    await visitor.sees("1 with bytes in doubt", "trust");
  });
}
