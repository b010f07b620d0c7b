//! The types that a version 2 snapshot is written from. Their field and variant names are the file
//! format, so the running types can change while these stay as they are.
//!
//! A field may be added with a default; any other change needs a new version and a migration. The
//! chips, `Disk`, `Signal`, `Speed` and `TapeTime` bring their stored forms from their own crates.

use std::sync::Arc;

use oric_chips::{ay::Ay, cpu::Cpu, fdc::Fdc, via::Via};
use oric_disk::{Disk, DiskHash};
use oric_signal::{Signal, Speed, TapeTime};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Serialize, Deserialize)]
pub(crate) struct Machine {
    /// The image of a free ROM. Any other ROM is not ours to copy.
    pub(crate) free_rom: Option<ByteBuf>,
    /// Where that image may be entered.
    #[serde(default)]
    pub(crate) entry_map: Option<ByteBuf>,
    pub(crate) cpu: Cpu,
    pub(crate) board: Board,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Board {
    pub(crate) cycle: u64,
    pub(crate) model: Model,
    /// The RAM below $C000, and then any overlay RAM.
    pub(crate) memory: ByteBuf,
    pub(crate) via: Via,
    pub(crate) ula: Ula,
    pub(crate) sound: SoundChip,
    pub(crate) keyboard: Keyboard,
    pub(crate) joysticks: Joysticks,
    pub(crate) printer: Printer,
    pub(crate) deck: Deck,
    pub(crate) vsync_cable: bool,
    pub(crate) nmi_pressed: bool,
    #[serde(default)]
    pub(crate) probe: Probe,
    #[serde(default)]
    pub(crate) microdisc: Option<Microdisc>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Microdisc {
    pub(crate) eprom_hash: [u8; 20],
    /// The image of a free EPROM. Any other is not ours to copy.
    pub(crate) free_eprom: Option<ByteBuf>,
    pub(crate) control: u8,
    pub(crate) fdc: Fdc,
    pub(crate) drives: Drives,
    pub(crate) last_work: u64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Drives {
    pub(crate) disks: Vec<Disk>,
    pub(crate) contents: [Option<usize>; 4],
    pub(crate) cylinders: [u8; 4],
    pub(crate) selected: u8,
    pub(crate) side: u8,
    pub(crate) changed: Vec<(usize, DiskHash)>,
    pub(crate) last_write: u64,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Model {
    Atmos,
    Oric1,
    Oric1With16K,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Ula {
    pub(crate) frame_start: u64,
    pub(crate) frame_is_50_hz: bool,
    pub(crate) frame_number: u8,
    pub(crate) coming: Event,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) pen: Attributes,
    pub(crate) lines: Vec<Line>,
    pub(crate) picture: Picture,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Event {
    VsyncStart,
    VsyncEnd,
    NewFrame,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Attributes {
    pub(crate) mode: Mode,
    pub(crate) ink: u8,
    pub(crate) paper: u8,
    pub(crate) style: u8,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Mode {
    pub(crate) hires: bool,
    pub(crate) is_50_hz: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Line {
    pub(crate) mode_before: Mode,
    pub(crate) mode_after: Mode,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Picture {
    pub(crate) cells: Vec<u16>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SoundChip {
    pub(crate) ay: Ay,
    pub(crate) now: u64,
    pub(crate) bus: (bool, bool, u8),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Keyboard {
    pub(crate) held: u64,
    pub(crate) typist: Typist,
    pub(crate) selection: (u8, u8),
    pub(crate) scanned: u8,
    pub(crate) motor_started: u8,
    pub(crate) waiting: bool,
    pub(crate) was_waiting: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Typist {
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) phase: Phase,
    pub(crate) frames: u16,
    pub(crate) keys: u64,
    pub(crate) caps_lock: Option<bool>,
    pub(crate) has_lifted_caps_lock: bool,
    #[serde(default)]
    pub(crate) latch: KeyLatch,
    #[serde(default)]
    pub(crate) unread_frames: u16,
    #[serde(default)]
    pub(crate) overtyped: u32,
    pub(crate) retry: Option<Stroke>,
    #[serde(default)]
    pub(crate) was_held_up: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Stroke {
    pub(crate) keys: u64,
    pub(crate) case: Case,
    #[serde(default)]
    pub(crate) code: u8,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Case {
    Either,
    Small,
    AsFound,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Phase {
    WarmingUp,
    Shifting,
    Down,
    Up,
    Ready,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct KeyLatch {
    pub(crate) place: Option<u8>,
    pub(crate) code: Option<u8>,
    pub(crate) suspects: [u64; 4],
    #[serde(default)]
    pub(crate) columns: u8,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Joysticks {
    pub(crate) interface: Option<JoystickInterface>,
    pub(crate) left: Stick,
    pub(crate) right: Stick,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum JoystickInterface {
    Ijk,
    Altai,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Stick {
    pub(crate) up: bool,
    pub(crate) down: bool,
    pub(crate) left: bool,
    pub(crate) right: bool,
    pub(crate) fire: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Printer {
    pub(crate) connected: bool,
    pub(crate) printed: Vec<u8>,
    pub(crate) strobe_is_low: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Deck {
    pub(crate) now: u64,
    pub(crate) label: String,
    pub(crate) tape: Option<Arc<Signal>>,
    pub(crate) playing: bool,
    pub(crate) position: u64,
    pub(crate) take: Option<Recorder>,
    pub(crate) saves: Vec<Signal>,
    pub(crate) ignored_edges: u32,
    pub(crate) tap: Option<TapSource>,
    #[serde(default)]
    pub(crate) waiting: Replay,
    #[serde(default)]
    pub(crate) others: Vec<Reel>,
    #[serde(default)]
    pub(crate) place_in_set: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Recorder {
    pub(crate) tape_position: u64,
    pub(crate) runs: Vec<(u32, u32)>,
    pub(crate) high: bool,
    pub(crate) last_edge: u64,
    pub(crate) last_change: u64,
    pub(crate) unexplained_changes: u32,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct TapSource {
    pub(crate) bytes: ByteBuf,
    pub(crate) speeds: Vec<Speed>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Replay {
    pub(crate) mark: u64,
    pub(crate) latest_edge: u64,
    pub(crate) unheard: u32,
    pub(crate) heard: u8,
    pub(crate) wasted: u32,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Reel {
    pub(crate) label: String,
    pub(crate) signal: Arc<Signal>,
    pub(crate) tap: Option<TapSource>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Probe {
    pub(crate) listener: Listener,
    pub(crate) loads: LoadObserver,
    #[serde(default)]
    pub(crate) entries: EntryWatch,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct EntryWatch {
    pub(crate) interrupted: Vec<u16>,
    pub(crate) wild_entry: Option<WildEntry>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WildEntry {
    pub(crate) address: u16,
    pub(crate) caller: u16,
    pub(crate) opcode: u8,
    pub(crate) line: Option<u16>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Listener {
    pub(crate) has_looked: bool,
    pub(crate) looked_lately: u8,
    pub(crate) has_shifted: bool,
    pub(crate) waves_in_bit: u8,
    pub(crate) bits: (Speed, u8),
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct LoadObserver {
    pub(crate) loads: Vec<Load>,
    pub(crate) motor_is_on: bool,
    pub(crate) starved_for: u64,
    pub(crate) recent: Vec<TimerReading>,
    pub(crate) last_wave: Option<u64>,
    pub(crate) waves_since_byte: u32,
    pub(crate) stores_since_wave: u32,
    pub(crate) header: PartialHeader,
    pub(crate) speed: Speed,
    pub(crate) parity_is_inverted: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Load {
    pub(crate) started: u64,
    pub(crate) from: TapeTime,
    pub(crate) ended: Option<u64>,
    pub(crate) header: Option<[u8; 9]>,
    pub(crate) address: u16,
    pub(crate) bytes_stored: usize,
    pub(crate) bad_bytes: usize,
    pub(crate) first_bad_address: u16,
    pub(crate) complaint: Option<Message>,
    pub(crate) listened: u64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct TimerReading {
    pub(crate) cycle: u32,
    pub(crate) timer: u16,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct PartialHeader {
    pub(crate) bytes: Vec<u8>,
    pub(crate) last_address: u16,
    pub(crate) bad_bytes: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Message {
    ErrorsFound,
    LoadAborted,
    Refusal,
    BasicError,
}
