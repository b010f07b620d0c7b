// Keeps one release of the page, whole, and serves it with or without a network.
//
// Other copies of the page may share the origin, even in folders below this one. So it answers only
// for the files of its own folder, and its caches have its address in their names.

/** What build.js puts in: the hash of each file by its name, and one hash of them all. */
declare const RELEASE: { hash: string; files: Record<string, string> };

// TypeScript's types for a service worker cannot be had beside those for a page.
interface WorkerEvent {
  request: Request;
  source: { postMessage(message: string): void };
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(options: object): Promise<{ url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
const CACHE_PREFIX = `oric ${scope} `;
const CACHE = CACHE_PREFIX + RELEASE.hash;
const PAGE = "index.html";
/** A network that is slower than this is taken to be down. */
const MILLISECONDS_FOR_SERVER = 1500;

/** The name of the file at `url`, if that is in the page's own folder. */
function nameOf(url: string): string | undefined {
  const [address = ""] = url.split(/[?#]/);
  const name = address.slice(scope.length) || PAGE;
  return address.startsWith(scope) && !name.includes("/") ? name : undefined;
}

/** The names of their caches, oldest first. The oldest is the one that is served. */
async function releases(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));
}

async function dropReleases(kept?: string): Promise<void> {
  const dropped = (await releases()).filter((name) => name !== kept);
  await Promise.all(dropped.map((name) => caches.delete(name)));
}

/** A server that is half way through an upload fails the hashes, and nothing is kept. */
async function install(): Promise<void> {
  const fetchChecked = async ([name, integrity]: [string, string]): Promise<[string, Response]> => {
    const response = await fetch(name, { integrity, cache: "no-cache" });
    // A server may redirect index.html to its folder, and a page cannot be opened from such a response.
    return [name, new Response(await response.blob(), response)];
  };
  const files = await Promise.all(Object.entries(RELEASE.files).map(fetchChecked));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map((file) => cache.put(...file)));
}

async function activate(): Promise<void> {
  await dropReleases(CACHE);
  await self.clients.claim();
}

/**
 * A page asks for this as it starts, and any other may be in mid-game. A browser may take minutes
 * to change workers, so the release is changed at once, and the earlier worker serves it till then.
 */
async function takeOverIfAlone({ source }: WorkerEvent): Promise<void> {
  const windows = await self.clients.matchAll({ includeUncontrolled: true, type: "window" });
  if (windows.filter(({ url }) => nameOf(url) === PAGE).length > 1) return;
  if ((await releases()).some((name) => name !== CACHE)) {
    await dropReleases(CACHE);
    source.postMessage("reload");
  }
  void self.skipWaiting();
}

/** Whether the server now has something else at this address, such as a downloaded site. */
async function isSupplanted(): Promise<boolean> {
  const signal = AbortSignal.timeout(MILLISECONDS_FOR_SERVER);
  const response = await fetch(scope, { cache: "no-cache", signal });
  return response.ok && !(await response.text()).includes("manifest.webmanifest");
}

async function serve(name: string, request: Request): Promise<Response> {
  if (name === PAGE && request.mode === "navigate" && (await isSupplanted().catch(() => false))) {
    await Promise.all([self.registration.unregister(), dropReleases()]);
    return fetch(request, { cache: "no-cache" });
  }
  const [cacheName = CACHE] = await releases();
  return (await caches.match(name, { cacheName })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => event.waitUntil(takeOverIfAlone(event)));
self.addEventListener("fetch", (event) => {
  const name = nameOf(event.request.url);
  if (name && event.request.method === "GET") event.respondWith(serve(name, event.request));
});

export {};
