// The cassette deck: its keys, its lists, its counter and its trace.

import { button, element, make, onClick, part } from "./dom.js";
import type { Motion, Order, State } from "./protocol.js";

const TURNS_A_SECOND = 0.4;

export class Deck {
  private readonly slider = element("position", HTMLInputElement);
  private shownLists = "";

  constructor(private readonly order: (order: Order) => void) {
    onClick("to-start", () => order({ do: "windTo", with: 0 }));
    onClick("play", () => order({ do: "play", with: true }));
    onClick("stop", () => order({ do: "play", with: false }));
    for (const name of ["windBack", "windOn", "eject", "insertBlank", "insertSaves"] as const) {
      onClick(name, () => order({ do: name }));
    }
    this.slider.oninput = () => order({ do: "windTo", with: this.slider.valueAsNumber });
  }

  showState(state: State): void {
    part("label").textContent = state.label ?? "No tape";
    part("play").ariaPressed = String(state.playing);
    element("deck-keys", HTMLFieldSetElement).disabled =
      state.label === null || state.lineIn !== null;
    element("insertSaves", HTMLButtonElement).disabled = !state.hasSaves;
    part("set-section").hidden = state.set.length < 2;
    // Lists that are left alone keep the focus.
    const lists = JSON.stringify([state.set, state.files]);
    if (lists !== this.shownLists) this.buildLists(state);
    this.shownLists = lists;
    mark("set", state.placeInSet);
    mark("files", state.fileAtHead);
  }

  showMotion({ status, counter, position, length, trace }: Motion): void {
    part("status").textContent = status;
    part("counter").textContent = counter;
    this.slider.max = String(length);
    this.slider.value = String(position);
    this.slider.ariaValueText = counter;
    part("spools").style.setProperty("--turns", String(position * TURNS_A_SECOND));
    drawTrace(trace);
  }

  private buildLists({ set, files }: State): void {
    const tapes = set.map((label, place) =>
      make(
        "li",
        "",
        button(label, () => this.order({ do: "chooseFromSet", with: place })),
      ),
    );
    part("set").replaceChildren(...tapes);
    const rows = files.map(({ name, facts, start, damaged }) => {
      const wind = button(name, () => this.order({ do: "windTo", with: start }));
      const load = button("Load", () => this.order({ do: "loadFrom", with: start }));
      [wind.title, load.ariaLabel] = ["Wind to it", `Restart and load ${name}`];
      const note = make("small", "", damaged ? `${facts} · damaged` : facts);
      return make("li", damaged ? "damaged" : "", wind, note, load);
    });
    part("files").replaceChildren(...rows);
  }
}

export function mark(list: string, current: number | null): void {
  [...part(list).children].forEach((row, index) => (row.ariaCurrent = String(index === current)));
}

function drawTrace(trace: Motion["trace"]): void {
  const canvas = element("trace", HTMLCanvasElement);
  const { width, height } = canvas;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const [startsHigh, edges] = trace ?? [false, []];
  const level = (index: number): number =>
    height * (!trace ? 0.5 : startsHigh === (index % 2 === 0) ? 0.2 : 0.8);
  pen.clearRect(0, 0, width, height);
  pen.beginPath();
  pen.moveTo(0, level(0));
  edges.forEach((edge, index) => {
    pen.lineTo(edge * width, level(index));
    pen.lineTo(edge * width, level(index + 1));
  });
  pen.lineTo(width, level(edges.length));
  pen.strokeStyle = trace ? "#5fd068" : "#2d5a33";
  pen.lineWidth = 2;
  pen.stroke();
}
