//! Finding disks in what the user has, and describing them.

use std::path::Path;

use oric_disk::{Disk, EXTENSION, LARGEST_IMAGE, System, sedoric};
use oric_tape::{Source, text};

use crate::folder::file_name;
use crate::{Error, order};

/// What a new disk is labelled.
pub(crate) const BLANK_LABEL: &str = "Blank disk";
/// Why a disk that holds only data cannot be started.
pub(crate) const NO_SYSTEM: &str =
    "this disk has no system on it, so it cannot boot; open it with one that has, such as Sedoric";
/// Enough to know an image by.
const HEAD_LENGTH: u64 = 16;
/// A zip of more is no set, and is not unpacked as one.
const MOST_IN_A_SET: usize = 32;

/// Whether `source` is an image by its contents, or is named like one and is no tape or zip.
pub fn is_disk(source: &Source) -> bool {
    source.head(HEAD_LENGTH).is_ok_and(|head| oric_disk::is_image(&head))
        || is_named_like_a_disk(source.name().as_ref())
            && !source.is_tape()
            && matches!(source.zip_members(), Ok(None))
}

/// Whether it may be a disk that is ruined, if it is none.
pub fn is_named_like_a_disk(path: &Path) -> bool {
    // A Mac keeps a file's attributes beside it, under the same name with this in front.
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(EXTENSION))
        && !file_name(path).starts_with("._")
}

/// The one disk that `source` is, or that is in a zip. It may be for another interface.
pub fn open_disk(source: &Source) -> Result<Disk, Error> {
    let images =
        if source.zip_members()?.is_some() { images_in(source)? } else { vec![source.clone()] };
    match &images[..] {
        [image] => read(image),
        _ => {
            let disks = text::count(images.len(), "disk");
            Err(Error::of(source.name(), format!("this is a zip of {disks}, where one is needed")))
        }
    }
}

/// The disks for a Microdisc that `source` is or holds, in natural order, and what is wrong with any.
pub(crate) fn all_in(source: &Source) -> Result<(Vec<Disk>, Vec<Error>), Error> {
    let (mut disks, mut complaints) = (Vec::new(), Vec::new());
    for image in images_in(source)? {
        match read(&image).map(|disk| (disk.system().foreign_name(), disk)) {
            Ok((None, disk)) => disks.push(disk),
            Ok((Some(what), _)) => {
                let cause = format!("it is {what}, and only the Microdisc is emulated");
                complaints.push(Error::of(image.name(), cause));
            }
            Err(cause) => complaints.push(cause),
        }
    }
    Ok((disks, complaints))
}

pub(crate) fn are_in(source: &Source) -> bool {
    images_in(source).is_ok_and(|images| !images.is_empty())
}

fn images_in(source: &Source) -> Result<Vec<Source>, Error> {
    let Some(mut members) = source.zip_members()? else {
        return Ok(Vec::from_iter(is_disk(source).then(|| source.clone())));
    };
    members.retain(|member| {
        is_named_like_a_disk(member.name().as_ref())
            || member.head(HEAD_LENGTH).is_ok_and(|head| oric_disk::is_image(&head))
    });
    if members.len() > MOST_IN_A_SET || members.iter().any(|it| it.size() > LARGEST_IMAGE) {
        return Err(Error::of(
            source.name(),
            "too large to open as a set of disks; unpack it first",
        ));
    }
    members.sort_by(|a, b| order::natural(a.name().as_ref(), b.name().as_ref()));
    Ok(members.iter().map(|member| member.unpack()).collect::<Result<_, _>>()?)
}

/// Tracks that are missing at the end of an image are unformatted, unless a file needs them.
fn read(source: &Source) -> Result<Disk, Error> {
    let image = source.read(LARGEST_IMAGE, "a disk image")?;
    let disk = Disk::from_image(&file_name(source.name()), &image);
    let disk = disk.map_err(|cause| Error::of(source.name(), cause))?;
    if let missing @ 1.. = Disk::tracks_missing_from(&image) {
        let tracks = text::count(missing, "track");
        if !sedoric::files(&disk).is_ok_and(|files| files.iter().all(|file| file.blocks.is_ok())) {
            return Err(Error::of(
                source.name(),
                format!("the disk image is cut short by {tracks}"),
            ));
        }
        log::warn!("{}: the image lacks its last {tracks}, which no file is on", source.name());
    }
    Ok(disk)
}

/// Puts first a disk that boots, and says whether there is one.
pub(crate) fn put_system_first(disks: &mut [Disk]) -> bool {
    let system = disks.iter().position(|disk| disk.system() == System::Microdisc);
    system.map(|place| disks[..=place].rotate_right(1)).is_some()
}
