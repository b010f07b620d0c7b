// What a telephone must be asked for: a screen that stays on, and sound despite its silent switch.

import { tell } from "./notices.js";

type Reason = "line" | "tape";

const reasons = new Set<Reason>();
let wakeLock: Promise<WakeLockSentinel | undefined> | undefined;

function renewWakeLock(): void {
  void wakeLock?.then((lock) => lock?.release());
  wakeLock = undefined;
  if (reasons.size === 0 || document.hidden) return;
  const warn = (): undefined => {
    tell("The screen may sleep: keep it on by hand.", false);
  };
  if ("wakeLock" in navigator) wakeLock = navigator.wakeLock.request("screen").catch(warn);
  else warn();
}

/** The screen stays on for as long as any reason holds, since sleep would cut the sound. */
export function keepAwake(reason: Reason, holds: boolean): void {
  if (holds === reasons.has(reason)) return;
  if (holds) reasons.add(reason);
  else reasons.delete(reason);
  renewWakeLock();
}

/** Unless WebKit is told, it takes a page's sound for an effect, which the silent switch mutes. */
export function setAudioSession(type: "playback" | "play-and-record"): void {
  const { audioSession } = navigator as { audioSession?: { type: string } };
  if (audioSession) audioSession.type = type;
}

export function watchDevice(): void {
  setAudioSession("playback");
  // A browser drops the lock when the page is hidden.
  document.addEventListener("visibilitychange", renewWakeLock);
}
