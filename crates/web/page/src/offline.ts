// The page's end of its service worker.

/**
 * A release that an earlier visit has fetched takes over now, before anything is played. One that
 * this visit fetches waits for the next.
 */
export async function workOffline(): Promise<void> {
  const { serviceWorker } = navigator;
  const known = await serviceWorker.getRegistration();
  const isOwn = known?.scope === new URL(".", location.href).href;
  if (isOwn && known.waiting) {
    // The worker declines if the page is open in another tab too.
    serviceWorker.onmessage = () => location.reload();
    known.waiting.postMessage("take over");
  }
  await serviceWorker.register("service-worker.js", { updateViaCache: "none" });
}
