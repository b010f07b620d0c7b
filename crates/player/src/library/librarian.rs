//! Taking the user's files into the library, and listing what it has.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oric_machine::Set;
use oric_tape::{Playback, Source, ZipMember, text};

use super::found::{fingerprint, game_names, is_collection, set_of};
use super::{Card, Choices, Found, Identity, Library, TitleId};
use crate::{Autostart, Command, Error, Host, Notice, Preview, RomShelf, disks};

/// A step takes in this many titles at most, and then writes them.
const TITLES_IN_A_STEP: usize = 20;
/// A notice gives the causes for this many of the files that were passed over.
const FAILURES_SHOWN: usize = 3;

/// A title, as a list shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// What it is called.
    pub name: String,
    /// What it is known by, once its files have been read.
    pub title: Option<TitleId>,
    /// What starts it.
    pub open: Command,
    /// When it was last played, as a [date](Host::date).
    pub played: Option<u64>,
    /// Where its picture is, as a PNG, once that has been made.
    pub picture: Option<PathBuf>,
}

impl Entry {
    /// Whether its name has each word of `search`, in either case.
    pub fn matches(&self, search: &str) -> bool {
        let name = self.name.to_lowercase();
        search.to_lowercase().split_whitespace().all(|word| name.contains(word))
    }
}

/// Reads files and makes pictures, a [step](Self::work) at a time. That is slow, so a front end
/// gives it a thread or a worker of its own.
pub struct Librarian {
    library: Library,
    roms: RomShelf,
    /// The cards and when each title was played, unless they must be read again.
    titles: Option<BTreeMap<TitleId, (Card, Option<u64>)>>,
    /// What has not been read yet, each with the members of the zip that it is in.
    waiting: VecDeque<(Found, Arc<[ZipMember]>)>,
    in_view: Vec<TitleId>,
    failures: Vec<Error>,
    notices: Vec<Notice>,
    is_failing_to_write: bool,
}

enum Step {
    ReadCards,
    Picture(TitleId),
    TakeIn(usize),
}

impl Librarian {
    /// One for the library of `host`, whose pictures are made on the best of `roms`.
    pub fn new(host: Arc<dyn Host>, roms: RomShelf) -> Self {
        Self {
            library: Library::new(host),
            roms,
            titles: None,
            waiting: VecDeque::new(),
            in_view: Vec::new(),
            failures: Vec::new(),
            notices: Vec::new(),
            is_failing_to_write: false,
        }
    }

    /// Adds files, zips and folders. They are listed at once by their names, and are only read.
    pub fn add(&mut self, paths: Vec<PathBuf>) {
        let has_paths = !paths.is_empty();
        let below = |path: PathBuf| self.library.host.games_below(&path).unwrap_or(vec![path]);
        let mut found = Found::among(paths.into_iter().flat_map(below).collect(), None);
        if has_paths && !found.iter().any(Found::is_named_like_a_game) {
            self.notices
                .push(Notice::news("There is no file there that is named like a tape or a disk."));
        }
        found.sort_by_key(is_slow_to_read);
        self.waiting.extend(found.into_iter().map(|found| (found, Arc::default())));
    }

    /// Reads the library again, since a player may have added to it or played something. With more
    /// `roms` than before, a title that failed gets a new picture.
    pub fn refresh(&mut self, roms: RomShelf) {
        (self.titles, self.roms) = (None, roms);
    }

    /// Makes the pictures of these titles before anything else.
    pub fn look_at(&mut self, titles: Vec<TitleId>) {
        self.in_view = titles;
    }

    /// What the next step will read: see [`Host::spawn`].
    pub fn needs(&self) -> Vec<PathBuf> {
        let paths = self.library.paths();
        match self.next_step() {
            None => Vec::new(),
            Some(Step::ReadCards) => vec![paths.cards(), paths.all_choices()],
            Some(Step::Picture(title)) => vec![paths.card(title), paths.tapes(title)],
            Some(Step::TakeIn(count)) => {
                let unzipped = self.waiting.iter().take(count).filter(|it| it.0.zip.is_none());
                unzipped.flat_map(|(found, _)| found.needs()).collect()
            }
        }
    }

    /// Does a step of its work, and says whether there was any.
    pub fn work(&mut self) -> bool {
        match self.next_step() {
            None => return false,
            Some(Step::ReadCards) => self.read_cards(),
            Some(Step::Picture(title)) => self.make_picture(title),
            Some(Step::TakeIn(count)) => self.take_in_next(count),
        }
        let failure = self.library.flush().err();
        if !std::mem::replace(&mut self.is_failing_to_write, failure.is_some()) {
            let notice = |cause| Notice::problem(format!("The library cannot be kept: {cause}"));
            self.notices.extend(failure.map(notice));
        }
        true
    }

    /// The titles that were played, the latest first, and then the others by name.
    pub fn entries(&self) -> Vec<Entry> {
        let paths = self.library.paths();
        let known = |(&title, (card, played)): (&TitleId, &(Card, Option<u64>))| Entry {
            name: card.printable_name(),
            title: Some(title),
            open: Command::OpenTitle(title),
            played: *played,
            picture: card.has_picture.then(|| paths.picture(title)),
        };
        let mut entries: Vec<Entry> = self.titles.iter().flatten().map(known).collect();
        // A file that has the name of a title most likely is that title, found again.
        let names: HashSet<String> = entries.iter().map(|entry| entry.name.clone()).collect();
        for (found, _) in self.waiting.iter().filter(|it| it.0.is_named_like_a_game()) {
            let (name, open) = (found.name(), Command::OpenFound(found.clone()));
            if !names.contains(&name) {
                entries.push(Entry { name, title: None, open, played: None, picture: None });
            }
        }
        entries.sort_by(|a, b| {
            let by_name = || natord::compare_ignore_case(&a.name, &b.name);
            Reverse(a.played).cmp(&Reverse(b.played)).then_with(by_name)
        });
        entries
    }

    /// What the user has not been told yet.
    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    fn next_step(&self) -> Option<Step> {
        let Some(titles) = &self.titles else { return Some(Step::ReadCards) };
        let is_wanting = |(card, _): &(Card, _)| {
            !card.has_picture || card.failed_with_roms.is_some_and(|it| it < self.roms.len())
        };
        let lacks_picture = |title: &&TitleId| titles.get(title).is_some_and(is_wanting);
        let picture = |title: &TitleId| Step::Picture(*title);
        let quick = self.waiting.iter().take_while(|(found, _)| !is_slow_to_read(found));
        match quick.take(TITLES_IN_A_STEP).count() {
            // Until its file has been read, a title would be lost with the page.
            count @ 1.. => Some(Step::TakeIn(count)),
            0 => (self.in_view.iter().find(lacks_picture).map(picture))
                .or(self.waiting.front().map(|_| Step::TakeIn(1)))
                .or_else(|| titles.keys().find(lacks_picture).map(picture)),
        }
    }

    fn read_cards(&mut self) {
        let (library, mut titles) = (&self.library, BTreeMap::new());
        let titles_in = |folder: PathBuf| library.list(&folder).into_iter();
        for path in titles_in(library.paths().cards()) {
            if let (Some(title), Ok(card)) = (TitleId::naming(&path), library.read_record(&path)) {
                titles.insert(title, (card, None));
            }
        }
        for path in titles_in(library.paths().all_choices()) {
            if let Some((_, played)) = TitleId::naming(&path).and_then(|it| titles.get_mut(&it)) {
                *played = library.read_record(&path).ok().and_then(|it: Choices| it.played);
            }
        }
        self.titles = Some(titles);
    }

    /// A title whose tapes cannot be read is dropped from the list, until its file is added again.
    fn make_picture(&mut self, title: TitleId) {
        let (paths, titles) = (self.library.paths(), self.titles.get_or_insert_default());
        match (self.library.read_set(&paths.tapes(title)), titles.get_mut(&title)) {
            (Ok(set), Some((card, _))) if self.library.has(&paths.card(title)) => {
                let Preview { picture, failures, .. } =
                    self.roms.preview(set.clone(), &set.reels, Autostart::Run);
                card.has_picture = true;
                card.failed_with_roms = (!failures.is_empty()).then_some(self.roms.len());
                self.library.put(paths.picture(title), picture.to_png());
                self.library.put_record(paths.card(title), card);
            }
            _ => _ = titles.remove(&title),
        }
    }

    fn take_in_next(&mut self, count: usize) {
        for (found, members) in self.waiting.drain(..count).collect::<Vec<_>>() {
            let sources = found.sources(&*self.library.host, &members);
            match sources.and_then(|sources| self.take_in(&found, sources)) {
                Err(cause) if found.is_named_like_a_game() => self.failures.push(cause),
                _ => {}
            }
        }
        if self.waiting.is_empty() && !self.failures.is_empty() {
            let failures = std::mem::take(&mut self.failures);
            let causes = failures.iter().take(FAILURES_SHOWN).map(Error::to_string);
            let (files, causes) =
                (text::count(failures.len(), "file"), causes.collect::<Vec<_>>().join("; "));
            self.notices.push(Notice::problem(format!("The library leaves out {files}: {causes}")));
        }
    }

    fn take_in(&mut self, found: &Found, sources: Vec<Source>) -> Result<(), Error> {
        let path = &found.paths[0];
        if found.zip.is_none() && is_collection(&sources[0]) {
            self.add_members(path, sources[0].zip_members()?.unwrap_or_default().into());
            return Ok(());
        }
        let (fingerprint, titles) = (fingerprint(&sources)?, self.titles.get_or_insert_default());
        if titles.values().any(|(card, _)| card.fingerprints.contains(&fingerprint)) {
            return Ok(());
        }
        let mut files = set_of(sources)?;
        let mut set =
            Set { reels: files.read_for_keeping(&Playback::default())?, disks: files.disks };
        if !disks::put_system_first(&mut set.disks) {
            set.disks.clear();
        }
        let title = Identity::of(&set, path);
        let lack = if set.reels.is_empty() { disks::NO_SYSTEM } else { "no file is found on it" };
        let title = title.ok_or_else(|| Error::of(path.display(), lack))?;
        let (card, _) = titles.entry(title.id).or_insert_with(|| {
            self.library.enter(&title);
            (Card { name: title.name.clone(), ..Card::default() }, None)
        });
        card.fingerprints.push(fingerprint);
        self.library.put_record(self.library.paths().card(title.id), card);
        Ok(())
    }

    fn add_members(&mut self, zip: &Path, members: Arc<[ZipMember]>) {
        let found = Found::among(game_names(&members), Some(zip));
        self.waiting.extend(found.into_iter().map(|found| (found, members.clone())));
        self.waiting.make_contiguous().sort_by_key(|(found, _)| is_slow_to_read(found));
    }
}

/// Whether it is named like a recording, which takes seconds.
fn is_slow_to_read(found: &Found) -> bool {
    let extension = found.paths[0].extension().unwrap_or_default().to_ascii_lowercase();
    !["tap", "dsk", "zip"].iter().any(|quick| extension == *quick)
}
