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
    /// why. It takes as long as one load, or two.
    pub fn choose_for(&self, name: &str, set: &[Reel]) -> (Rom, Vec<Notice>) {
        let choice = |rom: &Rom, because: &str| (rom.clone(), vec![chosen(name, rom, because)]);
        let (first, because) = match evidence::need(&files_of(set)) {
            None => (self.best(), "nothing goes wrong with the tape on it".into()),
            Some(need) => (self.running(need.family), need.reason),
        };
        let Some(failure) = trial(first, set) else { return choice(first, &because) };
        let (on_first, second) =
            (format!("on {}, {failure}", first.name()), self.other_than(first));
        match trial(second, set) {
            None => choice(second, &on_first),
            Some(_) => choice(first, &format!("the tape fails on both BASICs; {on_first}")),
        }
    }

    /// The same from the tape's own bytes alone, with no trial, and with a notice only if that is
    /// not the best ROM.
    pub(crate) fn likeliest_for(&self, name: &str, set: &[Reel]) -> (Rom, Vec<Notice>) {
        let need = evidence::need(&files_of(set));
        let rom = need.as_ref().map_or(self.best(), |need| self.running(need.family));
        let reason = need.filter(|_| rom != self.best()).map(|it| chosen(name, rom, &it.reason));
        (rom.clone(), reason.into_iter().collect())
    }

    /// A notice of the BASIC that `files` were written for, if that can be told and is not `rom`'s.
    pub(crate) fn mismatch(&self, name: &str, files: &[TapFile], rom: &Rom) -> Option<Notice> {
        let is_wrong = |need: &Need| need.family != rom.basic() && rom.basic() != RomFamily::Other;
        let need = evidence::need(files).filter(is_wrong)?;
        let notice = Notice::problem(format!("{name}: it seems that {}.", need.in_words()));
        Some(notice.offering("Try it on that", Command::TryOn(self.running(need.family).clone())))
    }

    /// Whether an original of each BASIC is installed.
    pub(crate) fn has_both_originals(&self) -> bool {
        [RomFamily::Oric1, RomFamily::Atmos].into_iter().all(|it| self.of_family(it).is_some())
    }
}

pub(crate) fn chosen(name: &str, rom: &Rom, because: &str) -> Notice {
    Notice::news(format!("{name}: {} was chosen: {because}.", rom.name()))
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

fn name_of(basic: RomFamily) -> &'static str {
    if basic == RomFamily::Oric1 { "BASIC 1.0" } else { "BASIC 1.1" }
}

/// Starts the tape as the window would, and gives the first failure once it has come to rest.
fn trial(rom: &Rom, set: &[Reel]) -> Option<Failure> {
    let setup = Setup { rom: Some(rom.clone()), ..Setup::default() };
    let mut emulator =
        Emulator::new(setup, Policy { autostart: Autostart::Run, is_watched: false });
    emulator.load(set.to_vec().into());
    match Unattended::new(emulator.machine(), Until::default()).run(&mut emulator) {
        Ending::Failed(failures) => failures.into_iter().next(),
        _ => None,
    }
}
