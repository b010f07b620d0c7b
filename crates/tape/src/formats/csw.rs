//! CSW, the "compressed square wave": half-waves counted in samples.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use super::pulses::{self, Bytes, Pulses, Stop};
use crate::{Cause, Signal, limits};

pub(crate) const MAGIC: &[u8] = b"Compressed Square Wave\x1A";
const PLAIN: u8 = 1;
const ZLIB: u8 = 2;
const STARTS_HIGH: u8 = 1;
/// This byte says that a length of four bytes follows.
const LONG_PULSE: u8 = 0;
const APPLICATION: &[u8; 16] = b"oric\0\0\0\0\0\0\0\0\0\0\0\0";

pub(crate) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Signal, Cause> {
    let mut bytes = Bytes(bytes);
    bytes.take(MAGIC.len())?;
    let (major, _minor) = (bytes.byte()?, bytes.byte()?);
    let (rate, count) = match major {
        1 => (bytes.little(2)?, 0),
        2 => (bytes.little(4)?, bytes.little(4)?),
        _ => return Err(Cause::Unsupported(format!("version {major} of CSW is not read"))),
    };
    let (compression, flags) = (bytes.byte()?, bytes.byte()?);
    let unused = if major == 1 { 3 } else { usize::from(bytes.byte()?) + APPLICATION.len() };
    bytes.take(unused)?;
    if rate == 0 {
        return Err(Cause::damaged("its sample rate is zero"));
    }
    let mut pulses = Pulses::new(rate, flags & STARTS_HIGH != 0);
    let outcome = match compression {
        PLAIN => read_pulses(bytes, count, &mut pulses),
        ZLIB => read_packed_pulses(bytes, &mut pulses),
        _ => return Err(Cause::damaged(format!("{compression} is no compression of CSW"))),
    };
    pulses::conclude(pulses, outcome, warnings)
}

fn read_packed_pulses(packed: Bytes, pulses: &mut Pulses) -> Result<(), Stop> {
    let mut bytes = Vec::new();
    let outcome =
        ZlibDecoder::new(packed.0).take(limits::UNPACKED_BYTES + 1).read_to_end(&mut bytes);
    limits::check_bytes(bytes.len() as u64, limits::UNPACKED_BYTES, "what a CSW unpacks to")?;
    read_pulses(Bytes(&bytes), 0, pulses)?;
    outcome.map(drop).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => Stop::CutShort,
        _ => Cause::damaged(error).into(),
    })
}

fn read_pulses(mut bytes: Bytes, mut due: u32, pulses: &mut Pulses) -> Result<(), Stop> {
    while let Ok(length) = bytes.byte() {
        pulses.pulse(if length == LONG_PULSE { bytes.little(4)? } else { length.into() })?;
        due = due.saturating_sub(1);
    }
    if due == 0 { Ok(()) } else { Err(Stop::CutShort) }
}

/// Writes version 2, compressed.
pub(super) fn write(signal: &Signal, sample_rate: u32, file: &mut impl Write) -> io::Result<()> {
    let count = signal.edges().count() as u32;
    let flags = if signal.starts_high() { STARTS_HIGH } else { 0 };
    let (rate, count) = (sample_rate.to_le_bytes(), count.to_le_bytes());
    file.write_all(&[MAGIC, &[2, 0], &rate, &count, &[ZLIB, flags, 0], APPLICATION].concat())?;
    let mut packed = io::BufWriter::new(ZlibEncoder::new(file, Compression::default()));
    for length in pulses::lengths(signal, sample_rate) {
        match u8::try_from(length) {
            Ok(short) => packed.write_all(&[short])?,
            Err(_) => {
                packed.write_all(&[LONG_PULSE])?;
                packed.write_all(&u32::try_from(length).unwrap_or(u32::MAX).to_le_bytes())?;
            }
        }
    }
    packed.into_inner().map_err(io::IntoInnerError::into_error)?.finish().map(drop)
}
