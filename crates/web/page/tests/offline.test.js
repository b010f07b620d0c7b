// The service worker: working without a network, and changing from one release to the next.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { SITE, game } from "./driver.js";
import { browser, visiting } from "./visiting.js";

const own = (name) => readFileSync(join(SITE, name));
const hashOf = (contents) => createHash("sha256").update(contents).digest("base64");

/** Serves the page at `path`, as a release that calls itself `release`. */
function publish(path, release) {
  for (const name of readdirSync(SITE)) browser.files.set(path + name, own(name));
  const script = `${own("main.js")}\nwindow.release = "${release}";`;
  const worker = String(own("service-worker.js"))
    .replace(hashOf(own("main.js")), hashOf(script))
    .replace(/hash:"[^"]*"/, `hash:"${release}"`);
  browser.files.set(`${path}main.js`, script).set(`${path}service-worker.js`, worker);
  return { path, serviceWorkers: "allow" };
}

/** Polls from outside, since `look` may have to wait for its answer, and the page may reload. */
async function until(page, look, given) {
  for (let tries = 0; !(await page.evaluate(look, given).catch(() => false)); tries++) {
    assert.ok(tries < 300, String(look));
    await page.waitForTimeout(100);
  }
}

const isControlled = () => navigator.serviceWorker.controller?.state === "activated";
const isRelease = (release) => window.release === release;
const releasesKept = async () => (await window.caches.keys()).map((it) => it.split(" ")[2]).sort();

async function update() {
  const registration = await navigator.serviceWorker.getRegistration();
  await registration.update();
  const { installing } = registration;
  if (installing) await new Promise((resolve) => (installing.onstatechange = resolve));
  return registration.waiting !== null;
}

visiting(
  "it installs, and works with no server",
  "desktop",
  async (visitor, page) => {
    await until(page, isControlled);
    const manifest = JSON.parse(own("manifest.webmanifest"));
    assert.ok(manifest.icons.every(({ src }) => own(src).length > 0));
    for (const name of readdirSync(SITE)) {
      browser.files.set(`/offline/${name}`, (response) => response.destroy());
    }
    await page.goto(`${page.url()}?from=home`);
    await visitor.choose("open-file", "game.tap", game("GAME", "IT RUNS", 100));
    await visitor.sees("IT RUNS");
    await visitor.click("Share");
    assert.match(await visitor.download("Download as a site"), /game-site\.zip$/);
    visitor.excuse(/ERR_EMPTY_RESPONSE|fetching the script/);
  },
  undefined,
  publish("/offline/", "one"),
);

visiting(
  "a release replaces the last whole, and not in mid-game",
  "desktop",
  async (visitor, page) => {
    await until(page, isControlled);
    // Half of an upload is not taken.
    publish("/releases/", "two");
    browser.files.set("/releases/style.css", "/* cut short");
    assert.equal(await page.evaluate(update), false);
    assert.deepEqual(await page.evaluate(releasesKept), ["one"]);
    visitor.excuse(/integrity/);

    publish("/releases/", "two");
    await until(page, update);
    const second = await visitor.context.newPage();
    await second.goto(page.url());
    await second.waitForTimeout(1500);
    for (const tab of [page, second]) assert.ok(await tab.evaluate(isRelease, "one"));
    assert.match(
      await page.evaluate(async () => (await window.fetch("main.js")).text()),
      /"one";$/,
    );
    await second.close();

    await page.reload({ waitUntil: "commit" });
    await until(page, isRelease, "two");
    await until(page, isControlled);
    assert.deepEqual(await page.evaluate(releasesKept), ["two"]);
  },
  undefined,
  publish("/releases/", "one"),
);

visiting(
  "copies on one origin leave each other alone",
  "desktop",
  async (visitor, page) => {
    await until(page, isControlled);
    const outer = page.url();
    publish("/outer/inner/", "inner");
    await page.goto(`${outer}inner/`);
    assert.ok(await page.evaluate(isRelease, "inner"));
    await until(page, () => /inner/.test(navigator.serviceWorker.controller.scriptURL));
    await until(page, isControlled);
    assert.deepEqual(await page.evaluate(releasesKept), ["inner", "outer"]);

    // A site that is put where the page was is not hidden by the page's cache.
    browser.files.set("/outer/index.html", '<link rel="icon" href="data:,"><title>A site</title>');
    await page.goto(outer);
    assert.equal(await page.title(), "A site");
    assert.deepEqual(await page.evaluate(releasesKept), ["inner"]);
  },
  undefined,
  publish("/outer/", "outer"),
);
