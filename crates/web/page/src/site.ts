// A copy of the page with one game as its start, made from the page's own files.
//
// Its script is a classic one that carries all the rest (see parts.ts). It has no service worker,
// and its files have other names than the page's, so no cached copy of the page can stand in for it.

import { toBase64 } from "./game.js";
import type { Cargo } from "./parts.js";
import type { Bytes, NamedBytes } from "./protocol.js";

/** The names of the workers and worklets, which build.js puts in. */
declare const WORKERS: string[];

const COPIED = ["NOTICES.txt", "icon.png"];

async function fetchOwn(name: string): Promise<Response> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`the server answers ${response.status} for ${name}`);
  return response;
}

async function textOf(name: string): Promise<string> {
  return (await fetchOwn(name)).text();
}

async function bytesOf(name: string): Promise<Bytes> {
  return new Uint8Array(await (await fetchOwn(name)).arrayBuffer());
}

/** Takes every file but the icon out of the page, and returns the text of its style sheets. */
async function takeStyle(page: Document): Promise<string> {
  // A host may have added files of its own to the page.
  const sheets = [...page.querySelectorAll('link[rel=stylesheet]:not([href*="/"])')];
  const texts = await Promise.all(sheets.map((it) => textOf(it.getAttribute("href") ?? "")));
  page.querySelectorAll("script, link:not([rel=icon])").forEach((it) => it.remove());
  return texts.join("\n");
}

/** `game` is packed as in a link. */
export async function siteFiles(title: string, game: string): Promise<NamedBytes[]> {
  const page = new DOMParser().parseFromString(await textOf("index.html"), "text/html");
  const style = await takeStyle(page);
  page.title = title;
  // A frame of another origin may not take the focus, and the browser complains of the attempt.
  page.querySelectorAll("[autofocus]").forEach((it) => it.removeAttribute("autofocus"));
  // In a frame with no origin WebKit takes nothing to be 'self', so the policy names these by a nonce.
  const nonce = toBase64(crypto.getRandomValues(new Uint8Array(18)));
  page.head.insertAdjacentHTML(
    "beforeend",
    `<link nonce="${nonce}" rel="stylesheet" href="game.css">
    <script nonce="${nonce}" defer src="game.js"></script>`,
  );
  const policy = page.querySelector<HTMLMetaElement>("[http-equiv=Content-Security-Policy]");
  if (policy) {
    policy.content = policy.content
      .replace("script-src", `script-src 'nonce-${nonce}' blob: data:`)
      .replace("style-src", `style-src 'nonce-${nonce}'`)
      .replace("connect-src 'self'", "connect-src data:");
  }

  const cargo: Cargo = {
    game,
    module: `data:application/wasm;base64,${toBase64(await bytesOf("oric_web_bg.wasm"))}`,
    scripts: {},
  };
  for (const name of WORKERS) cargo.scripts[name] = await textOf(name);
  const texts = {
    "index.html": `<!doctype html>\n${page.documentElement.outerHTML}\n`,
    "game.css": style,
    "game.js": `"use strict";\nself.cargo = ${JSON.stringify(cargo)};\n${await textOf("main.js")}`,
  };
  const encoder = new TextEncoder();
  return [
    ...Object.entries(texts).map(([name, text]) => ({ name, bytes: encoder.encode(text) })),
    ...(await Promise.all(COPIED.map(async (name) => ({ name, bytes: await bytesOf(name) })))),
  ];
}
