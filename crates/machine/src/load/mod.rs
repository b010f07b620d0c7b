//! How each load went, as the pins and the bus show it. Every front end takes its verdict from here.

mod basic_error;
mod messages;
mod observer;
mod waves;

use std::fmt;

use oric_signal::text::count;
use oric_signal::{Header, TapeTime};

use crate::stored::stored_as;
use crate::{Cycles, Machine, WildEntry};
pub use basic_error::BasicError;
pub(crate) use basic_error::current_line;
pub(crate) use observer::{LoadObserver, Store};
pub use waves::{ByteWaves, TimerReading};

/// The silence after a tape's last file is shorter than this, so a loader that has listened for
/// longer has been given something to read.
const LONGEST_RUN_OUT: Cycles = Cycles::from_secs(3);
/// A loader that has had no tape for this long is not merely finishing its work.
const STARVATION_LIMIT: Cycles = Cycles::from_secs(2);

/// One run of the motor, or one file of it if the ROM reads several.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Load {
    /// When it began.
    pub started: Cycles,
    /// Where the tape stood then.
    pub from: TapeTime,
    /// When the motor stopped, or the next file's header came.
    pub ended: Option<Cycles>,
    /// The latest header, as the ROM read it.
    pub header: Option<Header>,
    /// Where the ROM put the first byte of the body.
    pub address: u16,
    /// How many bytes of the body it has stored.
    pub bytes_stored: usize,
    /// Each timer reading, if they are [kept](Machine::keep_load_details).
    pub readings: Vec<TimerReading>,
    /// Each byte of the body, if they are [kept](Machine::keep_load_details).
    pub body: Vec<StoredByte>,
    bad_bytes: usize,
    first_bad_address: u16,
    complaint: Option<messages::Message>,
    /// For how long a loader has listened to this tape.
    listened: Cycles,
}

stored_as! {
    struct Load {
        started, from, ended, header, address, bytes_stored, bad_bytes, first_bad_address, complaint,
        listened
    } without { readings, body }
}

/// A byte of a file's body.
#[derive(Clone, Copy, Debug)]
pub struct StoredByte {
    /// What was stored.
    pub value: u8,
    /// How many of the load's [readings](Load::readings) came before it.
    pub readings: u32,
}

/// What has gone wrong with a load, or with what was loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The ROM said "Errors found".
    ErrorsFound,
    /// The ROM stored bytes with bad parity and said nothing, as BASIC 1.0 does.
    #[non_exhaustive]
    BadParity {
        /// How many.
        bytes: usize,
        /// The address of the first.
        first: u16,
    },
    /// The ROM gave up, as BASIC 1.0 does on a false start bit.
    #[non_exhaustive]
    Aborted {
        /// How much of the body it had stored.
        bytes_stored: usize,
    },
    /// A loader is still listening at the end of the tape.
    TapeRanOut,
    /// A loader is listening, and the tape is stopped or missing.
    NoTape,
    /// A program is waiting for a disk in this drive, which is empty.
    #[non_exhaustive]
    NoDisk {
        /// Its letter.
        drive: char,
    },
    /// The Microdisc's EPROM has found no system to start.
    NoBoot,
    /// A program has entered the free EPROM where only the original has something.
    #[non_exhaustive]
    NoEpromRoutine {
        /// Where.
        address: u16,
    },
    /// A program has entered a free ROM where only an original has something.
    WildEntry(WildEntry),
    /// An earlier release of the free ROM, which a snapshot has brought, has said the same itself.
    #[non_exhaustive]
    Refused {
        /// What, in the ROM's words.
        cause: String,
    },
    /// BASIC has stopped a program, or turned down something typed.
    Basic(BasicError),
    /// The processor has met an opcode that halts it.
    #[non_exhaustive]
    Halted {
        /// The opcode's address.
        address: u16,
    },
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ErrorsFound => write!(f, "the ROM said \"Errors found\""),
            Self::BadParity { bytes, first } => {
                let bytes = count(*bytes, "byte");
                write!(f, "the ROM loaded {bytes} with bad parity, the first at ${first:04X}")
            }
            Self::Aborted { bytes_stored } => {
                write!(f, "the ROM aborted the load after {}", count(*bytes_stored, "byte"))
            }
            Self::TapeRanOut => write!(f, "the tape ran out while the machine was still reading"),
            Self::NoTape => write!(f, "the machine is waiting for a tape, and none is playing"),
            Self::NoDisk { drive } => {
                write!(f, "the machine is waiting for a disk in drive {drive}")
            }
            Self::NoBoot => write!(f, "the disk in drive A does not boot"),
            Self::NoEpromRoutine { address } => write!(
                f,
                "the free EPROM has no routine at ${address:04X}: the Microdisc's original is needed"
            ),
            Self::WildEntry(entry) => {
                write!(f, "the free ROM has no routine at {entry}: the original ROM is needed")
            }
            Self::Refused { cause } => {
                write!(f, "the free ROM refused it ({cause}): the original ROM is needed")
            }
            Self::Basic(error) => write!(f, "BASIC stopped with {error}"),
            Self::Halted { address } => write!(f, "the CPU has halted, at ${address:04X}"),
        }
    }
}

impl Load {
    /// Whether the ROM has stored all that the header asks for.
    pub fn is_complete(&self) -> bool {
        self.expected_bytes() == Some(self.bytes_stored)
    }

    /// Whether a loader, the ROM's or any other, is part of the way through something.
    pub fn is_under_way(&self) -> bool {
        self.is_in_body() || self.ended.is_none() && self.listened > LONGEST_RUN_OUT
    }

    /// Whether the ROM has stored some of a body, and is waiting for more.
    pub fn is_in_body(&self) -> bool {
        self.ended.is_none() && self.bytes_stored > 0 && !self.is_complete()
    }

    /// What has gone wrong with it so far.
    pub fn failure(&self) -> Option<Failure> {
        let &Self { bytes_stored, bad_bytes, first_bad_address, .. } = self;
        let is_cut_short = self.ended.is_some()
            && !self.overwrites_system_variables()
            && self.expected_bytes().is_some_and(|expected| bytes_stored < expected);
        match self.complaint {
            Some(messages::Message::ErrorsFound) => Some(Failure::ErrorsFound),
            Some(_) => Some(Failure::Aborted { bytes_stored }),
            None if is_cut_short => Some(Failure::Aborted { bytes_stored }),
            None => (bad_bytes > 0)
                .then_some(Failure::BadParity { bytes: bad_bytes, first: first_bad_address }),
        }
    }

    /// The body's length by its header. That is unknown if the body has not gone to the header's
    /// address, as an array's does not.
    fn expected_bytes(&self) -> Option<usize> {
        let header = self.header.filter(|_| self.bytes_stored > 0)?;
        (header.start == self.address).then(|| header.span())
    }

    /// A file that loads over the ROM's own pointers can end its load early, and on purpose.
    fn overwrites_system_variables(&self) -> bool {
        self.address < 0x0300
    }
}

/// Loads.
impl Machine {
    /// The loads since power-on, in order. Of a long series, the early ones that
    /// went well are forgotten.
    pub fn loads(&self) -> &[Load] {
        self.board.probe.loads.all()
    }

    /// All that has gone wrong since power-on, causes before their effects. A snapshot keeps the
    /// failed loads, whose bytes are still in memory, but not the messages of BASIC before it.
    pub fn failures(&self) -> Vec<Failure> {
        let halt = || Failure::Halted { address: self.registers().pc };
        let refusal = self.board.probe.loads.refusal().map(|cause| Failure::Refused { cause });
        let of_loads = self.loads().iter().filter_map(Load::failure);
        if let Some(entry) = self.wild_entry() {
            // Whatever else has gone wrong has most likely come of that.
            return [Failure::WildEntry(entry)].into_iter().chain(of_loads).collect();
        }
        let of_disk = self.disk_failure();
        let is_explained = matches!(of_disk, Some(Failure::NoEpromRoutine { .. }));
        (of_loads.chain(refusal))
            .chain(self.basic_errors().iter().cloned().map(Failure::Basic))
            .chain(self.starvation())
            .chain(of_disk)
            .chain((self.is_halted() && !is_explained).then(halt))
            .collect()
    }

    /// The first since power-on.
    #[inline]
    pub fn wild_entry(&self) -> Option<WildEntry> {
        self.board.probe.entries.wild_entry
    }

    /// The errors that BASIC has reported since power-on or the snapshot. Of a long series, the
    /// first few and the latest are kept.
    pub fn basic_errors(&self) -> &[BasicError] {
        self.board.probe.loads.basic_errors()
    }

    /// Why a listening loader is getting no signal, once it has waited for long enough to be sure.
    pub fn starvation(&self) -> Option<Failure> {
        let has_run_out = self.deck().tape().is_some() && self.deck().has_run_out();
        let lack = if has_run_out { Failure::TapeRanOut } else { Failure::NoTape };
        (self.board.probe.loads.starved_for() >= STARVATION_LIMIT).then_some(lack)
    }

    /// Makes each [`Load`] from now on keep its timer readings and its body.
    pub fn keep_load_details(&mut self) {
        self.board.probe.loads.keep_details();
    }
}
