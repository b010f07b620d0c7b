//! Whether a title comes to the same screen on two machines.

use std::ops::{ControlFlow, Range};

use oric_machine::{Cycles, Machine, Observer, Reel, Rom, TapeActivity};

use super::User;

/// The bitmap and the text screen, with the character sets that lie between them in text mode.
const SCREEN: Range<usize> = 0xA000..0xBFE0;
const CHARSETS: Range<usize> = 0xB400..0xBB80;
/// How long a title runs after its last load before its screen is taken.
pub const RUNNING_TIME: Cycles = Cycles::from_secs(20);
/// How much sooner or later another machine may show that screen.
const LEEWAY: Cycles = Cycles::from_secs(5);

/// A machine whose title has loaded, and its memory from before.
pub struct Loaded {
    pub oric: Machine,
    memory_at_prompt: Vec<u8>,
}

/// Loads from a clear screen, types RUN if the title needs it, and stops where the tape last moved.
pub fn load(rom: Rom, reel: &Reel) -> Loaded {
    load_and_run(rom, reel, !oric_tape::scan(&reel.signal())[0].file.autoruns())
}

pub fn load_and_run(rom: Rom, reel: &Reel, needs_run: bool) -> Loaded {
    let mut oric = Machine::new(rom);
    let memory_at_prompt = oric.enter("CLS\n").ram().to_vec();
    oric.load_reel(reel.clone());
    if needs_run {
        oric.type_text("RUN\n").unwrap();
        oric.run_until(RUNNING_TIME, |oric| oric.keys_to_type() == 0);
    }
    let is_loading = |oric: &Machine| oric.tape_activity() == TapeActivity::Loading;
    loop {
        let mut later = oric.clone();
        if !later.run_until(RUNNING_TIME, is_loading) {
            return Loaded { oric, memory_at_prompt };
        }
        later.run_until(Cycles::from_secs(1000), |oric| !is_loading(oric));
        oric = later;
    }
}

/// Breaks at the instant when the screen is the wanted one, however briefly.
struct ScreenWatch {
    /// Two right values for each byte, which differ only where each ROM has left its own font.
    wanted: Vec<[u8; 2]>,
    differs: Vec<bool>,
    differences: usize,
}

impl ScreenWatch {
    fn new(original: &Loaded, other: &Loaded) -> Self {
        let wanted_at = |address: usize| {
            let byte = original.oric.ram()[address];
            let is_font = CHARSETS.contains(&address) && byte == original.memory_at_prompt[address];
            [byte, if is_font { other.memory_at_prompt[address] } else { byte }]
        };
        let wanted: Vec<_> = SCREEN.map(wanted_at).collect();
        let screen = &other.oric.ram()[SCREEN];
        let differs: Vec<_> =
            wanted.iter().zip(screen).map(|(w, byte)| !w.contains(byte)).collect();
        let differences = differs.iter().filter(|&&differs| differs).count();
        Self { wanted, differs, differences }
    }
}

impl Observer for ScreenWatch {
    fn before_instruction(&mut self, _: &Machine) -> ControlFlow<()> {
        if self.differences == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn write(&mut self, _: Cycles, address: u16, value: u8) {
        let offset = usize::from(address).wrapping_sub(SCREEN.start);
        if let Some(differs) = self.differs.get_mut(offset) {
            self.differences -= usize::from(*differs);
            *differs = !self.wanted[offset].contains(&value);
            self.differences += usize::from(*differs);
        }
    }
}

/// Runs `other` from the end of its load. `original` has had its running time.
pub fn reaches_screen(other: &mut Loaded, original: &Loaded) -> bool {
    other.oric.run_for(Cycles(RUNNING_TIME.0 - LEEWAY.0));
    let mut watch = ScreenWatch::new(original, other);
    other.oric.run_observed(other.oric.now() + LEEWAY + LEEWAY, &mut watch).is_break()
}
