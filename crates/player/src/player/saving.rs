//! Keeping all that the machine saves, whatever the user does next.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use oric_machine::{Reel, Set};
use oric_tape::{Signal, SignalBuilder, Speed, Tap, TapeTime};

use super::Player;
use crate::folder::{Folder, Kept, file_name};
use crate::inlay::{BLANK_LABEL, Origin, SAVES_LABEL};
use crate::library::{Library, Paths, new_stamp};
use crate::{Notice, Offer, Save, Saved, TitleId, save};

/// No older save is added to the tape of saves once it is this long.
const LONGEST_TAPE: TapeTime = TapeTime::from_micros(3_600_000_000);
/// So many of the saves in the folder of saves follow a title's own on that tape.
const MOST_FROM_FOLDER: usize = 32;
/// Far more than one save can hold.
const TAP_LIMIT: u64 = 256 << 10;

#[derive(Default)]
pub(super) struct Saver {
    unwritten: VecDeque<Saved>,
    /// Why the first of them could not be written.
    obstacle: String,
    pub(super) file_names: Arc<[String]>,
    earlier: EarlierSaves,
    /// The stamp of the latest save, while more may belong to it. A game may save in several parts,
    /// so those that come with no key pressed between them count as one.
    latest: Option<String>,
    /// Whether the loader that is listening has been given the saves.
    has_offered: bool,
}

/// What goes on the tape of saves. It is kept packed, since most runs never load a save.
#[derive(Default)]
pub(super) struct EarlierSaves {
    /// The title's own, the oldest first, each in its parts.
    own: Vec<Vec<Vec<u8>>>,
    /// Those of the folder of saves, whichever title made them, the newest first.
    in_folder: Vec<Tap>,
}

impl EarlierSaves {
    pub(super) fn taps_in(folder: &Folder) -> Vec<PathBuf> {
        folder.saved_taps().take(MOST_FROM_FOLDER).collect()
    }

    pub(super) fn read(library: &Library, title: TitleId, taps: &[PathBuf]) -> Self {
        let stamp = |path| file_name(path).rsplit_once('-').map(|(stamp, _)| stamp.to_owned());
        let paths = library.list(&library.paths().saves(title));
        let read =
            |parts: &[PathBuf]| parts.iter().filter_map(|it| library.read(it).ok()).collect();
        let tap = |path: &PathBuf| library.host.open(path).ok()?.read(TAP_LIMIT, "a save").ok();
        Self {
            own: paths.chunk_by(|a, b| stamp(a.clone()) == stamp(b.clone())).map(read).collect(),
            in_folder: taps.iter().filter_map(tap).map(|bytes| Tap::parse(&bytes)).collect(),
        }
    }

    /// The newest comes first, so that `CLOAD` finds the latest save of any name.
    fn tape(&self) -> Signal {
        let (mut tape, mut taken) = (None, Vec::new());
        let mut add = |signal: &Signal| {
            let tape = tape.get_or_insert_with(|| SignalBuilder::new(signal.starts_high()));
            save::append(tape, signal);
            tape.now() < LONGEST_TAPE
        };
        let own = self.own.iter().rev().flatten().flat_map(|packed| Set::unpack(packed));
        let has_room = own.flat_map(|set| set.reels).map(|reel| reel.signal()).all(|signal| {
            taken.extend(oric_tape::scan(&signal).into_iter().map(|it| it.file.body().to_vec()));
            add(&signal)
        });
        let is_new = |tap: &&Tap| tap.files().iter().any(|it| !taken.contains(&it.body().into()));
        let mut others = self.in_folder.iter().filter(is_new);
        _ = has_room && others.all(|tap| add(&tap.encode(Speed::Fast)));
        tape.map(SignalBuilder::finish).unwrap_or_default()
    }
}

impl Saver {
    pub(super) fn has_saves(&self) -> bool {
        !self.earlier.own.is_empty() || !self.earlier.in_folder.is_empty()
    }

    pub(super) fn change_title(&mut self, saves: EarlierSaves) {
        (self.earlier, self.latest) = (saves, None);
    }

    /// Why a save is not written yet, if one is not.
    pub(super) fn obstacle(&self) -> Option<&str> {
        self.unwritten.front().map(|_| self.obstacle.as_str())
    }

    /// Writes the saves that are waiting, up to the first that fails, and gives a notice of each.
    pub(super) fn write(&mut self, folder: &Folder) -> Vec<Notice> {
        let mut notices = Vec::new();
        while let Some(Saved { signal, title, is_replay }) = self.unwritten.front() {
            let save = Save::new(signal);
            match folder.keep(&save, title, *is_replay) {
                Ok(kept) => {
                    let loss = save.loss_in_tap();
                    self.unwritten.pop_front();
                    notices.push(self.note_written(&kept, loss, folder));
                }
                Err(cause) => {
                    log::warn!("a save is not written yet: {cause}");
                    self.obstacle = cause.to_string();
                    break;
                }
            }
        }
        notices
    }

    fn note_written(&mut self, kept: &Kept, loss: Option<String>, folder: &Folder) -> Notice {
        let and_tap = if kept.has_tap { " and .tap" } else { "" };
        log::info!("Saved {}{and_tap}", kept.wav.display());
        let name = format!("{}{and_tap}", file_name(&kept.wav));
        let earlier = self.file_names.iter().filter(|earlier| **earlier != name);
        self.file_names = earlier.cloned().chain([name.clone()]).collect();
        let text = format!("Saved {name} in {}", folder.describe());
        let notice = match loss {
            Some(loss) => Notice::problem(format!("{text}. Keep the WAV: {loss}.")),
            None => Notice::news(text),
        };
        notice.offering("Show the folder", Offer::ShowFolder)
    }
}

impl Player {
    /// Keeps a save with the title, and writes it into the folder of saves.
    pub(super) fn keep_save(&mut self, saved: Saved) {
        let packed = Set::from(vec![Reel::of_signal("", saved.signal.clone())]).pack();
        let Saver { earlier: EarlierSaves { own, .. }, latest, .. } = &mut self.saver;
        if !(saved.is_replay && own.iter().flatten().any(|earlier| *earlier == packed)) {
            let stamp = latest.get_or_insert_with(|| {
                own.push(Vec::new());
                new_stamp(&*self.host)
            });
            let parts = own.last_mut().expect("there is one for the latest stamp");
            let name = format!("{stamp}-{:04}", parts.len());
            parts.push(packed.clone());
            let path = Paths::of(&*self.host).saves(self.title.id()).join(name);
            self.keep(Vec::new(), move |library| library.put(path, packed));
        }
        self.saver.unwritten.push_back(saved);
        self.write_saves();
        if self.emulator.inlay().is_none() || self.emulator.holds(Origin::Saves) {
            self.insert_saves();
        } else {
            self.emulator.drop_saves();
        }
    }

    pub(super) fn write_saves(&mut self) {
        self.notices.extend(self.saver.write(&self.folder()));
    }

    pub(super) fn insert_blank(&mut self) {
        self.saver.change_title(EarlierSaves::default());
        self.insert_saves();
    }

    pub(super) fn insert_saves(&mut self) {
        let label = if self.saver.has_saves() { SAVES_LABEL } else { BLANK_LABEL };
        self.emulator.insert_saves(Reel::of_signal(label, self.saver.earlier.tape()));
    }

    /// Gives the saves to a loader that has found nothing on the program's own tapes. A game that
    /// has saved nothing yet must not get another game's save for its `CLOAD""`.
    pub(super) fn offer_saves_to_loader(&mut self) {
        let (saver, emulator) = (&mut self.saver, &self.emulator);
        saver.has_offered &= emulator.machine().deck().motor_is_on();
        let has_own = self.title.id() == TitleId::BASIC || !saver.earlier.own.is_empty();
        let is_wanted = !saver.has_offered && emulator.wants_another_tape();
        let is_free = !emulator.is_autostarting() && !emulator.holds(Origin::Line);
        if is_wanted && is_free && has_own && saver.has_saves() {
            saver.has_offered = true;
            self.insert_saves();
            self.tell(Notice::news("Your saves go in, the latest first."));
        }
    }

    /// The user has pressed a key, so the next save is a new one, and the next load is again of the
    /// latest. A tape that the user has wound stays where it is.
    pub(super) fn end_saving_and_loading(&mut self) {
        self.saver.latest = None;
        let emulator = &mut self.emulator;
        let has_loaded =
            emulator.present_load().is_some() && !emulator.machine().deck().motor_is_on();
        if has_loaded && emulator.holds(Origin::Saves) {
            emulator.wind_to(TapeTime::ZERO);
        }
    }
}
