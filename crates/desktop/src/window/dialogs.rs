//! The system's file dialogs. Each is waited for on a thread of its own, so the Oric runs on.

use std::path::Path;
use std::pin::Pin;
use std::time::{Duration, Instant};

use rfd::{AsyncFileDialog, FileHandle};
use winit::event_loop::EventLoopProxy;
use winit::window::Window;

use super::Wake;
use crate::command::Pick;
use crate::folder::SNAPSHOT_EXTENSION;
use crate::media::LISTING_EXTENSIONS;

const TAPE_EXTENSIONS: &[&str] =
    &["tap", "wav", "zip", "ort", "csw", "tzx", "flac", "mp3", "ogg", "aif", "aiff"];
const ROM_EXTENSIONS: &[&str] = &["rom", "bin", "zip"];
/// A dialog that is over sooner than this was never shown. There is no other way to tell.
const QUICKEST_CANCEL: Duration = Duration::from_millis(300);

/// `folder` is the one that saves and snapshots go to.
pub(super) fn open(pick: Pick, folder: &Path, parent: &Window, waker: EventLoopProxy<Wake>) {
    let mut dialog = AsyncFileDialog::new().set_parent(parent);
    if matches!(pick, Pick::Snapshot | Pick::Folder) && folder.is_dir() {
        dialog = dialog.set_directory(folder);
    }
    let file = |title, kind, extensions: &[&str]| {
        // Many tapes are named in capitals, and some systems mind.
        let cases = extensions.iter().flat_map(|it| [it.to_string(), it.to_uppercase()]);
        let dialog = dialog.clone().set_title(title).add_filter(kind, &cases.collect::<Vec<_>>());
        Box::pin(dialog.add_filter("All files", &["*"]).pick_file())
    };
    let started = Instant::now();
    let answer: Pin<Box<dyn Future<Output = Option<FileHandle>> + Send>> = match pick {
        Pick::Anything => {
            let all = [TAPE_EXTENSIONS, &[SNAPSHOT_EXTENSION], LISTING_EXTENSIONS, ROM_EXTENSIONS];
            file("Open", "Tapes, snapshots, listings and ROMs", &all.concat())
        }
        Pick::TapeToInsert => file("Insert a tape", "Tapes", TAPE_EXTENSIONS),
        Pick::Snapshot => file("Resume a snapshot", "Snapshots", &[SNAPSHOT_EXTENSION]),
        Pick::Listing => file("Type a listing", "Listings", LISTING_EXTENSIONS),
        Pick::Rom => file("Install a ROM", "ROMs", ROM_EXTENSIONS),
        Pick::Folder => Box::pin(dialog.set_title("Choose a folder for saves").pick_folder()),
    };
    std::thread::spawn(move || {
        let wake = match pollster::block_on(answer) {
            Some(chosen) => Wake::Picked(pick, chosen.into()),
            None if started.elapsed() < QUICKEST_CANCEL => Wake::DialogMissing,
            None => Wake::DialogCancelled,
        };
        // The window may have been closed meanwhile.
        let _ = waker.send_event(wake);
    });
}
