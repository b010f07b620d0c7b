//! Opening something in the background, since a long recording takes seconds to read.

use std::path::{Path, PathBuf};

use oric_machine::Reel;

use super::Player;
use super::title::Record;
use crate::emulator::{Opened, Opener, Purpose};
use crate::folder::file_name;
use crate::job::Job;
use crate::library::{Attention, Card, Identity, Library, Paths};
use crate::media::DEMO_NAME;
use crate::{Error, Found, Notice, TitleId};

/// Of more files than this, the names alone say that they are for the library.
const MOST_FILES_READ: usize = 200;

pub(super) struct Opening {
    pub(super) name: String,
    purpose: Purpose,
    job: Job<Result<Opened, Error>>,
}

impl Player {
    /// As [`Emulator::start_with`](crate::Emulator::start_with). It waits for the library, so it is
    /// for a computer and not for the page.
    pub fn start_with(&mut self, paths: &[PathBuf]) -> Result<(), Error> {
        if !paths.is_empty() {
            self.accept(self.opener(Purpose::Start).open(paths)?, Purpose::Start);
        }
        self.finish_errands();
        self.disks.refresh(self.emulator.machine());
        self.history.clear();
        self.refusal.take().map_or(Ok(()), Err)
    }

    /// The title is not known yet, so the ROM is chosen as for one that has none of its own.
    pub(super) fn opener(&self, purpose: Purpose) -> Opener {
        let mut opener = self.emulator.opener(self.host.clone(), purpose);
        if !self.is_machine_named && purpose != Purpose::Start {
            self.usual_machine().apply_to(&mut opener.setup);
        }
        opener
    }

    pub(super) fn open(&mut self, paths: Vec<PathBuf>) {
        if paths.len() > MOST_FILES_READ {
            self.collect(paths);
        } else {
            self.start_opening(paths.clone(), Purpose::Play, move |opener| opener.open(&paths));
        }
    }

    pub(super) fn play_as_set(&mut self, paths: Vec<PathBuf>) {
        self.start_opening(paths.clone(), Purpose::Play, move |it| it.open_as_one(&paths));
    }

    pub(super) fn open_with(
        &mut self,
        path: PathBuf,
        purpose: Purpose,
        open: fn(&Opener, &Path) -> Result<Opened, Error>,
    ) {
        self.start_opening(vec![path.clone()], purpose, move |opener| open(&opener, &path));
    }

    pub(super) fn open_demo(&mut self) {
        let read = |opener: &Opener, name: &Path| opener.read(crate::demo().into(), name);
        self.open_with(DEMO_NAME.into(), Purpose::Play, read);
    }

    pub(super) fn open_found(&mut self, found: Found) {
        self.start_opening(found.needs(), Purpose::Afresh, move |opener| {
            opener.read(found.open(&*opener.host)?, &found.paths[0])
        });
    }

    pub(super) fn open_title(&mut self, id: TitleId) {
        if id == TitleId::BASIC {
            let (needs, errand) = self.record_errand(Identity::basic());
            return self.ask(needs, errand, Self::start_basic);
        }
        let (paths, opener) = (Paths::of(&*self.host), self.opener(Purpose::Afresh));
        let needs = vec![paths.card(id), paths.tapes(id)];
        let errand = move |library: &mut Library| {
            let name = library.read_record::<Card>(&paths.card(id))?.printable_name();
            let mut set = library.read_set(&paths.tapes(id))?;
            set.reels.iter_mut().take(1).for_each(|first| *first = Reel::encoded(first.clone()));
            let title = Identity { id, name: name.clone(), set: set.clone() };
            Ok(Opened::Set(opener.prepare(set, name.as_ref(), Some(title))?.into()))
        };
        self.ask(needs, errand, |player, opened| player.follow_opening(opened, Purpose::Afresh));
    }

    fn start_basic(&mut self, record: Record) {
        self.replace("opening", Some(record), |player| {
            let emulator = &mut player.emulator;
            let rom = emulator.setup.usual_rom().clone();
            emulator.unplug_microdisc();
            emulator.restart(rom.clone(), emulator.setup.model_for(&rom));
            emulator.insert(Vec::new(), None);
        });
        self.plug_in_as_chosen();
        self.offer_left_run();
    }

    pub(super) fn open_restored(&mut self) {
        self.close_line_in();
        if let Some(set) = self.emulator.inlay().and_then(|inlay| inlay.restorable.clone()) {
            let path = PathBuf::from(set.tapes[0].name());
            self.start_opening(vec![path], self.emulator.retry(), |opener| opener.restore(set));
        }
    }

    pub(super) fn collect(&mut self, paths: Vec<PathBuf>) {
        self.collection.get_or_insert_default().extend(paths);
    }

    /// Whatever was being opened before is no longer wanted.
    fn start_opening(
        &mut self,
        paths: Vec<PathBuf>,
        purpose: Purpose,
        open: impl FnOnce(Opener) -> Result<Opened, Error> + Send + 'static,
    ) {
        let Some(name) = paths.first().map(file_name) else { return };
        // The page cancels a long reading by stopping the emulator, and goes on from this.
        self.store(self.emulator.moment());
        self.follow_errands();
        let opener = self.opener(purpose);
        let job = Job::start(&*self.host, paths, move || open(opener));
        self.opening = Some(Opening { name, purpose, job });
        self.finish_opening();
    }

    pub(super) fn finish_opening(&mut self) {
        let Some(result) = self.opening.as_ref().and_then(|it| it.job.result()) else { return };
        let Some(Opening { name, purpose, .. }) = self.opening.take() else { return };
        let fault = |_| Err(Error::of(name, "a fault in oric stopped the reading"));
        self.follow_opening(result.unwrap_or_else(fault), purpose);
    }

    fn follow_opening(&mut self, opened: Result<Opened, Error>, purpose: Purpose) {
        match opened {
            Ok(opened) => self.accept(opened, purpose),
            Err(cause) => self.tell(Notice::problem(cause)),
        }
    }

    /// The library is asked first for what it has of the title, and of the disks.
    fn accept(&mut self, mut opened: Opened, purpose: Purpose) {
        let identity = match opened {
            Opened::Several(all) => return all.into_iter().for_each(|it| self.accept(it, purpose)),
            Opened::Set(ref set) => set.title.clone(),
            Opened::Machine(_, ref title) => title.clone(),
            Opened::Program(..) => Some(Identity::basic()),
            _ => None,
        };
        let title = identity.as_ref().map(|identity| identity.id);
        let (needs, errand) = identity.map(|it| self.record_errand(it)).unzip();
        let mut needs = needs.unwrap_or_default();
        if opened.disks().is_some() {
            // What has just been written must be in the library before that is read.
            self.emulator.finish_saving();
            self.follow_emulator();
            needs.push(Paths::of(&*self.host).disks());
        }
        let errand = move |library: &mut Library| {
            let lack = opened.disks().and_then(|disks| library.update_disks(disks, title).err());
            (opened, errand.map(|errand| errand(library)), lack)
        };
        self.ask(needs, errand, move |player, (opened, record, lack)| {
            let notice = |cause| Notice::problem(format!("The disk is as it came: {cause}."));
            player.notices.extend(lack.map(notice));
            match player.accept_with(opened, purpose, record) {
                Err(cause) if purpose == Purpose::Start => player.refusal = Some(cause),
                Err(cause) => player.tell(Notice::problem(cause)),
                Ok(()) => {}
            }
        });
    }

    fn accept_with(
        &mut self,
        opened: Opened,
        purpose: Purpose,
        record: Option<Record>,
    ) -> Result<(), Error> {
        let is_program = matches!(opened, Opened::Set(_) | Opened::Program(..));
        let is_afresh = is_program && record.is_some();
        let is_installed = matches!(opened, Opened::Roms(_, true));
        let cause = match opened {
            Opened::Roms(..) => "the change of ROM",
            Opened::Machine(..) => "resuming",
            _ => "opening",
        };
        self.is_machine_named |=
            matches!(opened, Opened::Roms(..)) && (!is_installed || purpose == Purpose::Start);
        if matches!(opened, Opened::Text(..)) {
            self.leave_demo();
            self.note_keys(usize::MAX);
        }
        self.replace(cause, record, |player| player.emulator.accept(opened, purpose))?;
        if is_installed {
            self.follow_installed_rom();
        }
        if is_afresh && self.is_in_demo() {
            self.run.attention = Attention::Unasked;
        }
        if is_afresh {
            self.plug_in_as_chosen();
        }
        if is_afresh && self.title.id() != TitleId::BASIC && !matches!(purpose, Purpose::Retry(_)) {
            self.offer_left_run();
        }
        Ok(())
    }
}
