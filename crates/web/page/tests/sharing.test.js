// Links, the page in a frame, and downloaded sites.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { ROOT, folder, game, oric, startServer, tap } from "./driver.js";
import { browser, visiting } from "./visiting.js";

const GAME = game("GAME", "IT RUNS", 3000);
const FREE_ROM = readFileSync(join(ROOT, "roms/free/free.rom"));
const ECHO = '10 PRINT "PRESS ONE"\n20 GET A$:PING:PRINT "GOT ";A$;"!":GOTO 20\n';
browser.files.set("/games/a game.tap", GAME).set("/games/echo.bas", ECHO);

function fragment(name, contents, setup = {}) {
  const header = JSON.stringify({ ...setup, files: [[name, contents.length]] });
  const plain = Buffer.concat([Buffer.from(`${header}\n`), Buffer.from(contents)]);
  return `#game=1.${deflateSync(plain).toString("base64url")}`;
}

function go(page, path) {
  return page.goto("about:blank").then(() => page.goto(new URL(path, browser.address).href));
}

function shows(frame, text) {
  return frame.locator("#screen-text", { hasText: text }).waitFor({ state: "attached" });
}

async function share(visitor) {
  await visitor.click("Share");
  await visitor.page.locator("#sharer").waitFor();
  return visitor.page.inputValue("#share-link");
}

/** Somebody else's page, with a form and a frame. */
function hostPage(path, source, attributes = "") {
  const frame = `<iframe src="${source}" width="640" height="480" ${attributes}></iframe>`;
  browser.files.set(
    path,
    `<!doctype html><link rel="icon" href="data:,"><input autofocus>${frame}`,
  );
  return path;
}

function watchSound() {
  window.worklets = 0;
  window.contexts = 0;
  const [Context, Node] = [window.AudioContext, window.AudioWorkletNode];
  if (!Node) return;
  window.AudioContext = class extends Context {
    number = ++window.contexts;
  };
  window.AudioWorkletNode = class extends Node {
    number = ++window.worklets;
  };
}

visiting("a typed program goes by a link, as a guest", "desktop", async (visitor, page) => {
  await visitor.reset();
  await visitor.type('10 ?"SUM";6*7');
  await visitor.type('CSAVE"MINE"');
  await visitor.sees("MINE-001.tap", "saves");
  await page.click("summary");
  await page.selectOption("#port", "ijk");
  const link = await share(visitor);
  await visitor.photograph("share");
  await go(page, link);
  await visitor.sees("SUM 42");
  assert.equal(await page.inputValue("#port"), "ijk");
  assert.equal(await page.textContent("#saves"), "");
  await page.click("summary");
  await page.selectOption("#port", "altai");
  await page.click("#picture");
  await visitor.type('CSAVE"GUEST"');
  await visitor.sees("GUEST-001.tap", "saves");
  await page.waitForTimeout(300);
  await page.reload();
  await visitor.sees("GUEST-001.tap", "saves");
  await visitor.sees("SUM 42");
  await page.click("#leave-guest");
  await visitor.sees("MINE-001.tap", "saves");
  assert.doesNotMatch(await page.textContent("#saves"), /GUEST/);
});

visiting(
  "version 1 of a link opens whole, and is passed on whole",
  "telephone",
  async (visitor, page) => {
    for (const isFixture of [true, false]) {
      await visitor.sees("LINK42");
      await page.waitForFunction(() => document.getElementById("port").value === "altai");
      assert.equal(await page.inputValue("#model"), "Oric1");
      const link = await share(visitor);
      const plain = inflateSync(Buffer.from(link.split("#game=1.")[1], "base64url")).toString();
      assert.deepEqual(JSON.parse(plain.split("\n")[0]).bindings, { left: "Z", a: "RETURN" });
      if (isFixture) await go(page, `${link}).`);
    }
  },
  undefined,
  { path: readFileSync(new URL("link-v1.txt", import.meta.url), "utf8").trim() },
);

visiting("links that bring too much are refused", "desktop", async (visitor, page) => {
  const other = await startServer();
  let asked = 0;
  other.files.set("/a.tap", (response) => response.end(String(++asked)));
  const elsewhere = `//127.0.0.1:${other.port}/a.tap`;
  oric("run", "--type", "A=1\\n", "--snapshot", "a.oricsnap");
  writeFileSync(join(folder, "huge.tap"), Buffer.alloc(65 << 20, 0x16));
  execFileSync("python3", ["-m", "zipfile", "-c", "bomb.zip", "huge.tap"], { cwd: folder });
  for (const name of ["a.oricsnap", "bomb.zip"]) {
    browser.files.set(`/${name}`, readFileSync(join(folder, name)));
  }
  const away = (response) => response.writeHead(302, { Location: elsewhere }).end();
  browser.files.set("/away.tap", away);
  try {
    for (const [path, cause] of [
      [`?open=${elsewhere}`, "only a file of this site"],
      ["?open=data:,10 PRINT", "only a file of this site"],
      ["?open=/away.tap", "leads to another site"],
      ["?open=<b>none.tap", "<b>none.tap: the server answers 404"],
      ["?open=/a.oricsnap", "may not bring a snapshot"],
      ["?open=/bomb.zip", "unpacks to more"],
      [fragment("<img src=x>", FREE_ROM), "<img src=x>: a link may not bring a ROM"],
      [fragment("a.tap", Buffer.alloc(5 << 20)), "unpacks to more"],
      [fragment("a.tap", GAME, { bindings: { up: "NO SUCH" } }), "its controls name a key"],
      [fragment("a.tap", GAME).slice(0, -9), "cut short"],
      ["#game=2.AAAA", "a newer oric"],
    ]) {
      await go(page, path);
      await visitor.sees(cause, "notices");
    }
  } finally {
    other.close();
  }
  assert.equal(asked, 0);
  // The browser itself reports the missing file and the redirect.
  visitor.excuse(/404|away\.tap|a\.tap|ERR_FAILED/);
});

visiting(
  "an embedded game waits for a click",
  "desktop",
  async (visitor, page) => {
    const frame = page.frameLocator("iframe");
    const inFrame = (look) => frame.locator("body").evaluate(look);
    await page.focus("input");
    await shows(frame, "PRESS ONE");
    await page.keyboard.type("X");
    assert.equal(await page.inputValue("input"), "X");
    await inFrame(() => window.focus());
    await page.keyboard.type("Y", { delay: 100 });
    assert.equal(await inFrame(() => window.contexts), 0);
    const { width, height } = await frame.locator("#picture").boundingBox();
    assert.deepEqual([Math.round(height), width > 630], [480, true]);
    await page.click("iframe");
    await page.keyboard.type("Z");
    await shows(frame, "GOT Z!");
    assert.doesNotMatch(await frame.locator("#screen-text").textContent(), /GOT [XY]/);
    assert.equal(await inFrame(() => window.contexts), 1);
    assert.equal(await frame.getByRole("button").count(), 0);
  },
  watchSound,
  { path: hostPage("/blog.html", `${browser.address}?open=/games/echo.bas&embed`) },
);

visiting(
  "embedded touch controls fit either way up",
  "telephone",
  async (visitor, page) => {
    await visitor.sees("PRESS ONE");
    await visitor.photograph("embed-veiled");
    await page.tap("#veil");
    await page.tap("#fire");
    await visitor.sees("GOT  !");
    await visitor.photograph("embed-upright");
    await page.setViewportSize({ width: 844, height: 390 });
    for (const id of ["#picture", "#pad", "#fire", "#show-keyboard"]) {
      const { y, height } = await page.locator(id).boundingBox();
      assert.ok(y >= 0 && y + height <= 391, id);
    }
  },
  undefined,
  { path: "?open=/games/echo.bas&embed" },
);

/** Puts the site of what is running on the server, and returns the names of its files. */
async function publish(visitor, path) {
  const [zip, site] = [await visitor.download("Download as a site"), join(folder, path)];
  execFileSync("python3", ["-m", "zipfile", "-e", zip, site], { cwd: folder });
  const names = readdirSync(site).sort();
  for (const name of names) browser.files.set(path + name, readFileSync(join(site, name)));
  return names;
}

visiting(
  "a site works in any sandbox",
  "desktop",
  async (visitor, page) => {
    await visitor.sees("PRESS ONE");
    await share(visitor);
    const names = await publish(visitor, "/html/123/");
    assert.deepEqual(names, ["NOTICES.txt", "game.css", "game.js", "icon.png", "index.html"]);
    for (const sandbox of ["allow-scripts allow-same-origin", "allow-scripts"]) {
      await go(page, hostPage("/host.html", "/html/123/index.html", `sandbox="${sandbox}"`));
      const frame = page.frameLocator("iframe");
      await shows(frame, "PRESS ONE");
      await page.click("iframe");
      await page.keyboard.type("Z");
      await shows(frame, "GOT Z!");
      await page.frames()[1].waitForFunction(() => window.worklets === 1);
      assert.equal(await frame.locator("#notices").textContent(), "");
    }
  },
  watchSound,
  { path: "?open=/games/echo.bas" },
);

visiting("too large a tape goes as a site", "telephone", async (visitor, page) => {
  const noise = tap("NOISE", 0x80, 0x1000, randomBytes(20_000));
  await visitor.choose("open-file", "big.tap", Buffer.concat([GAME, noise]));
  await visitor.sees("IT RUNS");
  assert.equal(await share(visitor), "");
  await visitor.sees("too large for a link", "share-status");
  await visitor.photograph("too-large");
  await visitor.click("Close", page.locator("#sharer"));

  // A TAP cannot hold the turbo format.
  writeFileSync(join(folder, "turbo.tap"), game("TURBO", "AT SPEED", 2000));
  oric("tape", "convert", "turbo.tap", "turbo.wav", "--encoding", "turbo");
  await visitor.choose("open-file", "turbo.wav");
  await visitor.sees("AT SPEED");
  assert.equal(await share(visitor), "");
  await publish(visitor, "/turbo/");
  await go(page, "/turbo/");
  await visitor.sees("AT SPEED");
  await visitor.sees("turbo.ort", "label");
});

visiting(
  "a file of the site opens, and goes on as a link",
  "desktop",
  async (visitor, page) => {
    await visitor.sees("IT RUNS");
    await visitor.sees("a game.tap", "label");
    await go(page, await share(visitor));
    await visitor.sees("IT RUNS");
    // A link that is pasted over the address changes only its fragment.
    await page.evaluate((hash) => (window.location.hash = hash), fragment("a.bas", ECHO));
    await visitor.sees("PRESS ONE");
  },
  undefined,
  { path: "?open=../../games/a%20game.tap" },
);
