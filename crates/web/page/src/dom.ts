// Finding and making elements. Text only ever becomes a text node, so a tape cannot bring markup.

import { filesDropped } from "./given.js";

export function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${id}`);
  return found;
}

export function part(id: string): HTMLElement {
  return element(id, HTMLElement);
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, action: () => void): HTMLButtonElement {
  const made = make("button", "", label);
  made.addEventListener("click", action);
  return made;
}

export function onClick(id: string, action: () => void): void {
  part(id).addEventListener("click", action);
}

/** The same file may be chosen twice running. One may be there already, if the scripts were slow. */
export function onFiles(id: string, action: (files: File[]) => void): void {
  const input = element(id, HTMLInputElement);
  const take = (): void => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0) action(files);
  };
  input.addEventListener("change", take);
  take();
}

export function onDrop(action: (files: File[]) => void): void {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    if (!event.dataTransfer) return;
    void filesDropped(event.dataTransfer).then((files) => files.length > 0 && action(files));
  });
}

/** Each finger holds its own target, until it lifts. */
export function onHold(target: HTMLElement, action: (isHeld: boolean) => void): void {
  const holders = new Set<number | string>();
  const set = (holder: number | string, isHeld: boolean): void => {
    const wasHeld = holders.size > 0;
    if (isHeld) holders.add(holder);
    else holders.delete(holder);
    target.classList.toggle("held", holders.size > 0);
    if (wasHeld !== holders.size > 0) action(!wasHeld);
  };
  target.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    target.setPointerCapture(event.pointerId);
    set(event.pointerId, true);
  });
  target.addEventListener("lostpointercapture", (event) => set(event.pointerId, false));
  target.addEventListener("contextmenu", (event) => event.preventDefault());
  for (const type of ["keydown", "keyup"] as const) {
    target.addEventListener(type, ({ key }) => {
      if (key === " " || key === "Enter") set("key", type === "keydown");
    });
  }
  target.addEventListener("blur", () => set("key", false));
}

/** A telephone's browser may add `.txt` to the name of a file that has no type, and Firefox plays a WAV. */
export function download(file: File): void {
  const link = make("a", "");
  link.href = URL.createObjectURL(new Blob([file], { type: "application/octet-stream" }));
  link.download = file.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function stem(name: string): string {
  return name.replace(/\.[^.]*$/, "");
}
