//! Choosing the BASIC for a tape, from what its code calls and from a quick trial on each.

mod evidence;

use oric_machine::{Failure, Reel, Rom, RomFamily};
use oric_tape::TapFile;

use crate::{
    Autostart, Command, Emulator, Ending, Notice, Policy, RomShelf, Setup, Unattended, Until,
};
use evidence::Need;

impl RomShelf {
    /// The ROM on which `set`, which the user knows as `name`, is likeliest to run; and notices of
    /// why, and of any BASIC that it may need and that is not installed. It takes as long as one
    /// load, or two.
    pub fn choose_for(&self, name: &str, set: &[Reel]) -> (Rom, Vec<Notice>) {
        let choice = |rom: &Rom, because: &str, lack: Option<String>| {
            let reason = Notice::news(format!("{name}: {} was chosen: {because}.", rom.name()));
            let lack = lack.map(|lack| Notice::problem(format!("{name}: {lack}.")));
            (rom.clone(), [reason].into_iter().chain(lack).collect())
        };
        let best_installed =
            |rom, lack| choice(rom, "it is the best that is installed", Some(lack));
        let (first, because) = match evidence::need(&files_of(set)) {
            None => (self.best(), "nothing goes wrong with the tape on it".into()),
            Some(need) if let Some(rom) = self.running(need.family) => (rom, need.reason),
            Some(need) => {
                let lack = format!("{}, and it is not installed", need.in_words());
                return best_installed(self.best(), lack);
            }
        };
        let Some(failure) = trial(first, set) else { return choice(first, &because, None) };
        let on_first = format!("on {}, {failure}", first.name());
        let needs_1_1 =
            basic_of(first) == RomFamily::Oric1 || matches!(failure, Failure::Refused { .. });
        let other = if needs_1_1 { RomFamily::Atmos } else { RomFamily::Oric1 };
        match self.running(other).filter(|&second| second != first) {
            Some(second) if trial(second, set).is_none() => choice(second, &on_first, None),
            Some(_) => choice(first, &format!("the tape fails on both BASICs; {on_first}"), None),
            None => {
                let other = name_of(other);
                best_installed(
                    first,
                    format!("the tape may need {other}, which is not installed: {on_first}"),
                )
            }
        }
    }

    /// The ROM that `set` seems to be written for, or else the best, with no trial.
    pub(crate) fn likeliest_for(&self, set: &[Reel]) -> &Rom {
        let needed = evidence::need(&files_of(set)).and_then(|need| self.running(need.family));
        needed.unwrap_or(self.best())
    }

    /// A notice of the BASIC that `files` were written for, if that can be told and is not `rom`'s.
    pub(crate) fn mismatch(&self, name: &str, files: &[TapFile], rom: &Rom) -> Option<Notice> {
        let is_wrong =
            |need: &Need| need.family != basic_of(rom) && rom.family() != RomFamily::Other;
        let need = evidence::need(files).filter(is_wrong)?;
        let notice = Notice::problem(format!("{name}: it seems that {}.", need.in_words()));
        Some(match self.running(need.family) {
            Some(other) => notice.offering("Try it on that", Command::TryOn(other.clone())),
            None => notice,
        })
    }

    /// Whether there is a choice to make.
    pub fn has_both_basics(&self) -> bool {
        self.running(RomFamily::Oric1).is_some() && self.running(RomFamily::Atmos).is_some()
    }

    fn running(&self, basic: RomFamily) -> Option<&Rom> {
        self.iter().find(|rom| basic_of(rom) == basic)
    }
}

/// The files of all the tapes in `set`.
pub(crate) fn files_of(set: &[Reel]) -> Vec<TapFile> {
    set.iter().flat_map(files_on).collect()
}

pub(crate) fn files_on(reel: &Reel) -> Vec<TapFile> {
    match reel.tap() {
        Some(tap) => tap.files().to_vec(),
        None => oric_tape::listed_files(&reel.signal()).into_iter().map(|it| it.file).collect(),
    }
}

impl Need {
    fn in_words(&self) -> String {
        format!("the tape needs {}, since {}", name_of(self.family), self.reason)
    }
}

/// The free ROM stands in for BASIC 1.1.
fn basic_of(rom: &Rom) -> RomFamily {
    if rom.family() == RomFamily::Free { RomFamily::Atmos } else { rom.family() }
}

fn name_of(basic: RomFamily) -> &'static str {
    if basic == RomFamily::Oric1 { "BASIC 1.0" } else { "BASIC 1.1" }
}

/// Starts the tape as the window would, and gives the first failure once it has come to rest.
fn trial(rom: &Rom, set: &[Reel]) -> Option<Failure> {
    let setup = Setup { rom: Some(rom.clone()), ..Setup::default() };
    let mut emulator =
        Emulator::new(setup, Policy { autostart: Autostart::Run, is_watched: false });
    emulator.load(set.to_vec());
    match Unattended::new(emulator.machine(), Until::default()).run(&mut emulator) {
        Ending::Failed(failures) => failures.into_iter().next(),
        _ => None,
    }
}
