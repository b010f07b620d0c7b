//! The machine as its user meets it: run it, type on it, look at it.

use std::ops::ControlFlow;
use std::sync::Arc;

use oric_chips::cpu::Cpu;
use oric_signal::{Signal, Speed, TapeTime};

use crate::board::Board;
use crate::input::Layout;
use crate::{
    Audible, Breakpoint, Cycles, Deck, JoystickInterface, JoystickPort, Key, Model, Observer,
    Picture, Reel, Registers, Rom, Stick, TapeActivity, TextError, input, ula,
};

/// An Oric with its cassette deck. A clone shares the tape and the ROM, so it is cheap.
#[derive(Clone)]
pub struct Machine {
    pub(crate) cpu: Cpu,
    pub(crate) board: Board,
    rom: Rom,
    pub(crate) idle_skipping: bool,
}

/// Two machines are equal if all their state is: chips, memory, picture, keys and deck.
impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.cpu == other.cpu && self.board == other.board
    }
}

/// Power and time.
impl Machine {
    /// Switches on the model that `rom` was made for.
    pub fn new(rom: Rom) -> Self {
        let model = rom.model();
        Self::with_model(rom, model)
    }

    /// Switches on `model`, with `rom` in it.
    pub fn with_model(rom: Rom, model: Model) -> Self {
        let mut cpu = Cpu::default();
        cpu.reset();
        Self::assemble(cpu, Board::new(model), rom)
    }

    pub(crate) fn assemble(cpu: Cpu, mut board: Board, rom: Rom) -> Self {
        board.memory.install_basic(&rom);
        board.probe.loads.find_messages_in(&rom);
        board.probe.entries.map = rom.entry_map().cloned();
        board.rewire();
        Self { cpu, board, rom, idle_skipping: true }
    }

    /// Switches off and on again, perhaps as another machine. All that is plugged in stays so: the
    /// tape keeps its place, and a save under way ends and is kept. The cycle count starts again.
    pub fn restart(&mut self, rom: Rom, model: Model) {
        let old = std::mem::replace(self, Self::with_model(rom, model));
        self.idle_skipping = old.idle_skipping;
        self.change(|board| {
            board.deck = old.board.deck;
            board.deck.restart();
            board.microdisc = old.board.microdisc;
            board.microdisc.iter_mut().for_each(|microdisc| microdisc.restart());
            // A slave disk boots with the DOS that is still there.
            board.memory.overlay = old.board.memory.overlay;
            board.joysticks = old.board.joysticks;
            board.printer = old.board.printer;
            board.vsync_cable = old.board.vsync_cable;
            board.sound.set_audible(old.board.sound.audible());
        });
    }

    /// Presses the button under the case, which is wired to NMI.
    pub fn press_nmi(&mut self) {
        self.change(|board| board.nmi_pressed = true);
    }

    /// The time since power-on.
    #[inline]
    pub fn now(&self) -> Cycles {
        Cycles(self.board.cycle)
    }

    /// When the present frame ends. A frame is 19,968 cycles at 50 Hz and 16,896 at 60 Hz.
    pub fn frame_end(&self) -> Cycles {
        Cycles(self.board.ula.frame_end())
    }

    /// Runs to the end of the present frame, which leaves a whole [picture](Self::picture).
    pub fn run_frame(&mut self) {
        self.run_to(self.frame_end());
    }

    /// Runs for at least `time`, stopping between two instructions.
    pub fn run_for(&mut self, time: Cycles) {
        self.run_to(self.now() + time);
    }

    /// Runs until the instruction at `address` is next, or for `limit` at most. Returns whether it is.
    pub fn run_until_pc(&mut self, limit: Cycles, address: u16) -> bool {
        self.run_observed(self.now() + limit, &mut Breakpoint(Some(address))).is_break()
    }

    /// Runs frame by frame until `condition` holds, or for `limit` at most. Returns whether it held.
    pub fn run_until(&mut self, limit: Cycles, mut condition: impl FnMut(&Self) -> bool) -> bool {
        let end = self.now() + limit;
        while self.now() < end {
            self.run_to(self.frame_end().min(end));
            if condition(self) {
                return true;
            }
        }
        false
    }

    /// Runs until the time `end`, or until `observer` breaks.
    pub fn run_observed(&mut self, end: Cycles, observer: &mut impl Observer) -> ControlFlow<()> {
        self.run_stepwise(end.0, observer)
    }

    /// Chooses whether the turns of a waiting loop are counted rather than run. They are by
    /// default, and it changes nothing but the speed.
    pub fn set_idle_skipping(&mut self, on: bool) {
        self.idle_skipping = on;
    }

    /// Makes a change from outside the CPU, and carries it through the board's wires.
    pub(crate) fn change<T>(&mut self, change: impl FnOnce(&mut Board) -> T) -> T {
        let result = change(&mut self.board);
        self.board.rewire();
        result
    }
}

/// Reading its state.
impl Machine {
    /// The model.
    pub fn model(&self) -> Model {
        self.board.model
    }

    /// The ROM.
    pub fn rom(&self) -> &Rom {
        &self.rom
    }

    /// The CPU's registers.
    #[inline]
    pub fn registers(&self) -> Registers {
        self.cpu.registers
    }

    /// Whether the CPU has met an opcode that halts it.
    pub fn is_halted(&self) -> bool {
        self.cpu.is_halted()
    }

    /// $0000 to $BFFF. Page 3 is the RAM that the VIA hides.
    pub fn ram(&self) -> &[u8] {
        self.board.memory.ram()
    }

    /// The byte of RAM or ROM at `address`.
    #[inline]
    pub fn peek(&self, address: u16) -> u8 {
        self.board.memory.read(address)
    }

    /// The picture as the beam has left it. In mid-frame, its lower part is the previous frame's.
    pub fn picture(&self) -> &Picture {
        self.board.ula.picture()
    }

    /// The picture that memory would give if nothing changed for a frame.
    pub fn still_picture(&self) -> Picture {
        self.board.ula.still_picture(&self.board.memory)
    }

    /// The 28 rows of the text screen, each ended by a newline. Attributes, and rows that show
    /// high-resolution graphics, are spaces.
    pub fn screen_text(&self) -> String {
        ula::text::read(&self.board.ula, &self.board.memory)
    }

    /// Whether the [text screen](Self::screen_text) shows `text`.
    pub fn shows(&self, text: &str) -> bool {
        ula::text::contains(&self.board.ula, &self.board.memory, text)
    }

    /// Chooses what a [`Speaker`](crate::Speaker) hears. While that is anything, sound piles up
    /// until the speaker takes it.
    pub fn set_audible(&mut self, audible: Audible) {
        self.board.sound.set_audible(audible);
    }
}

/// The keyboard and the sockets.
impl Machine {
    /// Presses or releases a key. An Oric-1 has no FUNCT key.
    pub fn set_key(&mut self, key: Key, down: bool) {
        if key != Key::Funct || self.model() == Model::Atmos {
            self.change(|board| board.keyboard.set_key(key, down));
        }
    }

    /// Releases every key that [`Self::set_key`] has pressed.
    pub fn release_keys(&mut self) {
        self.change(|board| board.keyboard.release_keys());
    }

    /// Types `text` on the key matrix, after any that is waiting, as fast as the machine takes it.
    ///
    /// A line ending is RETURN, and other control characters are typed with CTRL. Small letters
    /// become capitals under the caps lock, except in quotes and after REM or DATA.
    ///
    /// # Errors
    /// If the keyboard lacks one of the characters. Nothing is typed then.
    pub fn type_text(&mut self, text: &str) -> Result<(), TextError> {
        self.board.keyboard.typist.add(input::keystrokes(text, Layout::of(&self.rom))?);
        Ok(())
    }

    /// Types the command that loads the next file on a tape recorded at `speed`.
    pub fn type_cload(&mut self, speed: Speed) {
        self.type_text(&format!("{}\n", speed.cload())).expect("the keyboard has these keys");
    }

    /// How many characters are still to be typed, counting one whose key is down.
    pub fn keys_to_type(&self) -> usize {
        self.board.keyboard.typist.remaining()
    }

    /// Whether typing has stopped because the program has not read the last key.
    pub fn typing_is_held_up(&self) -> bool {
        self.board.keyboard.typist.is_held_up()
    }

    /// How many typed keys were still unread when the typist gave up waiting and pressed the next.
    /// Unless the program watches the keyboard in some way of its own, they are lost.
    pub fn keys_overtyped(&self) -> usize {
        self.board.keyboard.typist.overtyped()
    }

    /// Drops the text that is still to be typed.
    pub fn cancel_typing(&mut self) {
        self.change(|board| board.keyboard.typist.cancel());
    }

    /// Whether the machine sits in a waiting loop with the keyboard being scanned, as at a prompt.
    pub fn awaits_key(&self) -> bool {
        self.board.keyboard.awaits_key()
    }

    /// Plugs in a joystick interface, or with `None` removes it.
    pub fn set_joystick_interface(&mut self, interface: Option<JoystickInterface>) {
        self.change(|board| board.joysticks.interface = interface);
    }

    /// The joystick interface that is plugged in.
    pub fn joystick_interface(&self) -> Option<JoystickInterface> {
        self.board.joysticks.interface
    }

    /// Moves one of the interface's two sticks.
    pub fn set_stick(&mut self, port: JoystickPort, stick: Stick) {
        self.change(|board| board.joysticks.set_stick(port, stick));
    }

    /// Fits or removes the cable from the sync pin to tape in, by which some programs follow the beam.
    pub fn set_vsync_cable(&mut self, fitted: bool) {
        self.change(|board| board.vsync_cable = fitted);
    }

    /// Whether the [vsync cable](Self::set_vsync_cable) is fitted.
    pub fn vsync_cable(&self) -> bool {
        self.board.vsync_cable
    }

    /// Plugs in or removes a printer. It shares its port with the joystick interfaces.
    pub fn set_printer(&mut self, connected: bool) {
        self.change(|board| board.printer.connected = connected);
    }

    /// Whether a printer is plugged in.
    pub fn has_printer(&self) -> bool {
        self.board.printer.connected
    }

    /// Takes the bytes that have been printed.
    pub fn take_printed(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.board.printer.printed)
    }
}

/// The deck.
impl Machine {
    /// The cassette deck.
    #[inline]
    pub fn deck(&self) -> &Deck {
        &self.board.deck
    }

    /// What the machine is doing with the deck.
    pub fn tape_activity(&self) -> TapeActivity {
        self.board.tape_activity()
    }

    /// Puts a tape in at its start and presses play. It moves only while the machine runs the motor.
    pub fn insert_tape(&mut self, label: impl Into<String>, signal: impl Into<Arc<Signal>>) {
        self.insert_set(vec![Reel::of_signal(label, signal)]);
    }

    /// Puts in the first tape of `set`, and presses play. The deck keeps the others, in snapshots
    /// too. An empty set leaves the deck empty.
    pub fn insert_set(&mut self, set: Vec<Reel>) {
        self.operate_deck(|deck| deck.change_set(set, 0));
    }

    /// Changes the deck's tapes for `set`, with the one at `place` in, and moves nothing else: not
    /// the position, nor the play button. With it, tapes can be stored apart from a snapshot.
    pub fn swap_reels(&mut self, set: Vec<Reel>, place: usize) {
        self.change(|board| board.deck.swap_reels(set, place));
    }

    /// Adds to the end of the tape that is in, as a live source does. No edge is lost so long as
    /// the machine is never run past that end. The tape is copied if anything else holds it.
    pub fn extend_tape(&mut self, more: &Signal) {
        self.change(|board| board.deck.extend(more));
    }

    /// Changes to the start of another tape of [the set](Deck::set), counted from 0.
    pub fn choose_from_set(&mut self, place: usize) {
        self.operate_deck(|deck| deck.choose_from_set(place));
    }

    /// Presses play or stop. Saves are kept either way.
    pub fn set_playing(&mut self, playing: bool) {
        self.operate_deck(|deck| deck.set_playing(playing));
    }

    /// Winds the tape to `position`, at once.
    pub fn wind_to(&mut self, position: TapeTime) {
        self.operate_deck(|deck| deck.wind_to(position));
    }

    /// Takes what the machine has saved: one signal for each run of the motor that carried data.
    pub fn take_saves(&mut self) -> Vec<Signal> {
        self.board.deck.take_saves()
    }

    fn operate_deck(&mut self, press: impl FnOnce(&mut Deck)) {
        self.change(|board| press(&mut board.deck));
        self.board.probe.loads.note_fresh_tape();
    }
}
