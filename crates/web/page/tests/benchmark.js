// Times a 36 KB load, from choosing the file to its first words: node tests/benchmark.js

import { game, startBrowser } from "./driver.js";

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
await browser.close();
console.log(`A 36 KB load in Chromium, in ms: ${times.sort((a, b) => a - b).join(", ")}`);
