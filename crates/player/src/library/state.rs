//! A machine as it was left, or as a snapshot has it: a line of JSON, and then the snapshot.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oric_machine::Snapshot;
use oric_tape::TapeTime;
use oric_tape::text::{count, minutes_and_seconds};
use serde::{Deserialize, Serialize};

use super::{Library, Paths, TitleId, encode};
use crate::folder::file_name;
use crate::{Error, Host};

/// Of each title's runs that were played, so many of the latest are kept, and as many of the longest...
const PLAYED_RUNS_KEPT: usize = 5;
/// ...and so many other runs, each of which may be what a tab will reload.
const OTHER_RUNS_KEPT: usize = 4;

/// How much the user has had to do with a run, which lasts from one restart to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Attention {
    /// It is what a window or a page starts with. It is not stored.
    #[default]
    Unasked,
    /// The user has started it, and only watched, or pressed a stray key at the prompt.
    Watched,
    /// The user has pressed a key or a button in it.
    Played,
    /// The user has taken this snapshot, which is kept for good.
    Snapshot,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Header {
    pub(crate) date: u64,
    pub(crate) attention: Attention,
    /// The user's seconds in the run, and in those that it went on from.
    pub(crate) seconds: u64,
    /// The date of the state that the run went on from.
    pub(crate) continues: Option<u64>,
    /// The name of its tapes among the run's, if they are not in the snapshot.
    pub(crate) tapes: Option<u32>,
    pub(crate) place_in_set: usize,
    /// Where on the tape a load began that the emulator is to follow with `RUN`.
    pub(crate) autostart: Option<TapeTime>,
}

/// A state of the present title that the user can [go on from](crate::Command::Resume).
#[derive(Clone, Debug, PartialEq)]
pub struct StoredState {
    /// Where it is.
    pub path: PathBuf,
    pub(crate) header: Header,
}

impl StoredState {
    /// Whether the user took it, rather than left a run there.
    pub fn is_snapshot(&self) -> bool {
        self.header.attention == Attention::Snapshot
    }

    /// What it is and how old, if the [date](crate::Host::date) is `now`.
    pub fn label(&self, now: u64) -> String {
        let what = if self.is_snapshot() { "Snapshot of" } else { "Left" };
        let length = minutes_and_seconds(self.header.seconds as f64, 0);
        format!("{what} {}, at {length} of play", self.age(now))
    }

    pub(crate) fn age(&self, now: u64) -> String {
        let minutes = (now.saturating_sub(self.header.date) / 60_000) as usize;
        match (minutes / (24 * 60), minutes / 60) {
            _ if minutes == 0 => "a moment ago".into(),
            (0, 0) => format!("{} ago", count(minutes, "minute")),
            (0, hours) => format!("{} ago", count(hours, "hour")),
            (days, _) => format!("{} ago", count(days, "day")),
        }
    }

    /// Where the state is that was stored last, in whichever window. It needs only the file that
    /// [notes that](Self::note_of_latest).
    pub fn latest(host: Arc<dyn Host>) -> Option<PathBuf> {
        let library = Library::new(host);
        let [title, stamp]: [String; 2] = library.read_record(&library.paths().latest()).ok()?;
        Some(library.paths().states(TitleId::parse(&title)?).join(file_name(stamp)))
    }

    /// Where `host` notes which state is the latest.
    pub fn note_of_latest(host: &dyn Host) -> PathBuf {
        Paths::of(host).latest()
    }

    pub(crate) fn title(&self) -> Option<TitleId> {
        TitleId::naming(self.path.parent()?)
    }
}

impl Paths {
    /// The folder for the tapes of the state at `path`.
    pub(crate) fn tapes_of_state(&self, path: &Path) -> PathBuf {
        self.tapes(file_name(path))
    }
}

impl Library {
    pub(crate) fn put_state(&mut self, path: PathBuf, header: &Header, snapshot: &[u8]) {
        self.put(path, [&encode(header), snapshot].concat());
    }

    /// Notes the state at `path` as the one to go on from at the next start.
    pub(crate) fn note_latest(&mut self, path: &Path) {
        let title = file_name(path.parent().unwrap_or(path));
        self.put_record(self.paths().latest(), &[title, file_name(path)]);
    }

    pub(crate) fn stored_state(&self, path: &Path) -> Result<StoredState, Error> {
        Ok(StoredState { header: self.read_record(path)?, path: path.into() })
    }

    pub(crate) fn read_state(&self, path: &Path) -> Result<(StoredState, Snapshot), Error> {
        let (header, bytes) = self.read_with_body(path)?;
        let snapshot = Snapshot::from_bytes(&bytes);
        let snapshot = snapshot.map_err(|cause| Error::of(path.display(), cause))?;
        Ok((StoredState { path: path.into(), header }, snapshot))
    }

    /// Where the tapes of `state` are, if they are stored apart from its snapshot.
    pub(crate) fn tapes_of(&self, state: &StoredState) -> Option<PathBuf> {
        Some(self.paths().tapes_of_state(&state.path).join(state.header.tapes?.to_string()))
    }

    /// All that can be read, the newest first.
    pub(super) fn stored_states(&self, title: TitleId) -> Vec<StoredState> {
        let paths = self.list(&self.paths().states(title));
        let mut states: Vec<_> = paths.iter().filter_map(|it| self.stored_state(it).ok()).collect();
        states.sort_by_key(|state| Reverse(state.header.date));
        states
    }

    /// Removes the least of the runs of `title`, and gives the states that are worth offering, the
    /// newest first: its snapshots, and the runs that were played and have not been gone on from.
    /// With no such run, the latest that was watched is offered, unless it is the `present` one.
    pub(crate) fn prune_states(&mut self, title: TitleId, present: &Path) -> Vec<StoredState> {
        let states = self.stored_states(title);
        let continued: Vec<u64> = states.iter().filter_map(|it| it.header.continues).collect();
        let is_last = |state: &StoredState| !continued.contains(&state.header.date);
        let (mut offered, runs): (Vec<_>, Vec<_>) =
            states.into_iter().partition(StoredState::is_snapshot);
        let (mut played, mut others): (Vec<_>, Vec<_>) = (runs.into_iter())
            .filter(|state| state.path != present)
            .partition(|state| state.header.attention == Attention::Played && is_last(state));
        let mut older = played.split_off(played.len().min(PLAYED_RUNS_KEPT));
        older.sort_by_key(|state| Reverse(state.header.seconds));
        let shortest = older.split_off(older.len().min(PLAYED_RUNS_KEPT));
        let oldest = others.split_off(others.len().min(OTHER_RUNS_KEPT));
        shortest.iter().chain(&oldest).for_each(|state| self.remove_state(state));

        let wants_watched = played.is_empty() && title != TitleId::BASIC;
        offered.extend(others.into_iter().find(is_last).filter(|_| wants_watched));
        offered.extend(played.into_iter().chain(older));
        offered.sort_by_key(|state| Reverse(state.header.date));
        offered
    }

    pub(super) fn remove_state(&mut self, state: &StoredState) {
        self.remove(state.path.clone());
        self.tapes_of(state).into_iter().for_each(|tapes| self.remove(tapes));
    }
}
