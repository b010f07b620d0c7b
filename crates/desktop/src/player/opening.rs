//! Opening files. A long recording takes seconds to read, so that is done on a thread of its own.

use std::path::PathBuf;
use std::thread::{self, JoinHandle};

use oric_machine::{Machine, Rom, TapeActivity};
use oric_tape::{Input, Speed, TapeTime};

use super::{Loading, Player, best_first, is_free};
use crate::cassette::{Cassette, file_name};
use crate::command::Command;
use crate::media::Media;
use crate::notice::Notice;

/// What a tape is opened for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Play,
    Insert,
    /// To be loaded from this place, after a load from there has failed.
    Retry(TapeTime),
}

pub(super) struct Reading {
    pub(super) name: String,
    purpose: Purpose,
    thread: JoinHandle<Result<Media, String>>,
}

impl Player {
    pub(super) fn open(&mut self, path: PathBuf) {
        let (playback, roms, installer) = (self.playback, self.roms.clone(), self.rom_installer);
        self.start_reading(file_name(&path), Purpose::Play, move || {
            Media::read(&path, &playback, &roms, installer)
        });
    }

    pub(super) fn open_to_insert(&mut self, path: PathBuf) {
        let playback = self.playback;
        self.start_reading(file_name(&path), Purpose::Insert, move || {
            Media::read_tape(&path, &playback)
        });
    }

    pub(super) fn open_to_type(&mut self, path: PathBuf) {
        self.start_reading(file_name(&path), Purpose::Play, move || Media::read_listing(&path));
    }

    pub(super) fn open_demo(&mut self) {
        let Some(tape) = self.demo.clone() else { return };
        let playback = self.playback.with_speed(Speed::Fast);
        self.start_reading(file_name(tape.name()), Purpose::Play, move || {
            Media::of_tape(&tape, &playback)
        });
    }

    pub(super) fn open_restored(&mut self) {
        let Some(tape) = self.cassette.as_ref().and_then(|it| it.restorable.clone()) else {
            return;
        };
        let playback = self.playback.with_input(Input::Restored);
        let purpose = Purpose::Retry(self.loading.start);
        self.start_reading(file_name(tape.name()), purpose, move || {
            Media::of_tape(&tape, &playback)
        });
    }

    /// Whatever was being read before is no longer wanted.
    fn start_reading(
        &mut self,
        name: String,
        purpose: Purpose,
        read: impl FnOnce() -> Result<Media, String> + Send + 'static,
    ) {
        self.reading = Some(Reading { name, purpose, thread: thread::spawn(read) });
    }

    pub(super) fn finish_reading(&mut self) {
        let Some(reading) = self.reading.take_if(|it| it.thread.is_finished()) else { return };
        let crash = |_| Err(format!("{}: a fault in oric stopped the reading", reading.name));
        match reading.thread.join().unwrap_or_else(crash) {
            Ok(media) => self.accept(media, reading.purpose),
            Err(cause) => self.tell(Notice::problem(cause)),
        }
    }

    pub(super) fn accept(&mut self, media: Media, purpose: Purpose) {
        match media {
            Media::Tape(cassette, warnings) => {
                if !warnings.is_empty() {
                    self.tell(Notice::news(format!("{}: {}", cassette.label, warnings.join("; "))));
                }
                self.accept_tape(cassette, purpose);
            }
            Media::Snapshot(machine, cassette) => self.resume(*machine, cassette),
            // Without its line ending, the last line would be typed and not entered.
            Media::Listing(text) => self.paste(&format!("{}\n", text.trim_end())),
            Media::Roms(roms) => self.fit(&roms),
        }
    }

    fn accept_tape(&mut self, cassette: Cassette, purpose: Purpose) {
        let is_awaited =
            self.machine.tape_activity() == TapeActivity::Starved && !self.loading.has_begun();
        if purpose != Purpose::Insert {
            self.finish_saving();
        }
        self.change_tape(Some(cassette));
        match purpose {
            Purpose::Insert => {}
            Purpose::Retry(position) => self.load_from(position),
            Purpose::Play if is_awaited => self.tell(
                Notice::news("The Oric was waiting for a tape, so it goes on with this one.")
                    .offering("Restart and load it", Command::LoadFrom(TapeTime::ZERO)),
            ),
            Purpose::Play => self.load_from(TapeTime::ZERO),
        }
    }

    fn resume(&mut self, machine: Machine, cassette: Option<Cassette>) {
        self.finish_saving();
        self.roms = best_first(self.roms.iter().chain([machine.rom()]).cloned());
        self.loading = Loading::default();
        (self.machine, self.cassette) = (machine, cassette.map(Into::into));
        self.controls.reconnect();
        self.saves.note_resumed(self.machine.deck().motor_is_on());
        self.collect_output();
        self.is_paused = false;
    }

    /// A newly installed ROM takes the free one's place at once: that is what it was brought for.
    fn fit(&mut self, roms: &[Rom]) {
        self.roms = best_first(self.roms.iter().chain(roms).cloned());
        let (best, name) = (roms[0].clone(), roms[0].name());
        let notice = Notice::news(format!("{name} is installed."));
        if is_free(self.machine.rom()) && self.roms[0] == best {
            self.change_machine(best.clone(), best.model());
            self.tell(notice);
        } else {
            self.tell(
                notice.offering("Restart with it", Command::Switch(best.clone(), best.model())),
            );
        }
    }
}
