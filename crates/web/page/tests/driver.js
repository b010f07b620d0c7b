// A server, a browser, and someone at the page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { BROWSER, downloadOf, launcher } from "./browsers.js";

export const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));
export const SITE = join(ROOT, "target/web");
export const SIZES = {
  desktop: { viewport: { width: 1280, height: 800 } },
  telephone: { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true },
};
const SUB_PATH = "/some/folder/";
/** A plain server need not know WebAssembly's type. */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** The hash of "body {}", which Playwright adds for a screenshot in Firefox, and the page forbids. */
const SCREENSHOT_STYLE = "YjaKGiklmzC6wjXA513HAMmzus8VE61XCOT+SmwNZWA=";

export const folder = mkdtempSync(join(tmpdir(), "oric-page-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export function oric(...args) {
  const env = { ...process.env, HOME: folder, XDG_DATA_HOME: folder, ORIC_ROMS: folder };
  const options = { cwd: folder, env, encoding: "utf8", stdio: "pipe" };
  return execFileSync(join(ROOT, "target/debug/oric"), args, options);
}

/** A TAP of one file that starts by itself. */
export function tap(name, type, start, body) {
  const word = (value) => [value >> 8, value & 0xff];
  const header = [0x16, 0x16, 0x16, 0x24, 0, 0, type, 0xc7, ...word(start + body.length - 1)];
  return Buffer.from([...header, ...word(start), 0, ...Buffer.from(name), 0, ...body]);
}

/** Machine code of `length` bytes that prints `text`. */
export function game(name, text, length) {
  const code = [0xa9, 0x07, 0xa0, 0x06, 0x4c, 0xb0, 0xcc, ...Buffer.from(text), 0];
  const filling = Array.from({ length: length - code.length }, (_, n) => (n * n * 31) >> 3);
  return tap(name, 0x80, 0x600, [...code, ...filling]);
}

/**
 * A plain file server with the page under a sub-path. What a test puts in `files`, by its path, is
 * served first: contents, or a function that makes the response.
 */
export async function startServer() {
  const files = new Map();
  const server = createServer(({ url }, response) => {
    const path = decodeURI(url.split("?")[0]).replace(/\/$/, "/index.html");
    const file = join(SITE, path.slice(SUB_PATH.length));
    const isOfPage = path.startsWith(SUB_PATH) && existsSync(file);
    const contents = files.get(path) ?? (isOfPage ? readFileSync(file) : undefined);
    if (typeof contents === "function") return contents(response);
    const type = TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(contents === undefined ? 404 : 200, { "Content-Type": type });
    response.end(contents);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  const close = () => server.close().closeAllConnections();
  return { files, port, address: `http://127.0.0.1:${port}${SUB_PATH}`, close };
}

export async function startBrowser() {
  const { files, port, address, close } = await startServer();
  const browser = launcher({ proxyPort: port, microphone: join(folder, "line.wav") });
  return {
    files,
    address,
    /** `path` is taken from the page's address. The other options are those of a context. */
    visit: (size, prepare, { path = "", ...options } = {}) =>
      Visitor.arrive(browser, new URL(path, address), size, prepare, options),
    close: () => browser.close().then(close),
  };
}

class Visitor {
  static async arrive(browser, address, size, prepare, options) {
    const visitor = new Visitor();
    // A service worker would answer requests before a test's routes could.
    const device = { ...SIZES[size], serviceWorkers: "block", ...options };
    const context = await browser.newContext(device);
    const page = await context.newPage();
    const faults = [];
    page.setDefaultTimeout(Number(process.env.PATIENCE ?? 60) * 1000);
    const note = (fault) => fault.includes(SCREENSHOT_STYLE) || faults.push(fault);
    page.on("pageerror", (error) => note(error.message));
    page.on("console", (line) => line.type() === "error" && note(line.text()));
    context.on("request", (request) => {
      const isOwn = [`${address.origin}/`, "blob:", "data:"].some((it) =>
        request.url().startsWith(it),
      );
      if (!isOwn || request.method() !== "GET") faults.push(request.url());
    });
    if (prepare) await page.addInitScript(prepare);
    await page.goto(address.href);
    return Object.assign(visitor, { page, context, faults, size });
  }

  /** Forgets the faults that the test has brought about on purpose. */
  excuse(pattern) {
    this.faults.splice(0, Infinity, ...this.faults.filter((fault) => !pattern.test(fault)));
  }

  async leave() {
    await this.context.close();
    assert.deepEqual(this.faults, []);
  }

  sees(text, id = "screen-text") {
    const has = ([id, text]) => document.getElementById(id)?.textContent.includes(text);
    return this.page.waitForFunction(has, [id, text], { polling: 20 });
  }

  click(name, within = this.page) {
    return within.getByRole("button", { name, exact: true }).first().click();
  }

  choose(id, name, buffer = readFileSync(join(folder, name))) {
    return this.page.setInputFiles(`#${id}`, {
      name,
      buffer,
      mimeType: "application/octet-stream",
    });
  }

  drop(name, buffer) {
    const drop = ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    };
    return this.page.evaluate(drop, [name, [...buffer]]);
  }

  async reset() {
    await this.sees("ORIC DEMO TAPE");
    await this.click("Reset");
    await this.sees("BYTES FREE");
    await this.page.waitForTimeout(300);
  }

  /** By touch on a telephone. */
  async type(line) {
    if (this.size === "desktop") return this.page.keyboard.type(`${line}\n`, { delay: 20 });
    const shifted = { '"': "Quote", "?": "Slash", "*": "Digit8" };
    const named = { " ": "Space", "\n": "Enter" };
    for (const char of `${line}\n`) {
      const plain = named[char] ?? (/\d/.test(char) ? `Digit${char}` : `Key${char}`);
      for (const key of shifted[char] ? ["ShiftLeft", shifted[char]] : [plain]) {
        await this.page.tap(`[data-key=${key}]`);
      }
    }
  }

  /** Returns the name that the file has in the folder. */
  async download(button, within) {
    const file = await downloadOf(this.page, () => this.click(button, within));
    const name = `${this.size}-${file.name}`;
    writeFileSync(join(folder, name), file.bytes);
    return name;
  }

  photograph(name) {
    const path = join(ROOT, `target/page-shots/${BROWSER}/${this.size}-${name}.png`);
    return this.page.screenshot({ path, caret: "initial" });
  }
}
