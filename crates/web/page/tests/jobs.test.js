// "Check a recording", "Play to a real Oric" and the lead.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, folder, game, oric } from "./driver.js";
import { visiting } from "./visiting.js";

const RATE = 44_100;
const GAME = game("GAME", "IT RUNS", 1000);

/** The 16-bit samples of a tape, as `oric tape convert` writes them. */
function sound(tape, ...options) {
  writeFileSync(join(folder, "sound.tap"), tape);
  oric("tape", "convert", "sound.tap", "sound.wav", "--rate", `${RATE}`, "--force", ...options);
  const file = readFileSync(join(folder, "sound.wav"));
  assert.equal(file.readUInt16LE(34), 16);
  return new Int16Array(new Uint8Array(file.subarray(44)).buffer);
}

function wav(...channels) {
  const [count, frames] = [channels.length, Math.max(...channels.map((it) => it.length))];
  const sample = (_, at) => channels[at % count][Math.floor(at / count)] ?? 0;
  const data = Buffer.from(Int16Array.from({ length: frames * count }, sample).buffer);
  const text = (name) => Buffer.from(name).readUInt32LE();
  const format = [1 | (count << 16), RATE, RATE * 2 * count, (2 * count) | (16 << 16)];
  const start = [text("RIFF"), 36 + data.length, text("WAVE"), text("fmt "), 16];
  const header = Uint32Array.of(...start, ...format, text("data"), data.length);
  return Buffer.concat([Buffer.from(header.buffer), data]);
}

function withDropout(samples, secondsFromEnd) {
  const start = samples.length - secondsFromEnd * RATE;
  return samples.slice().fill(0, start, start + RATE / 10);
}

async function reportOf(page) {
  const body = page.frameLocator("#report").locator("body");
  await body.locator("h1").waitFor();
  return body;
}

for (const speed of ["standard", "slow", "turbo"]) {
  visiting(`${speed} WAV of the demo runs to its end`, "desktop", async (visitor, page) => {
    await visitor.reset();
    await page.click("#to-send");
    await page.selectOption("#encoding", speed);
    await page.setInputFiles("#send-file", join(ROOT, "assets/demo.tap"));
    await page.locator("#prepared").waitFor();
    const command = await page.textContent("#send-command");
    assert.equal(command, speed === "slow" ? 'CLOAD"",S' : 'CLOAD""');
    const note = { standard: /^$/, slow: /"TUNE" is written as fast/, turbo: /"TUNE".*F16/ };
    assert.match(await page.textContent("#send-notes"), note[speed]);
    await visitor.photograph(`send-${speed}`);
    const name = await visitor.download("Download it as a WAV");
    await page.click("#to-oric");
    await page.setInputFiles("#insert-file", join(folder, name));
    await visitor.sees(name, "label");
    await visitor.type(command);
    await visitor.sees("ORIC DEMO TAPE");
    await visitor.sees("Playing");
  });
}

visiting("what is played has its own command, and is whole", "telephone", async (visitor, page) => {
  await page.click("#to-send");
  const slow = sound(game("SLOW", "SLOWLY", 30), "--encoding", "slow");
  await visitor.choose("send-file", "slow.wav", wav(slow));
  await visitor.sees('CLOAD"",S', "send-command");

  // After its loader, this tape has data that is in no file.
  const [loader, data] = [sound(game("LOADER", "LOADS", 30)), sound(GAME).subarray(-5 * RATE)];
  await page.selectOption("#encoding", "turbo");
  await visitor.choose("send-file", "own.wav", wav(Int16Array.from([...loader, ...data])));
  await visitor.sees("played at the speed it was recorded at", "send-notes");
  const played = await visitor.download("Download it as a WAV");
  await page.click("#to-check");
  await visitor.choose("check-file", played);
  await visitor.sees("is in no file", "check-notes");
  assert.doesNotMatch(await page.textContent("#check-notes"), /`/);
  const bytes = readFileSync(join(folder, await visitor.download("Download what has no header")));
  assert.ok(bytes.includes(GAME.subarray(-200, -10)));
});

function watchDevice() {
  window.locks = 0;
  const request = () => {
    window.locks++;
    return Promise.resolve({ release: () => window.locks-- });
  };
  Object.defineProperty(navigator, "wakeLock", { value: { request } });
  Object.defineProperty(navigator, "audioSession", { value: { type: "auto" } });
  const { start } = window.AudioBufferSourceNode.prototype;
  window.AudioBufferSourceNode.prototype.start = function (when) {
    // However slow the test, the save is still sounding when it matters.
    window.isSaveSounding = this.loop = true;
    this.addEventListener("ended", () => (window.isSaveSounding = false));
    start.call(this, when);
  };
  const { createObjectURL } = URL;
  URL.createObjectURL = (blob) => ((window.lastType = blob.type), createObjectURL(blob));
  // WebKit has no such event.
  window.addEventListener("beforeunload", (event) => event.stopImmediatePropagation());
}

visiting(
  "winding is plain, and the tape sounds alone",
  "desktop",
  async (visitor, page) => {
    await visitor.reset();
    await visitor.click("Line out");
    await visitor.type('CSAVE"OUT"');
    await page.waitForFunction(() => window.isSaveSounding);
    await page.click("#to-send");
    await visitor.choose("send-file", "two.tap", Buffer.concat([GAME, game("NEXT", "NEXT", 30)]));
    await visitor.click("Wind to NEXT");
    const time = await page.locator("#line-out").evaluate((audio) => Math.floor(audio.currentTime));
    assert.ok(time > 5);
    const times = await page.locator("#send-files time").allTextContents();
    assert.deepEqual(times, ["0:00", `0:${String(time).padStart(2, "0")}`]);
    await page.locator("#line-out").evaluate((audio) => audio.play());
    await page.waitForFunction(() => !window.isSaveSounding);
    await visitor.sees("cut off", "notices");
  },
  watchDevice,
);

visiting(
  "lines keep a telephone awake and audible",
  "telephone",
  async (visitor, page) => {
    const is = (wanted) => `${window.locks} ${navigator.audioSession.type}` === wanted;
    await visitor.reset();
    await page.waitForFunction(is, "0 playback");
    for (const [line, wanted] of [
      ["Line out", "1 playback"],
      ["Line in", "1 play-and-record"],
    ]) {
      await visitor.click(line);
      await page.waitForFunction(is, wanted);
      await visitor.click(line);
      await page.waitForFunction(is, "0 playback");
    }
  },
  watchDevice,
);

visiting(
  "saves need no warning on leaving, and download with a type",
  "telephone",
  async (visitor, page) => {
    await visitor.reset();
    await visitor.type('CSAVE"HI"');
    await visitor.sees("HI-001.tap", "saves");
    await page.reload();
    assert.match(oric("tape", "list", await visitor.download("Download HI-001.tap")), /"HI"/);
    assert.equal(await page.evaluate(() => window.lastType), "application/octet-stream");
  },
  watchDevice,
);

visiting("the emulator's advice names no option of a command", "desktop", async (visitor) => {
  await visitor.choose("open-file", "two.wav", wav(sound(GAME), sound(game("B", "SIDE B", 900))));
  await visitor.sees("choose each under “Channel” in a check", "notices");
});

visiting("a check warns, and reads either channel", "desktop", async (visitor, page) => {
  await page.click("#to-check");
  await visitor.photograph("check-empty");
  await visitor.choose("check-file", "cut.wav", wav(sound(GAME)).subarray(0, -4 * RATE));
  await visitor.sees("Warning: cut.wav: ", "check-notes");
  await visitor.photograph("check-cut");
  await visitor.choose("check-file", "two.wav", wav(sound(GAME), sound(game("B", "SIDE B", 900))));
  await visitor.sees("choose each under “Channel”", "check-notes");
  for (const [channel, name] of [
    ["left", /"GAME"/],
    ["right", /"B"/],
  ]) {
    await page.selectOption("#check-channel", channel);
    await visitor.sees("the file loads", "verdict");
    assert.match(oric("tape", "list", await visitor.download("Download the rescued TAP")), name);
    assert.equal(await page.textContent("#check-notes"), "");
  }
  await visitor.click("Play it afresh");
  await visitor.sees("B", "send-files");
});

visiting("takes are merged, and reports fit", "telephone", async (visitor, page) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.click("#to-check");
  const take = (name, secondsFromEnd) => {
    const buffer = wav(withDropout(sound(GAME), secondsFromEnd));
    return { name, buffer, mimeType: "audio/wav" };
  };
  await page.setInputFiles("#check-file", [take("take 1.wav", 2), take("take 2.wav", 4)]);
  await visitor.sees("take 2.wav: the file does not load", "verdict");
  await visitor.sees("1 file, with every byte trusted", "trust");
  const rescued = readFileSync(join(folder, await visitor.download("Download the rescued TAP")));
  assert.deepEqual(rescued.subarray(-1000), GAME.subarray(-1000));

  await page.selectOption("#take", "take 2.wav");
  const report = await reportOf(page);
  assert.match(await report.textContent(), /take 2\.wav.*Press “Download the rescued TAP”/s);
  assert.doesNotMatch(await report.textContent(), /oric tape/);
  const misfits = await report.evaluate((body) => {
    const parts = [...body.querySelectorAll("td, svg text")].filter((it) => it.checkVisibility());
    const isMisfit = (it) => {
      const { right, height } = it.getBoundingClientRect();
      return it.textContent && (right > window.innerWidth || height < 10);
    };
    return parts.filter(isMisfit).map((it) => it.textContent);
  });
  assert.deepEqual(misfits, []);
});
