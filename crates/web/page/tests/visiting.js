// A test as one visit to the page. Each file of tests has one server and one browser.

import { after, test } from "node:test";
import { reasonToSkip } from "./browsers.js";
import { startBrowser } from "./driver.js";

export const browser = await startBrowser();
after(browser.close);

/** `prepare` runs in the page before its scripts. `options` are those of `browser.visit`. */
export function visiting(name, size, steps, prepare, options) {
  test(`${size}: ${name}`, { skip: reasonToSkip(name) }, async () => {
    const visitor = await browser.visit(size, prepare, options);
    try {
      await steps(visitor, visitor.page);
    } catch (failure) {
      // What the browser has reported may be the cause, and must not hide the failure.
      failure.message += visitor.faults
        .splice(0)
        .map((fault) => `\n${fault}`)
        .join("");
      throw failure;
    } finally {
      await visitor.photograph(name.split(" ").slice(0, 3).join("-"));
      await visitor.leave();
    }
  });
}
