//! The search for the fast format, in which a bit is two or three chips and so is smeared into its
//! neighbours by any worn tape.
//!
//! ```text
//! acquire ─→ lock ─→ follow        a lock is speed, channel and agility
//!
//! one search:  grammar × channel × tracker ─→ trellis ─→ path
//! ```

mod acquire;
mod algebra;
mod channel;
mod follow;
mod grammar;
mod lock;
mod path;
mod tracker;
mod trellis;

pub(super) use self::acquire::acquire;
pub(super) use self::follow::follow;
pub(super) use self::lock::Lock;
