//! Telling by its contents what a file is.

use crate::source::Source;
use crate::tape::Content;
use crate::{Audio, Cause, Tap, limits};

pub(crate) fn read(
    name: &str,
    source: Source,
    warnings: &mut Vec<String>,
) -> Result<Content, Cause> {
    let head = source.head(12)?;
    if head.is_empty() {
        return Err(Cause::NotATape("an empty file".into()));
    }
    if head.ends_with(b"WAVE") {
        return Audio::open_wav(name, source, warnings).map(Content::Audio);
    }
    let tap = Tap::parse(&source.read(limits::TAP_BYTES, "a TAP")?);
    if tap.files().is_empty() && !tap.ends_in_header() {
        return Err(Cause::NotATape("not a tape in any known format".into()));
    }
    Ok(Content::Tap(tap))
}
