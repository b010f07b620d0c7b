//! Opening things, in two steps. An [`Opener`] does the slow work and needs nothing of the running
//! machine, so it can go to another thread. The emulator then accepts what it has opened.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use oric_disk::Disk;
use oric_machine::{Machine, Reel, Rom, RomFamily, Set, Snapshot};
use oric_tape::{Input, Listing, TapeTime};

use super::loading::{Loading, Place};
use super::{Moment, Policy, RomRule, Setup};
use crate::choice::files_of;
use crate::folder::file_name;
use crate::inlay::is_of_saves;
use crate::library::{Identity, are_unrelated, is_collection};
use crate::roms::is_original;
use crate::{Command, Error, FileSet, Host, Inlay, Media, Notice, disks, listing, media, roms_in};

/// What something is opened for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// To be played before anything else has been, as the user's options say.
    Start,
    /// To be played, or to go on with a loader that is waiting for a tape.
    Play,
    /// To be played, whatever the machine is doing.
    Afresh,
    /// To go in the deck of the machine that is running.
    Insert,
    /// To be loaded from this place, after a load from there has failed.
    Retry(Place),
}

/// [`Media`] on which all the slow work has been done.
pub(crate) enum Opened {
    Set(Box<ReadSet>),
    /// Disks for the drives of the Microdisc that is running.
    Disks(Vec<Disk>),
    /// With the title that it is playing, for someone who is watching.
    Machine(Box<Moment>, Option<Identity>),
    /// A listing, to be typed or loaded as a program.
    Program(PathBuf, Listing),
    /// Text that is to be typed, whatever it is.
    Text(PathBuf, Listing),
    /// Best first, and whether they have been installed.
    Roms(Vec<Rom>, bool),
    /// Why it is none of those, or what else could be done with it.
    Notice(Notice),
    /// Things of several kinds, in the order in which they are to be taken.
    Several(Vec<Opened>),
    /// Many programs, for the library.
    Collection(Vec<PathBuf>),
}

impl Opened {
    /// Its disks, if it has any.
    pub(crate) fn disks(&mut self) -> Option<&mut Vec<Disk>> {
        match self {
            Self::Set(read) if !read.set.disks.is_empty() => Some(&mut read.set.disks),
            Self::Disks(disks) => Some(disks),
            _ => None,
        }
    }
}

/// Tapes to be loaded, or disks to be booted and any tapes that go with them.
pub(crate) struct ReadSet {
    pub(crate) set: Set,
    pub(super) first: Option<Inlay>,
    /// The ROM that was chosen for them if one was, and what is to be said about their ROM.
    pub(super) choice: (Option<Rom>, Vec<Notice>),
    pub(super) notices: Vec<Notice>,
    /// The title that they hold, for someone who is watching.
    pub(crate) title: Option<Identity>,
}

#[derive(Clone)]
pub(crate) struct Opener {
    pub(crate) host: Arc<dyn Host>,
    pub(crate) setup: Setup,
    pub(super) policy: Policy,
    pub(crate) purpose: Purpose,
    /// Whether the machine will be restarted for a tape.
    pub(super) restarts: bool,
    pub(super) has_microdisc: bool,
}

impl Opener {
    /// Opens one thing of any kind, or several tapes as one set. Someone who is watching may also
    /// give a collection, or things of several kinds at once.
    pub(crate) fn open(&self, paths: &[PathBuf]) -> Result<Opened, Error> {
        if !self.policy.is_watched {
            self.open_as_one(paths)
        } else if let Some(collection) = self.as_collection(paths) {
            Ok(collection)
        } else if paths.len() > 1 {
            self.open_each_kind(paths)
        } else {
            self.open_as_one(paths)
        }
    }

    /// Tapes that are named one by one on the command line are a set, as they are for `oric run`.
    fn as_collection(&self, paths: &[PathBuf]) -> Option<Opened> {
        let host = &*self.host;
        let collection = Opened::Collection(paths.into());
        if paths.iter().any(|path| host.games_below(path).is_some()) {
            return Some(collection);
        }
        let open = || {
            let mut all = FileSet::default();
            paths.iter().flat_map(|path| media::open_set(host, path)).for_each(|it| all.append(it));
            all
        };
        let is_many = match paths {
            [only] => host.open(only).is_ok_and(|source| is_collection(&source)),
            _ if self.purpose == Purpose::Start => false,
            _ => are_unrelated(paths, open),
        };
        let notice = Notice::news("These seem to be separate programs, so they join the library.")
            .offering("Play them as one set", Command::PlayAsSet(paths.into()));
        let roms = paths.iter().filter_map(|path| self.open_roms(path).ok());
        is_many.then(|| Opened::Several(roms.chain([Opened::Notice(notice), collection]).collect()))
    }

    /// ROMs are installed, and tapes are played as a set. With no tape, the first of the rest is
    /// opened. Each that is left gets a notice with a button.
    fn open_each_kind(&self, paths: &[PathBuf]) -> Result<Opened, Error> {
        let (mut roms, mut tapes, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for path in paths {
            match Media::open(&*self.host, path) {
                Ok(Media::Roms(more)) => roms.extend(more),
                Ok(Media::Set(_)) => tapes.push(path.clone()),
                Err(cause) if !listing::is_text(&*self.host, path) => return Err(cause),
                Ok(Media::Snapshot(_)) => {
                    others.push((path, "Open it", Command::Open as fn(_) -> _))
                }
                _ => others.push((path, "Type it in", Command::TypeFile)),
            }
        }
        let (mut opener, mut all) = (self.clone(), Vec::new());
        if !roms.is_empty() {
            opener.setup.roms = self.setup.roms.with(&roms);
            roms.sort_by_key(Rom::preference);
            all.push(self.install(roms)?);
        }
        if !tapes.is_empty() {
            all.push(opener.open_as_one(&tapes)?);
        } else if !others.is_empty() {
            all.push(opener.open_as_one(std::slice::from_ref(others.remove(0).0))?);
        }
        for (path, label, command) in others {
            let notice = Notice::news(format!("{} was chosen too.", file_name(path)));
            all.push(Opened::Notice(notice.offering(label, command(path.clone()))));
        }
        Ok(Opened::Several(all))
    }

    /// Opens one thing of any kind, or several tapes as one set.
    pub(crate) fn open_as_one(&self, paths: &[PathBuf]) -> Result<Opened, Error> {
        let media = match (Media::open_all(&*self.host, paths), paths) {
            (Err(cause), [path])
                if self.purpose != Purpose::Start && listing::is_text(&*self.host, path) =>
            {
                let offer = Command::TypeFile(path.clone());
                return Ok(Opened::Notice(Notice::problem(cause).offering("Type it in", offer)));
            }
            (media, _) => media?,
        };
        let path = &paths[0];
        match media {
            Media::Set(set) => {
                let may_be_many = self.policy.is_watched && set.tapes.len() > 1;
                let notice = Notice::news(format!("These {} tapes are one set.", set.tapes.len()))
                    .offering("Add each to the library", Command::Collect(paths.into()));
                let offer = (may_be_many && paths.len() > 1).then_some(Opened::Notice(notice));
                Ok(Opened::Several([self.read(set, path)?].into_iter().chain(offer).collect()))
            }
            Media::Snapshot(snapshot) => {
                let machine = self.resume(*snapshot).map_err(|it| Error::of(path.display(), it))?;
                let title = self.policy.is_watched.then(|| title_in(&machine));
                Ok(Opened::Machine(self.moment(machine, None).into(), title))
            }
            Media::Listing(listing) => Ok(Opened::Program(path.clone(), listing)),
            Media::Roms(_) if self.purpose == Purpose::Start && self.setup.rom.is_some() => {
                Err(Error::of(path.display(), "this is a ROM, and --rom names one too"))
            }
            Media::Roms(roms) => self.install(roms),
        }
    }

    pub(crate) fn open_set(&self, path: &Path) -> Result<Opened, Error> {
        self.read(media::open_set(&*self.host, path)?, path)
    }

    pub(crate) fn open_text(&self, path: &Path) -> Result<Opened, Error> {
        Ok(Opened::Text(path.into(), listing::read_listing(&self.host.open(path)?)?))
    }

    /// Installs the original ROMs of a zip that has tapes too.
    pub(crate) fn open_roms(&self, path: &Path) -> Result<Opened, Error> {
        self.install(roms_in(&self.host.open(path)?)?.into_iter().filter(is_original).collect())
    }

    /// Reads `set` again through the rescue decoder.
    pub(crate) fn restore(mut self, set: FileSet) -> Result<Opened, Error> {
        // The tapes have had their channel and polarity chosen already.
        (self.setup.playback.input, self.setup.recording) = (Input::Restored, Default::default());
        let path = PathBuf::from(set.tapes[0].name());
        self.read(set, &path)
    }

    pub(crate) fn read(&self, mut set: FileSet, path: &Path) -> Result<Opened, Error> {
        for tape in &mut set.tapes {
            let host = self.host.clone();
            *tape = self
                .setup
                .recording
                .apply(tape)
                .with_share_read(move |done| host.note_progress(done));
        }
        // What only the reading shows goes to the log, which is not in front of someone who watches.
        let known_at_first = flaws(&set);
        let reels = set.read(&self.setup.playback)?;
        let mut notices = if self.policy.is_watched { flaws(&set) } else { known_at_first };
        notices.extend(set.passed_over.drain(..).map(Notice::problem));
        if let Some(rom) = set.roms.iter().find(|rom| !self.setup.roms.has(rom)) {
            let notice = Notice::news(format!("{} has {} too.", file_name(path), rom.name()));
            notices.push(notice.offering("Install it", Command::InstallRoms(path.into())));
        }

        let mut disks = std::mem::take(&mut set.disks);
        let boots = disks::put_system_first(&mut disks);
        if self.has_microdisc && reels.is_empty() && (!boots || self.purpose == Purpose::Insert) {
            let notices = notices.into_iter().map(Opened::Notice);
            return Ok(Opened::Several(notices.chain([Opened::Disks(disks)]).collect()));
        } else if !boots && let Some(disk) = std::mem::take(&mut disks).first() {
            let cause = Error::of(&disk.label, disks::NO_SYSTEM);
            if reels.is_empty() {
                return Err(cause);
            }
            notices.push(Notice::problem(cause));
        }

        let contents = Set { reels, disks };
        let is_titled = self.policy.is_watched && (self.purpose != Purpose::Insert || boots);
        let title = is_titled.then(|| {
            let title = Identity::of(&contents, path).filter(|_| !media::is_demo(&set));
            title.unwrap_or_else(Identity::basic)
        });
        let mut read = self.prepare(contents, path, title)?;
        read.notices = notices;
        if let Some(first) = &mut read.first {
            first.sources = set.tapes.iter().map(|tape| tape.name().into()).collect();
            let has_recording = set.tapes.iter().any(|tape| tape.audio().is_some());
            let is_unrestored = has_recording && self.setup.playback.input != Input::Restored;
            first.restorable = (is_unrestored && self.policy.is_watched && !boots).then_some(set);
        }
        Ok(Opened::Set(read.into()))
    }

    /// Makes `set`, which the user knows as `path`, ready for the machine.
    pub(crate) fn prepare(
        &self,
        set: Set,
        path: &Path,
        title: Option<Identity>,
    ) -> Result<ReadSet, Error> {
        let first = set.reels.first().map(|reel| self.inlay(reel.label(), reel.signal()));
        let choice = match (&first, &set.disks[..]) {
            (None, []) => return Err(Error::of(path.display(), "it holds no tape")),
            (_, []) => self.choose_rom(&file_name(path), &set.reels),
            // Nearly all that is on disk was written for BASIC 1.1, and the rest runs on either.
            _ => (Some(self.setup.roms.running(RomFamily::Atmos).clone()), Vec::new()),
        };
        Ok(ReadSet { set, first, choice, notices: Vec::new(), title })
    }

    fn choose_rom(&self, name: &str, reels: &[Reel]) -> (Option<Rom>, Vec<Notice>) {
        let (usual, roms, rule) = (self.setup.usual_rom(), &self.setup.roms, self.setup.rom_rule);
        if !self.restarts {
            return (None, Vec::new());
        }
        if rule != RomRule::Keep {
            // A free ROM shows by a wild entry when it is the wrong one, and an original does not.
            let (rom, reasons) = match rule == RomRule::Choose || roms.has_both_originals() {
                true => roms.choose_for(name, reels),
                false => roms.likeliest_for(name, reels),
            };
            return (Some(rom), reasons);
        }
        // Looking into a recording takes time. On BASIC 1.0 that is always worth it, since a program
        // for 1.1 may stop there with no error.
        let is_worth_it = self.policy.is_watched
            || usual.basic() == RomFamily::Oric1
            || reels.iter().all(|reel| reel.tap().is_some());
        let mismatch = is_worth_it.then(|| roms.mismatch(name, &files_of(reels), usual));
        (None, mismatch.flatten().into_iter().collect())
    }

    /// `machine` with what the emulator must know to go on from it. See [`Moment::autostart`].
    pub(crate) fn moment(&self, machine: Machine, autostart: Option<TapeTime>) -> Moment {
        let deck = machine.deck();
        let inlay = deck.tape().map(|signal| self.inlay(deck.label(), signal.clone()).into());
        let loading = Loading::resumed(&machine, autostart);
        Moment(machine, inlay, loading)
    }

    fn resume(&self, snapshot: Snapshot) -> Result<Machine, String> {
        let is_first = self.purpose == Purpose::Start;
        let mut machine = match self.setup.rom.clone().filter(|_| is_first) {
            Some(named) => (snapshot.with_eprom(self.setup.roms.eprom()).resume(named))
                .map_err(|cause| cause.to_string())?,
            None => self.setup.roms.resume(snapshot).map_err(|cause| {
                let remedy =
                    "; name it with --rom or --disk-rom, or install it with `oric rom add`";
                format!("{cause}{}", if is_first { remedy } else { "" })
            })?,
        };
        if is_first {
            self.setup.check_suits(&machine)?;
            self.setup.plug_into(&mut machine);
            if self.setup.position > TapeTime::ZERO {
                machine.wind_to(self.setup.position);
            }
        }
        Ok(machine)
    }

    fn install(&self, roms: Vec<Rom>) -> Result<Opened, Error> {
        let originals: Vec<Rom> = roms.iter().filter(|rom| is_original(rom)).cloned().collect();
        if originals.is_empty() || !self.policy.is_watched {
            return Ok(Opened::Roms(roms, false));
        }
        originals.iter().try_for_each(|rom| self.host.install_rom(rom))?;
        Ok(Opened::Roms(originals, true))
    }

    fn inlay(&self, label: &str, signal: Arc<oric_tape::Signal>) -> Inlay {
        let inlay = Inlay::new(label, signal);
        if self.policy.is_watched {
            // The deck will show them at once, on the thread that must keep up with the sound.
            inlay.files();
        }
        inlay
    }
}

/// The title whose disks or tapes are in `machine`.
fn title_in(machine: &Machine) -> Identity {
    let mut set = machine.set();
    set.reels.retain(|reel| !is_of_saves(reel.label()));
    let title = set.reels.first().map_or("", Reel::label).to_owned();
    Identity::of(&set, title.as_ref()).unwrap_or_else(Identity::basic)
}

fn flaws(set: &FileSet) -> Vec<Notice> {
    let of_tape = |tape: &oric_tape::Tape| {
        let (name, warnings) = (file_name(tape.name()), tape.all_warnings());
        (!warnings.is_empty()).then(|| Notice::problem(format!("{name}: {}", warnings.join("; "))))
    };
    set.tapes.iter().filter_map(of_tape).collect()
}
