//! The compatibility set, on the free ROM and on BASIC 1.1b.

use std::ops::{ControlFlow, Range};

use oric_machine::{Cycles, Key, Machine, Observer, Rom, TapeActivity};
use oric_tape::Signal;

use crate::common::{User, original_rom, signal_of, titles};
use crate::driver::{REFUSAL, start, window};

/// The bitmap and the text screen, with the character sets that lie between them in text mode.
const SCREEN: Range<usize> = 0xA000..0xBFE0;
const CHARSETS: Range<usize> = 0xB400..0xBB80;
/// Where the font is in either ROM's image.
const FONT: Range<usize> = 0x3C78..0x3F78;
/// How long a title runs after its last load before its screen is taken.
const RUNNING_TIME: Cycles = Cycles::from_secs(20);
/// How much sooner or later the free ROM may show that screen. Its routines take other times.
const LEEWAY: Cycles = Cycles::from_secs(5);
/// On BASIC 1.1b these show a blank screen or an error, so a match would prove little.
const NOTHING_TO_SEE: [&str; 3] = ["LOADER2", "RIPPED", "projectiles"];

/// A machine whose title has loaded, and its memory from before.
struct Loaded {
    oric: Machine,
    memory_at_prompt: Vec<u8>,
}

/// Loads from a clear screen, types RUN if the title needs it, and stops where the tape last moved.
fn load(rom: Rom, signal: &Signal) -> Loaded {
    let mut oric = Machine::new(rom);
    let memory_at_prompt = oric.enter("CLS\n").ram().to_vec();
    oric.load(signal.clone());
    if !oric_tape::scan(signal)[0].file.autoruns() {
        start(&mut oric, "RUN\n");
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
    fn new(original: &Loaded, free: &Loaded) -> Self {
        let wanted_at = |address: usize| {
            let byte = original.oric.ram()[address];
            let is_font = CHARSETS.contains(&address) && byte == original.memory_at_prompt[address];
            [byte, if is_font { free.memory_at_prompt[address] } else { byte }]
        };
        let wanted: Vec<_> = SCREEN.map(wanted_at).collect();
        let screen = &free.oric.ram()[SCREEN];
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

/// Runs `free` from the end of its load. `original` has had its running time.
fn reaches_screen(free: &mut Loaded, original: &Loaded) -> bool {
    free.oric.run_for(Cycles(RUNNING_TIME.0 - LEEWAY.0));
    let mut watch = ScreenWatch::new(original, free);
    free.oric.run_observed(free.oric.now() + LEEWAY + LEEWAY, &mut watch).is_break()
}

/// The cause that a refusal on the screen gives, without its line number.
fn refusal(oric: &Machine) -> Option<String> {
    let rows = window(oric);
    let [cause, _] = rows.array_windows().find(|[_, row]| row == REFUSAL)?;
    Some(cause.trim_start_matches('?').split(" IN ").next()?.to_owned())
}

/// Presses the keys that start most games.
fn refusal_in_play(oric: &mut Machine) -> Option<String> {
    use Key::{Down, Left, N, Num1, P, Return, Right, S, Space, Up, Y};
    let keys = [Space, Return, Num1, N, Space, S, P, Num1, Return, Y, Left, Right, Up, Down, Space];
    keys.into_iter().find_map(|key| {
        oric.set_key(key, true);
        oric.run_for(Cycles::from_secs_f64(0.2));
        oric.release_keys();
        oric.run_for(Cycles::from_secs(2));
        refusal(oric)
    })
}

/// Tells whether a title differs only because it draws with the ROM's font.
fn free_rom_with_font_of(original: &Rom) -> Rom {
    let mut image = Rom::free().bytes().to_vec();
    image[FONT].copy_from_slice(&original.bytes()[FONT]);
    Rom::from_bytes(&image).unwrap()
}

fn verdict(signal: &Signal) -> String {
    let rom = original_rom("basic11b");
    let mut original = load(rom.clone(), signal);
    original.oric.run_for(RUNNING_TIME);
    let mut free = load(Rom::free(), signal);
    let is_same = reaches_screen(&mut free, &original);
    if let Some(cause) = refusal(&free.oric) {
        return format!("stops: {cause}");
    }
    let screen = if is_same {
        "same"
    } else if reaches_screen(&mut load(free_rom_with_font_of(&rom), signal), &original) {
        "other font"
    } else {
        "differs"
    };
    match refusal_in_play(&mut free.oric) {
        Some(cause) => format!("{screen}, later stops: {cause}"),
        None => screen.to_owned(),
    }
}

/// Prints the verdicts that the manual lists.
#[test]
#[ignore = "needs the original ROM and the titles"]
fn at_least_22_titles_reach_the_screen_of_basic_1_1() {
    let (mut same, mut stopped) = (0, Vec::new());
    for path in titles() {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let verdict = verdict(&signal_of(&path));
        println!("{name:<18} {verdict}");
        same += usize::from(verdict.starts_with("same") && !NOTHING_TO_SEE.contains(&name));
        stopped.extend(verdict.starts_with("stops").then(|| name.to_owned()));
    }
    assert!(same >= 22, "only {same}");
    assert_eq!(stopped, ["RushHour", "hunch-o", "quack", "soir", "zorgons"]);
}
