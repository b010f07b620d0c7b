//! The user's folder, which is only ever read.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use oric_native::files::{create_folder, files_below, may_be_tape};
use oric_player::{Error, natural_order};
use oric_tape::{Doubts, sha256};

use crate::Result;

pub(crate) struct Folder {
    root: PathBuf,
    out: PathBuf,
}

/// A file that may be a tape.
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    /// Its path within the folder.
    pub(crate) name: PathBuf,
}

/// A file's length and time of change, by which it is known to be as it was.
pub(crate) type Stamp = Option<(u64, SystemTime)>;

impl Folder {
    pub(crate) fn new(folder: &Path, out: &Path) -> Result<Self> {
        let real = |path: &Path| fs::canonicalize(path).map_err(|it| Error::of(path.display(), it));
        let root = real(folder)?;
        fs::read_dir(&root).map_err(|cause| Error::of(folder.display(), cause))?;
        create_folder(out)?;
        if root.starts_with(real(out)?) {
            let cause = "the recordings are in this folder; name another for the collection";
            return Err(Error::of(out.display(), cause));
        }
        Ok(Self { root, out: real(out)? })
    }

    pub(crate) fn out(&self) -> &Path {
        &self.out
    }

    pub(crate) fn name(&self) -> String {
        self.root.file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// The files that may be tapes, in natural order, and the names of the others.
    pub(crate) fn inputs(&self) -> (Vec<Input>, Vec<String>) {
        let is_own = |path: &PathBuf| !Doubts::is_named_so(path);
        let (mut tapes, others): (Vec<_>, Vec<_>) = files_below(&self.root, Some(&self.out))
            .filter(is_own)
            .partition(|path| path.is_dir() || may_be_tape(path));
        tapes.sort_by(|a, b| natural_order(a, b));
        let others = others.into_iter().map(|path| self.named(path).shown_name());
        (tapes.into_iter().map(|path| self.named(path)).collect(), others.collect())
    }

    /// The file at `path`, if it is one of the [inputs](Self::inputs).
    pub(crate) fn input(&self, path: &Path) -> Result<Option<Input>> {
        let failure = |cause: &dyn std::fmt::Display| Error::of(path.display(), cause);
        // The file itself may be a link to somewhere else.
        let folder = fs::canonicalize(oric_native::output::folder_of(path));
        let real = folder.map_err(|it| failure(&it))?.join(path.file_name().unwrap_or_default());
        if !real.starts_with(&self.root) {
            return Err(failure(&"this is not in the folder of recordings"));
        }
        Ok((!real.starts_with(&self.out) && may_be_tape(&real)).then(|| self.named(real)))
    }

    /// What changes whenever any file does.
    pub(crate) fn stamp(&self) -> String {
        stamp_below(&self.root, &self.out)
    }

    fn named(&self, path: PathBuf) -> Input {
        Input { name: path.strip_prefix(&self.root).unwrap_or(&path).into(), path }
    }
}

impl Input {
    /// Its name as the catalogue gives it, which is the same on every system.
    pub(crate) fn shown_name(&self) -> String {
        Vec::from_iter(self.name.iter().map(|part| part.to_string_lossy())).join("/")
    }

    /// `text`, which may name the file or a member of it, with no more of its path than that.
    pub(crate) fn shorten(&self, text: &str) -> String {
        text.replace(&self.path.display().to_string(), &self.shown_name())
    }

    pub(crate) fn stamps(&self) -> [Stamp; 2] {
        [stamp(&self.path), stamp(&Doubts::path_beside(&self.path))]
    }
}

pub(crate) fn stamp_below(folder: &Path, except: &Path) -> String {
    let stamps =
        files_below(folder, Some(except)).map(|path| format!("{path:?} {:?}", stamp(&path)));
    sha256(String::from_iter(stamps).as_bytes())
}

pub(crate) fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}
