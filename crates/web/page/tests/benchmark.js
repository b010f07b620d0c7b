// Times a 36 KB load, and a library of 2,000 tapes: node tests/benchmark.js

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folder, game, startBrowser } from "./driver.js";

const browser = await startBrowser();
const times = [];
for (let run = 0; run < 5; run++) {
  const visitor = await browser.visit("desktop");
  await visitor.sees("Playing");
  const bytes = game("GAME", "IT RUNS", 36 * 1024);
  const start = performance.now();
  await visitor.choose("open-file", "game.tap", bytes);
  await visitor.sees("IT RUNS");
  times.push(Math.round(performance.now() - start));
  await visitor.leave();
}
console.log(`A 36 KB load in Chromium, in ms: ${times.sort((a, b) => a - b).join(", ")}`);

const games = join(folder, "games");
mkdirSync(games);
for (let number = 0; number < 2000; number++) {
  writeFileSync(join(games, `game ${number}.tap`), game("GAME", `GAME ${number}`, 20 * 1024));
}
const visitor = await browser.visit("desktop");
const { page } = visitor;
await visitor.sees("Playing");
await page.click("#to-library");
await page.evaluate(() => {
  window.addEventListener("change", () => (window.chosen = performance.now()), true);
});
await page.setInputFiles("#add-folder", games);
await visitor.sees("2000 titles", "title-count");
const listed = await page.evaluate(() => performance.now() - window.chosen);
console.log(`2,000 tapes are listed in ${Math.round(listed)} ms`);

// The demo draws every frame, so a longer gap between two pictures is a stall.
await page.click("#to-oric");
const gaps = await page.evaluate(async () => {
  const [canvas, times] = [window.CanvasRenderingContext2D.prototype, []];
  const draw = canvas.putImageData;
  canvas.putImageData = function (...given) {
    times.push(performance.now());
    draw.apply(this, given);
  };
  await new Promise((resolve) => window.setTimeout(resolve, 40_000));
  return times.slice(1).map((time, at) => time - times[at]);
});
gaps.sort((a, b) => a - b);
const [usual, rare] = [0.5, 0.99].map((share) => Math.round(gaps[Math.floor(gaps.length * share)]));
console.log(`Meanwhile ${gaps.length} pictures came ${usual} ms apart, and 99% within ${rare} ms`);

await page.click("#to-library");
await page.reload();
await visitor.sees("2000 titles", "title-count");
console.log(`After a reload: ${Math.round(await page.evaluate(() => performance.now()))} ms`);
await browser.close();
