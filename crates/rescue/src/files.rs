//! Finds the files in a tape's bytes, and decodes each as far as it can.

use oric_signal::format::{LEADER_BYTES, MARKER, NAME_LEN};
use oric_signal::{FileKind, Header};

use super::basic;
use super::byte::{self, Byte};
use super::decoded::{DecodedFile, SoftByte, Times, has_addresses, header_of, soft_bytes, values};
use super::layout::Alignment;
use super::leaders::{self, NEW_LEADER_SYNC};
use super::preamble::Preamble;
use super::row::{IsDropout, Place, Row};
use super::spans::Span;

/// The least score at which a header with no marker is accepted, and the points that a header earns
/// if its length matches the body's.
const LEAST_PLAUSIBILITY: i32 = 4;
const RIGHT_LENGTH: i32 = 5;
/// Seconds after a body within which further bytes are taken to belong with it.
const TRAILING_PAUSE: f32 = 0.5;
/// A leader that was recorded over a body is misframed for at most this many bytes.
const MISFRAMED_AT_LEADER: usize = 5;

/// The files in the bytes of a tape that lasts for `duration` seconds.
pub(super) fn decoded_files(
    mut bytes: &[Byte],
    duration: f64,
    is_dropout: IsDropout,
) -> Vec<DecodedFile> {
    let mut decoded_files = Vec::new();
    // How many bytes lie after the end of the save that is being read.
    let mut beyond = bytes.len();
    while let Some((at, most_lost)) = leaders::next_file_start(bytes) {
        let leader = bytes[leaders::leader_start(&bytes[..at])].start;
        bytes = &bytes[at..];
        if beyond >= bytes.len() {
            beyond = bytes.len() - 1 - leaders::next_recording(&bytes[1..]);
        }
        let read = |count: usize| {
            let room = leader..bytes.get(count).map_or(duration, |next| next.start);
            let readings = (0..=most_lost)
                .filter_map(|lost| DecodedFile::read(&bytes[..count], lost, &room, is_dropout));
            let plausible = readings.filter(|it| most_lost == 0 || it.score >= LEAST_PLAUSIBILITY);
            plausible.max_by_key(|it| it.score)
        };
        let mut best = read(bytes.len() - beyond);
        if let Some(cut) = best.as_ref().and_then(|it| it.start_of_later_save(bytes)) {
            best = read(cut);
        }
        let Some(Reading { mut decoded, used, .. }) = best else {
            bytes = &bytes[1..];
            continue;
        };
        bytes = &bytes[used..];
        let next = leaders::next_file_start(bytes)
            .map_or(bytes.len(), |(at, _)| leaders::leader_start(&bytes[..at]));
        decoded.take_trailing(&bytes[..next]);
        bytes.get(next).into_iter().for_each(|leader| decoded.doubt_end_if_cut_by(leader));
        decoded_files.push(decoded);
    }
    decoded_files
}

/// When each byte starts that is in doubt or is beside one that is.
fn marks(row: &Row, body: &[SoftByte]) -> Vec<(usize, f64)> {
    let near = |at: usize| &body[at.saturating_sub(1)..body.len().min(at + 2)];
    let places = (0..body.len()).filter(|&at| !near(at).iter().all(SoftByte::is_trusted));
    places.filter_map(|at| Some((at, row.byte(at)?.start))).collect()
}

/// One way of reading a file.
struct Reading {
    decoded: DecodedFile,
    /// How many bytes it takes.
    used: usize,
    /// How plausible its header and length are. The reading with the highest score wins.
    score: i32,
}

impl Reading {
    /// The index of a leader within the body, which shows that a later save was recorded over it. A
    /// body that reads perfectly may hold a leader as data.
    fn start_of_later_save(&self, bytes: &[Byte]) -> Option<usize> {
        let is_right = self.decoded.is_trusted() && !self.decoded.is_miscounted;
        let near = &bytes[..bytes.len().min(self.used + LEADER_BYTES + Header::LEN)];
        let marker = (!is_right).then(|| leaders::next_inner_marker(near))??;
        // A body may well end in a few sync bytes.
        Some(leaders::leader_start(&bytes[..marker]).max(1))
            .filter(|at| at + NEW_LEADER_SYNC < self.used)
    }
}

impl DecodedFile {
    /// Reads a file from its marker on, of which the first `lost` bytes are not there. Its `room`
    /// is from the start of its leader to the next save or the end of the tape.
    fn read(bytes: &[Byte], lost: usize, room: &Span, is_dropout: IsDropout) -> Option<Reading> {
        let mut row = Row::new(bytes, lost, is_dropout);
        let mut preamble = Preamble::read(&row, lost == 0 && bytes[0].value == MARKER)?;
        let last_of = |places: &[Place]| places.iter().rev().flatten().next().copied();
        let name_end = last_of(&row.places[..preamble.len()])?;
        row.drop_preamble(preamble.len(), preamble.is_end_known);

        let mut length = header_of(&preamble.header).body_len(&values(&soft_bytes(&row)));
        let counted = row.ends().map(|end| end.count).min_by_key(|count| count.abs_diff(length));
        let is_stated =
            has_addresses(&preamble.header) || counted == Some(length) && length > NAME_LEN;
        // A body with breaks is counted only roughly.
        let slack = if row.breaks().next().is_some() { length / 16 } else { 0 };
        let is_heard = preamble.header[Header::ADDRESSES].iter().all(|soft| soft.confidence > 0.0);
        let is_near = is_heard && counted.is_some_and(|it| it.abs_diff(length) <= slack);
        let score = preamble.plausibility() + if is_near { RIGHT_LENGTH } else { 0 };
        // What seems a short body may be the rest of the name.
        let count = row.ends().map(|end| end.count).find(|&count| count > NAME_LEN).or(counted);
        if let Some(count) = count.filter(|_| !is_stated && !is_near) {
            preamble.guess_addresses(count);
            length = count;
        }
        preamble.guess_type();
        let mut alignment = row.align(length, is_stated, room.end);
        if is_stated || counted.is_some() {
            row.places.truncate(length);
        }
        let mut body = soft_bytes(&row);
        for &at in alignment.spoilt.iter().filter(|&&at| at < row.places.len()) {
            body[at].doubt();
        }

        // Links that all lead from line to line show that no byte is out of place.
        let is_linked =
            alignment.surplus != 0 && basic::is_whole(&body, header_of(&preamble.header));
        if is_linked {
            alignment =
                Alignment { is_end_certain: alignment.is_end_certain, ..Alignment::default() };
        }

        let last = last_of(&row.places).unwrap_or(name_end);
        let end = bytes[last].end();
        let times = Times {
            leader: room.start,
            header: bytes[0].start..bytes[name_end].end(),
            body: row.byte(0).map_or(bytes[name_end].end(), |byte| byte.start)..end,
            trailing: end..end,
            marks: marks(&row, &body),
        };
        let mut decoded = Self {
            speed: bytes[0].speed,
            parity: bytes[name_end].parity,
            pace: byte::mean_pace(&bytes[..=last]),
            header: preamble.header,
            name: preamble.name,
            lacks_spare_byte: is_linked && alignment.is_end_certain && body.len() < length,
            body,
            surplus: alignment.surplus,
            floating: alignment.floating,
            is_miscounted: alignment.is_miscounted,
            trailing: Vec::new(),
            times,
        };
        let is_total_unknown = decoded.is_miscounted || !decoded.floating.is_empty();
        if is_total_unknown && decoded.header().kind() == FileKind::Basic {
            basic::doubt_shifted_lines(&mut decoded);
        }
        Some(Reading { decoded, used: last + 1, score })
    }

    /// Doubts the end of a body that stops short where a `leader` starts.
    fn doubt_end_if_cut_by(&mut self, leader: &Byte) {
        let reach = MISFRAMED_AT_LEADER as f64 * f64::from(leader.length);
        if !self.is_whole() && leader.start - self.times.body.end < reach {
            self.body.iter_mut().rev().take(MISFRAMED_AT_LEADER).for_each(SoftByte::doubt);
        }
    }

    /// Keeps the bytes between this file and the next, if they follow on and are beyond doubt.
    fn take_trailing(&mut self, bytes: &[Byte]) {
        // Hiss after a closing tone also decodes as bytes, so a byte there must be trusted.
        let goes_on = |a: &Byte, b: &Byte| a.adjoins(b) && (b.is_trusted() || !b.follows_tone());
        let bytes = bytes.chunk_by(goes_on).next().unwrap_or_default();
        let (Some(first), Some(last)) = (bytes.first(), bytes.last()) else { return };
        let pause = (first.start - self.times.body.end) as f32;
        if pause < TRAILING_PAUSE.min(first.tone_before + first.length)
            && bytes.iter().all(|byte| byte.is_trusted() && byte.speed == self.speed)
        {
            self.trailing = bytes.iter().map(|byte| byte.value).collect();
            self.times.trailing = first.start..last.end();
        }
    }
}
