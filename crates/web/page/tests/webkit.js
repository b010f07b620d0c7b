// The page in WebKitGTK, which Playwright cannot drive. These few tests speak WebDriver themselves,
// and need a display: xvfb-run node --test tests/webkit.js

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { folder, startServer } from "./driver.js";

const RETURN = "\uE006";

async function until(attempt, what) {
  for (let tries = 0; tries < 150; tries++, await sleep(200)) {
    const result = await attempt().catch(() => undefined);
    if (result) return result;
  }
  assert.fail(`${what} did not come`);
}

const server = await startServer();
const spare = await startServer();
spare.close();
const env = { ...process.env, HOME: folder, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
const driver = spawn("WebKitWebDriver", [`--port=${spare.port}`], { env, stdio: "ignore" });

async function call(path, body, method = "POST") {
  const request = { method, body: JSON.stringify(body) };
  const response = await globalThis.fetch(`http://127.0.0.1:${spare.port}${path}`, request);
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
  return value;
}

// The proxy is the tests' own server, which forwards nothing.
const own = `127.0.0.1:${server.port}`;
const proxy = { proxyType: "manual", httpProxy: own, sslProxy: own, noProxy: ["127.0.0.1"] };
await until(() => call("/status", undefined, "GET"), "WebKitWebDriver");
const { sessionId } = await call("/session", { capabilities: { alwaysMatch: { proxy } } });
after(async () => {
  await call(`/session/${sessionId}`, undefined, "DELETE").finally(() => driver.kill());
  server.close();
});

const order = (path, body = {}) => call(`/session/${sessionId}${path}`, body);
const run = (script) => order("/execute/sync", { script, args: [] });
const textOf = (id) => run(`return document.getElementById("${id}").textContent`);

async function sees(text, id = "screen-text") {
  await until(async () => (await textOf(id)).includes(text), text).catch(async (failure) => {
    assert.fail(`${failure.message}:\n${await textOf("screen-text")}${await textOf("notices")}`);
  });
}

async function click(id) {
  const found = await order("/element", { using: "css selector", value: `#${id}` });
  await order(`/element/${Object.values(found)[0]}/click`);
}

async function type(line) {
  const press = (value) => ["keyDown", "keyUp"].map((type) => ({ type, value }));
  const actions = [...line, RETURN].flatMap(press);
  await order("/actions", { actions: [{ type: "key", id: "keyboard", actions }] });
}

test("it starts, takes keys, and keeps a save over a reload", async () => {
  await order("/url", { url: server.address });
  await sees("ORIC DEMO TAPE");
  await click("reset");
  await sees("BYTES FREE");
  await sleep(500);
  await type("print 50-8");
  await sees("42");
  await type("10 end");
  await type('csave"hi"');
  await sees("HI-001.tap", "saves");
  await sleep(500);
  await order("/refresh");
  await sees("HI-001.tap", "saves");
  assert.doesNotMatch(await textOf("notices"), /refused/);
});

test("a link starts its game, and so does its site in a sandbox", async () => {
  const link = readFileSync(new URL("link-v1.txt", import.meta.url), "utf8").trim();
  await order("/url", { url: "about:blank" });
  await order("/url", { url: server.address + link });
  await sees("LINK42");
  // WebDriver cannot take a download, so the zip is caught on its way there.
  await run(`URL.createObjectURL = (zip) => {
    const reader = new FileReader();
    reader.onload = () => (window.zip = reader.result.split(",")[1]);
    reader.readAsDataURL(zip);
    HTMLAnchorElement.prototype.click = () => {};
  }`);
  await click("share");
  await sees("in the link", "share-status");
  await click("share-site");
  writeFileSync(
    join(folder, "site.zip"),
    await until(() => run("return window.zip"), "the zip"),
    "base64",
  );
  execFileSync("python3", ["-m", "zipfile", "-e", "site.zip", "site"], { cwd: folder });
  for (const name of readdirSync(join(folder, "site"))) {
    server.files.set(`/site/${name}`, readFileSync(join(folder, "site", name)));
  }
  server.files.set("/host.html", '<iframe sandbox="allow-scripts" src="site/"></iframe>');
  await order("/url", { url: new URL("/host.html", server.address).href });
  await order("/frame", { id: 0 });
  await sees("LINK42");
});
