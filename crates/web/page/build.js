// Writes the page into target/web, around the module and its JavaScript, which are there already.

import { createHash } from "node:crypto";
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const PAGE = fileURLToPath(new URL(".", import.meta.url));
const ROOT = join(PAGE, "../../..");
const SITE = join(ROOT, "target/web");
const SERVICE_WORKER = "service-worker.js";
const BINDINGS = "oric_web.js";

function hashOf(contents) {
  return `sha256-${createHash("sha256").update(contents).digest("base64")}`;
}

/** Each bundle is a classic script too, which is all that a frame with no origin can load. */
function bundle(names, constants) {
  const define = Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]);
  const findBindings = (build) =>
    build.onResolve({ filter: /oric_web\.js$/ }, () => ({ path: join(SITE, BINDINGS) }));
  return build({
    entryPoints: names.map((name) => join(PAGE, "src", name.replace(/js$/, "ts"))),
    outdir: SITE,
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    define: { ...Object.fromEntries(define), "import.meta.url": "location.href" },
    plugins: [{ name: "bindings", setup: findBindings }],
  });
}

cpSync(join(PAGE, "static"), SITE, { recursive: true });
cpSync(join(ROOT, "crates/desktop/src/window/icon.png"), join(SITE, "icon.png"));
cpSync(join(ROOT, "assets/icon.svg"), join(SITE, "icon.svg"));

// The report's frame is under the page's policy, which allows its style sheet by its hash.
const reportStyle = hashOf(readFileSync(join(ROOT, "crates/lab/src/html/style.css")));
const html = readFileSync(join(PAGE, "static/index.html"), "utf8");
writeFileSync(join(SITE, "index.html"), html.replace("REPORT_STYLE", reportStyle));

const workers = readdirSync(join(PAGE, "src"))
  .map((name) => name.replace(/ts$/, "js"))
  .filter((name) => /-work(er|let)\.js$/.test(name) && name !== SERVICE_WORKER);
await bundle(["main.js", "from-file.js", ...workers], { WORKERS: workers });

const served = readdirSync(SITE).filter(
  (name) => !name.endsWith(".d.ts") && ![SERVICE_WORKER, BINDINGS].includes(name),
);
const files = Object.fromEntries(served.map((it) => [it, hashOf(readFileSync(join(SITE, it)))]));
await bundle([SERVICE_WORKER], { RELEASE: { hash: hashOf(JSON.stringify(files)), files } });
