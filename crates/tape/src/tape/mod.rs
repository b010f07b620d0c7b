//! Opening, playing, listing and converting a tape of any format.

mod contents;
mod convert;
mod doubts;
mod edit;
mod gaps;
mod inputs;
pub mod live;
mod open;
mod playback;
mod transcript;
mod warnings;

pub use self::contents::{Contents, ListedFile};
pub use self::convert::{Conversion, Converted};
pub use self::doubts::{Doubts, content_hash, sha256};
pub use self::edit::Edit;
pub use self::open::{TAPE_EXTENSIONS, is_named_like_a_tape};
pub use self::playback::{Input, Playback, Tape};
pub use self::transcript::{Restored, Transcript};
pub use self::warnings::OtherSignal;
