// What passes between the page and its workers. order.rs and report.rs have the other half.

export interface Preferences {
  fastTape: boolean;
  keys: string;
  joystickKeys: boolean;
  volume: number;
  scanLines: boolean;
  squarePixels: boolean;
}

/** A direction or a button of a gamepad, or of the stick on the screen. */
export type Switch = "up" | "down" | "left" | "right" | "a" | "b" | "x" | "y" | "start" | "select";

/** The names of the Oric's keys that the user has given to switches. */
export type Bindings = Partial<Record<Switch, string>>;

/** What the program is seen to read, and a guess at its controls. */
export interface Suggestion {
  text: string;
  bindings: Bindings | null;
  read: string[];
  others: string[];
}

/** The orders that take files. */
export type FileOrder = "open" | "openAsSet" | "insert" | "typeFile";

export type Order =
  | { do: "demo" | "windBack" | "windOn" | "eject" | "insertBlank" | "insertSaves" }
  | { do: "releaseAll" | "pause" | "reset" | "nmi" | "snapshot" | "screenshot" | "closeLineIn" }
  | { do: "chooseFromSet" | "loadFrom" | "windTo" | "takeOffer"; with: number }
  | { do: "play" | "rewind" | "hurry" | "vsyncCable" | "lineOut"; with: boolean }
  | { do: "keyUp" | "type" | "model" | "plug" | "insert" | "typeFile"; with: string }
  | { do: "keyDown" | "open" | "openAsSet"; with: string[] }
  | { do: "rom"; with: string | null }
  | { do: "gamepads"; with: Switch[][] }
  | { do: "bind"; with: Bindings }
  | { do: "suggestBindings" | "goOn" | "undo" }
  | { do: "openTitle" | "removeTitle" | "resume"; with: string }
  | { do: "openFound"; with: unknown }
  | { do: "hidden"; with: boolean }
  | { do: "moveDisk"; with: [disk: number, drive: number | null] }
  | { do: "protectDisk"; with: [disk: number, isProtected: boolean] }
  | { do: "exportDisk" | "revertDisk"; with: number }
  | { do: "insertBlankDisk" }
  | { do: "configure"; with: Preferences };

export type Button =
  { do: "takeOffer"; with: number } | { do: "pick"; with: FileOrder } | { do: "showSaves" };

export interface Message {
  text: string;
  isProblem: boolean;
  buttons: [string, Button][];
}

export interface TapeFile {
  name: string;
  facts: string;
  start: number;
  end: number;
  damaged: boolean;
}

export interface Disk {
  label: string;
  isProtected: boolean;
  isWritten: boolean;
  /** The name of each, and its kind and size. */
  files: [string, string][] | null;
}

export interface State {
  title: string;
  paused: boolean;
  isSaving: boolean;
  model: string;
  rom: string | null;
  romName: string;
  roms: [string, string][];
  port: string;
  vsyncCable: boolean;
  bindings: Bindings;
  legends: [Switch, string][];
  suggestion: Suggestion | null;
  preferences: Preferences;
  titleName: string;
  /** The label and the path of each of the title's snapshots and left runs. */
  states: [string, string][];
  storedState: string | null;
  undo: string | null;
  advice: Message | null;
  label: string | null;
  set: string[];
  placeInSet: number;
  files: TapeFile[];
  fileAtHead: number | null;
  playing: boolean;
  hasSaves: boolean;
  lineIn: string | null;
  lineOut: boolean;
  drives: [disks: Disk[], contents: (number | null)[]] | null;
}

export interface Motion {
  status: string;
  counter: string;
  position: number;
  length: number;
  trace: [boolean, number[]] | null;
  level: [number, string] | null;
  light: number | null;
}

export type Bytes = Uint8Array<ArrayBuffer>;

/** A sound input. */
export interface Line {
  device: string;
  rate: number;
}

export interface NamedBytes {
  name: string;
  bytes: Bytes;
}

/** What a link or a site starts. */
export interface Game {
  files: NamedBytes[];
  model?: string;
  port?: string;
  bindings?: Bindings;
}

export interface Shareable {
  title: string;
  place: string;
  files: NamedBytes[];
}

/** What the page may ask the emulator's worker. sharing.rs says what each does. */
export interface Questions {
  shareable: () => Shareable[];
  refusal: (game: Game, isInLink: boolean) => string | undefined;
  zip: (files: NamedBytes[]) => Bytes;
  /** The files, or why there are none. */
  unzip: (zip: NamedBytes) => NamedBytes[] | string;
}

export interface Question {
  name: keyof Questions;
  given: unknown[];
}

export type ToEmulator =
  | { kind: "question"; question: Question; reply: MessagePort }
  | {
      kind: "start";
      settings: string;
      roms: Bytes;
      saves: string[];
      /** The path of the state that this tab has stored, if it has. */
      state: string | null;
      line: Line | null;
    }
  | { kind: "order"; order: Order }
  | { kind: "lineIn"; line: Line }
  | { kind: "heard"; frames: Float32Array }
  | { kind: "sound"; port: MessagePort; rate: number };

/** host.rs says what each kind is. */
export interface Written {
  kind: string;
  name: string;
  bytes: Bytes;
  header: Bytes;
}

/** Files by their paths. One of the user's is read only by the worker that needs it. */
export type Lent = [path: string, contents: Bytes | File][];

/** What a worker asks of the page's storage. */
export type StorageRequest =
  { kind: "read"; paths: string[]; reply: MessagePort } | { kind: "write"; files: Written[] };

export type FromEmulator =
  | StorageRequest
  | { kind: "picture"; rgba: Bytes }
  | { kind: "state"; state: State }
  | { kind: "motion"; motion: Motion }
  | { kind: "notices"; notices: Message[] }
  | { kind: "text"; text: string }
  | { kind: "nothingStored" }
  | { kind: "collection"; paths: string[] }
  | { kind: "lineOut"; samples: Float32Array<ArrayBuffer>; rate: number }
  | { kind: "busy" }
  | { kind: "progress"; done: number }
  | { kind: "free" }
  | { kind: "fault"; text: string };

/** Several files are takes of one tape, or its tracks. */
export type Job = { files: File[]; channel: string } & (
  | { kind: "check"; roms: Bytes }
  | { kind: "mend"; pokes: Poke[] }
  | { kind: "render"; encoding: string; rate: number }
);

export type Poke = [file: number, address: number, value: number];

/** A TAP, as the rescue decoder has read it or as it has been mended since. */
export interface Rescued {
  tap: Bytes;
  doubts: Bytes;
  files: RescuedFile[];
  trust: string;
}

export interface RescuedFile {
  name: string;
  start: number;
  body: number[];
  /** Of a BASIC program: where each line starts in the body, and what each of its bytes stands for. */
  lines: [offset: number, words: string[]][];
}

/** A doubtful byte. */
export interface Suspect {
  file: number;
  offset: number;
  /** The decoder's choice first. */
  readings: number[];
  seconds: number | null;
  wave: number[];
}

export interface Verdict {
  name: string;
  right: boolean;
  headline: string;
  html: string;
}

export type Outcome = { warnings: string[] } & (
  | {
      kind: "checked";
      verdicts: Verdict[];
      rescued: Rescued;
      suspects: Suspect[];
      headerless: number[][];
    }
  | { kind: "mended"; rescued: Rescued }
  | { kind: "rendered"; wav: Bytes; files: TapeFile[]; command: string; notes: string[] }
);

export type FromJob =
  Outcome | { kind: "progress"; done: number } | { kind: "fault"; text: string };

/** A title of the library. */
export interface Tile {
  name: string;
  title: string | null;
  /** Its files, until it has a title. */
  found: unknown;
  played: number | null;
  picture: string | null;
}

export type ToLibrarian =
  { kind: "add"; paths: string[]; roms: Bytes } | { kind: "lookAt"; titles: string[] };

export type FromLibrarian = StorageRequest | { kind: "tiles"; tiles: Tile[]; notices: Message[] };
