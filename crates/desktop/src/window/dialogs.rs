//! The system's file dialogs. Each is waited for on a thread of its own, so the Oric runs on.

use std::path::Path;
use std::pin::Pin;
use std::time::{Duration, Instant};

use oric_native::files;
use oric_player::{Pick, SNAPSHOT_EXTENSION};
use oric_tape::TAPE_EXTENSIONS;
use rfd::{AsyncFileDialog, FileHandle};
use winit::event_loop::EventLoopProxy;
use winit::window::Window;

use super::Wake;

const DISK_EXTENSIONS: &[&str] = &[oric_disk::EXTENSION, "zip"];
const LISTING_EXTENSIONS: &[&str] = &["bas", "txt", "lst"];
const ROM_EXTENSIONS: &[&str] = &["rom", "bin", "zip"];
/// A dialog that is over sooner than this was never shown. There is no other way to tell.
const QUICKEST_CANCEL: Duration = Duration::from_millis(300);

type Answer = Pin<Box<dyn Future<Output = Option<Vec<FileHandle>>> + Send>>;

/// `folder` is the one that saves and snapshots go to.
pub(super) fn open(pick: Pick, folder: &Path, parent: &Window, waker: EventLoopProxy<Wake>) {
    let mut dialog = AsyncFileDialog::new().set_parent(parent);
    if matches!(pick, Pick::Snapshot | Pick::Folder) && folder.is_dir() {
        dialog = dialog.set_directory(folder);
    }
    let of_files = |title, kind, extensions: &[&str]| {
        with_filters(dialog.clone().set_title(title), kind, extensions)
    };
    let file = |title, kind, extensions| one(of_files(title, kind, extensions).pick_file());
    let started = Instant::now();
    let answer: Answer = match pick {
        Pick::TapeToInsert => file("Insert a tape", "Tapes", TAPE_EXTENSIONS),
        Pick::DiskToInsert => file("Insert a disk", "Disks", DISK_EXTENSIONS),
        Pick::Snapshot => file("Resume a snapshot", "Snapshots", &[SNAPSHOT_EXTENSION]),
        Pick::Listing => file("Type a listing", "Listings", LISTING_EXTENSIONS),
        Pick::Rom => file("Install a ROM", "ROMs", ROM_EXTENSIONS),
        Pick::Games => one(dialog.set_title("Add a folder of games").pick_folder()),
        Pick::Folder => one(dialog.set_title("Choose a folder for saves").pick_folder()),
        _ => {
            let all = [
                TAPE_EXTENSIONS,
                DISK_EXTENSIONS,
                &[SNAPSHOT_EXTENSION],
                LISTING_EXTENSIONS,
                ROM_EXTENSIONS,
            ];
            let kind = "Tapes, disks, snapshots, listings and ROMs";
            Box::pin(of_files("Open", kind, &all.concat()).pick_files())
        }
    };
    std::thread::spawn(move || {
        let wake = match pollster::block_on(answer) {
            Some(chosen) => Wake::Picked(pick, chosen.into_iter().map(Into::into).collect()),
            None if started.elapsed() < QUICKEST_CANCEL => Wake::DialogMissing,
            None => Wake::DialogCancelled,
        };
        // The window may have been closed meanwhile.
        let _ = waker.send_event(wake);
    });
}

fn one(answer: impl Future<Output = Option<FileHandle>> + Send + 'static) -> Answer {
    Box::pin(async { answer.await.map(|chosen| vec![chosen]) })
}

fn with_filters(dialog: AsyncFileDialog, kind: &str, extensions: &[&str]) -> AsyncFileDialog {
    // There rfd joins all filters into one, and takes `*` for an extension like any other.
    if cfg!(target_os = "macos") {
        return dialog;
    }
    // Many tapes are named in capitals, and some systems mind.
    let cases = extensions.iter().flat_map(|it| [it.to_string(), it.to_uppercase()]);
    dialog.add_filter(kind, &cases.collect::<Vec<_>>()).add_filter("All files", &["*"])
}

/// Opens `folder` in the system's file manager.
pub(super) fn show_folder(folder: &Path) -> Result<(), String> {
    files::create_folder(folder).map_err(|error| error.to_string())?;
    open::that_detached(folder)
        .map_err(|cause| format!("No file manager could show {}: {cause}", folder.display()))
}
