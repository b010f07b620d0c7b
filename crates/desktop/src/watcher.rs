//! Noticing that a file has been written again. Looking now and then works on any file system, and
//! with editors that replace the file.

use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

const INTERVAL: Duration = Duration::from_millis(200);

type Stamp = (SystemTime, u64);

pub(crate) struct Watcher {
    path: PathBuf,
    looked: Instant,
    /// The file as it was last opened, and as it was last seen.
    opened: Option<Stamp>,
    seen: Option<Stamp>,
}

impl Watcher {
    pub(crate) fn new(path: PathBuf) -> Self {
        let mut watcher = Self { path, looked: Instant::now(), opened: None, seen: None };
        watcher.opened = watcher.stamp();
        watcher
    }

    /// The file, once it has changed and then stayed as it is for a moment.
    pub(crate) fn changed(&mut self) -> Option<PathBuf> {
        (self.looked.elapsed() > INTERVAL).then(|| self.looked = Instant::now())?;
        let stamp = self.stamp();
        let is_settled = std::mem::replace(&mut self.seen, stamp) == stamp && stamp.is_some();
        (is_settled && std::mem::replace(&mut self.opened, stamp) != stamp)
            .then(|| self.path.clone())
    }

    fn stamp(&self) -> Option<Stamp> {
        let file = self.path.metadata().ok().filter(|file| file.len() > 0)?;
        Some((file.modified().ok()?, file.len()))
    }
}
