// The browser that $ORIC_BROWSER names, behind Playwright's one API, and what cannot be tried in it.

import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, firefox } from "playwright-core";

export const BROWSER = process.env.ORIC_BROWSER ?? "chromium";

const ONE_FINGER = "Playwright has no touch in Firefox, where the mouse stands for one finger";
const NO_SOUND = "Firefox runs no audio where there is no sound card";
const NO_MICROPHONE = "Firefox cannot take a file as its microphone";

/** For each browser, the start of the name of each test that cannot run in it, and why. */
const SKIPPED = {
  firefox: {
    "several fingers at once": ONE_FINGER,
    "winding is plain": NO_SOUND,
    "line in outlives": NO_SOUND,
    "full screen has ways out": "in full screen, Firefox drops the telephone's size",
    "folders are browsed": "Playwright cannot choose a folder in Firefox",
    "chosen before the scripts arrive": "Playwright loses the page in Firefox while it loads",
    "a real lead loads from the microphone": NO_MICROPHONE,
  },
};

export function reasonToSkip(name) {
  return Object.entries(SKIPPED[BROWSER] ?? {}).find(([start]) => name.startsWith(start))?.[1];
}

function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function launchChromium({ proxyPort, microphone }) {
  const args = [
    `--proxy-server=127.0.0.1:${proxyPort}`,
    "--use-fake-ui-for-media-stream",
    "--use-fake-device-for-media-stream",
    `--use-file-for-fake-audio-capture=${microphone}`,
  ];
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium"), args });
}

/**
 * A stock Firefox is driven by WebDriver BiDi. Its kind of pointer is one for the whole browser.
 * Playwright is held at its version because 1.66 sends a command that Firefox ESR 153 lacks.
 */
function launchFirefox({ proxyPort, hasTouch }) {
  const [coarse, fineWithHover] = [1, 6];
  const firefoxUserPrefs = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxyPort,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxyPort,
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.dns.disabled": true,
    "media.navigator.streams.fake": true,
    "media.navigator.permission.disabled": true,
    "ui.primaryPointerCapabilities": hasTouch ? coarse : fineWithHover,
    "ui.allPointerCapabilities": hasTouch ? coarse : fineWithHover,
    "ui.useOverlayScrollbars": 1,
  };
  const executablePath = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");
  return firefox.launch({ channel: "moz-firefox", executablePath, firefoxUserPrefs });
}

/**
 * Starts the browser when it is first wanted. Its proxy is the tests' own server, which forwards
 * nothing, so that neither the page nor the browser itself can reach another machine.
 */
export function launcher(options) {
  const launch = { chromium: launchChromium, firefox: launchFirefox }[BROWSER];
  if (!launch) throw new Error(`ORIC_BROWSER is ${BROWSER}, and not chromium or firefox`);
  const running = new Map();
  return {
    newContext: async (device) => {
      const hasTouch = BROWSER === "firefox" && device.hasTouch === true;
      if (!running.has(hasTouch)) running.set(hasTouch, launch({ ...options, hasTouch }));
      const context = await (await running.get(hasTouch)).newContext(device);
      if (hasTouch) context.on("page", tapWithMouse);
      return context;
    },
    close: () => Promise.all([...running.values()].map(async (it) => (await it).close())),
  };
}

/** Over BiDi, Playwright's taps do nothing. Those of pages and locators go through their frames. */
function tapWithMouse(page) {
  const frames = Object.getPrototypeOf(page.mainFrame());
  frames.tap = frames.click;
  page.touchscreen.tap = (x, y) => page.mouse.click(x, y);
}

/** The name and the bytes of the file that `click` downloads. */
export async function downloadOf(page, click) {
  if (BROWSER === "firefox") return caughtOnItsWay(page, click);
  const [download] = await Promise.all([page.waitForEvent("download"), click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Firefox tells BiDi nothing of a blob's download. */
async function caughtOnItsWay(page, click) {
  await page.evaluate(() => {
    const [reader, { createObjectURL }] = [new FileReader(), URL];
    let blob;
    URL.createObjectURL = (object) => createObjectURL((blob = object));
    window.caught = new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = function () {
        reader.onload = () => resolve([this.download, reader.result.split(",")[1]]);
        reader.readAsDataURL(blob);
        // A TAP's doubts come after it.
        HTMLAnchorElement.prototype.click = () => undefined;
      };
    });
  });
  await click();
  const [name, base64] = await page.evaluate(() => window.caught);
  return { name, bytes: Buffer.from(base64, "base64") };
}
