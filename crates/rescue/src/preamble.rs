//! The header and the name, and what can be guessed of them where they are damaged.

use oric_signal::Header;
use oric_signal::format::{BASIC_START, LONGEST_NAME, NAME_LEN};

use super::byte::{Byte, DOUBT_CAP, FrameSync};
use super::decoded::{SoftByte, header_of};
use super::row::{HoleKind, Row};

/// The places of the marker and the header.
const BEFORE_NAME: usize = 1 + Header::LEN;
/// Where the type lies in a header.
const TYPE: usize = 2;
/// Seconds of tone, beyond the stop bits, that show where a body starts.
const LEAST_PAUSE: f32 = 0.0008;

pub(super) struct Preamble {
    pub header: [SoftByte; Header::LEN],
    /// The name, with the zero that ends it.
    pub name: Vec<SoftByte>,
    /// Whether the body is known to start right after it.
    pub is_end_known: bool,
}

impl Preamble {
    /// Reads what follows the marker, which is a row's first place.
    pub(super) fn read(row: &Row, has_marker: bool) -> Option<Self> {
        let mut soft_bytes: Vec<SoftByte> =
            (0..row.places.len().min(BEFORE_NAME + LONGEST_NAME)).map(|at| soft(row, at)).collect();
        let header: [SoftByte; Header::LEN] = soft_bytes.get(1..BEFORE_NAME)?.try_into().ok()?;
        let without_name = BEFORE_NAME + header_of(&header).span();
        let room = row.ends().last().map(|end| end.count.saturating_sub(without_name));
        let pause = (BEFORE_NAME + 1..soft_bytes.len()).find(|&at| {
            row.byte(at).is_some_and(Byte::follows_tone)
                || row.byte(at - 1).is_some_and(Byte::is_closed_by_tone)
        });
        let length =
            name_length(&soft_bytes[BEFORE_NAME..], room, pause.map(|at| at - BEFORE_NAME))?;
        soft_bytes.truncate(BEFORE_NAME + length);

        // After a break, nothing is known to be in its place.
        let is_unsure = |kind: &HoleKind| kind.is_break() && *kind != HoleKind::Timed(0..=0);
        let mut holes = row.holes.iter().take_while(|hole| hole.places.start < soft_bytes.len());
        let broken = holes.find(|hole| is_unsure(&hole.kind)).map(|hole| hole.places.start - 1);
        let unsure = if has_marker { broken } else { Some(0) };
        let is_closed = soft_bytes.last().is_some_and(SoftByte::is_trusted);
        let around_end = row.byte(soft_bytes.len() - 1).zip(row.byte(soft_bytes.len()));
        let pauses = around_end.is_some_and(|(last, first)| {
            last.leads_surely_to(first) && first.tone_before > last.tone_before + LEAST_PAUSE
        });
        let is_read = soft_bytes[BEFORE_NAME..].iter().all(|soft| soft.confidence > 0.0);
        let is_end_known = unsure.is_none() && is_closed && is_read || is_closed && pauses;
        soft_bytes.iter_mut().skip(unsure.unwrap_or(usize::MAX)).for_each(|soft| soft.doubt());
        let mut name = soft_bytes.split_off(BEFORE_NAME);
        name[length - 1].value = 0;
        Some(Self { header: soft_bytes[1..].try_into().ok()?, name, is_end_known })
    }

    pub(super) fn len(&self) -> usize {
        BEFORE_NAME + self.name.len()
    }

    /// Guesses the addresses of a body of `length` bytes, from what was heard of them.
    pub(super) fn guess_addresses(&mut self, length: usize) {
        /// The bonus in confidence for BASIC's usual address, and for the start of a page.
        const BASIC_BONUS: f32 = DOUBT_CAP / 2.0;
        const PAGE_BONUS: f32 = 0.5;
        /// Programs load from here.
        const LOWEST: u16 = 0x0400;
        let Ok(last) = u16::try_from(length - 1) else { return };
        let bytes = |start: u16| [(start + last).to_be_bytes(), start.to_be_bytes()].concat();
        let may_be_basic = self.header[TYPE].value == Header::BASIC;
        let score = |start: u16| {
            let pairs = self.header[Header::ADDRESSES].iter().zip(bytes(start));
            let agreeing = pairs.filter(|(soft, byte)| soft.value == *byte);
            let heard: f32 = agreeing.map(|(soft, _)| soft.confidence).sum();
            match start {
                BASIC_START if may_be_basic => heard + BASIC_BONUS,
                LOWEST.. if start.is_multiple_of(0x100) => heard + PAGE_BONUS,
                _ => heard,
            }
        };
        let starts = (0..=u16::MAX - last).rev().map(|start| (start, score(start)));
        let Some((start, _)) = starts.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };
        for (soft, value) in self.header[Header::ADDRESSES].iter_mut().zip(bytes(start)) {
            if soft.value != value {
                *soft = SoftByte::guess(value);
            }
        }
    }

    /// Guesses a type that is lost, by where the file loads.
    pub(super) fn guess_type(&mut self) {
        if self.header[TYPE] == SoftByte::default() && header_of(&self.header).start != BASIC_START
        {
            self.header[TYPE].value = Header::CODE;
        }
    }

    /// A score for how much this looks like a header and a name: points for usual values, less
    /// points for unusual ones.
    pub(super) fn plausibility(&self) -> i32 {
        const USUAL: [(usize, &[u8]); 5] = [
            (0, &[0]),
            (1, &[0]),
            (TYPE, &[Header::BASIC, Header::CODE]),
            (TYPE + 1, &[0, 0x04, 0x80, Header::AUTORUN]),
            (Header::LEN - 1, &[0]),
        ];
        let vote = |holds: bool| if holds { 1 } else { -2 };
        let is_heard = |soft: &&SoftByte| soft.confidence > 0.0;
        let fields = USUAL.iter().filter(|(at, _)| is_heard(&&self.header[*at]));
        let letters = self.name[..self.name.len() - 1].iter().filter(is_heard);
        fields.map(|(at, usual)| vote(usual.contains(&self.header[*at].value))).sum::<i32>()
            + vote(letters.clone().all(is_letter) && self.name.len() <= NAME_LEN + 1)
            + i32::from(letters.count() > 0)
            + 2 * i32::from(self.is_end_known)
    }
}

/// The byte at a place. A weak byte that was read without frame sync counts as lost.
fn soft(row: &Row, place: usize) -> SoftByte {
    let byte =
        row.byte(place).filter(|byte| byte.confidence >= DOUBT_CAP || byte.sync < FrameSync::Lost);
    byte.map_or(SoftByte::default(), SoftByte::of)
}

fn is_letter(soft: &SoftByte) -> bool {
    (b' '..=b'~').contains(&soft.value)
}

/// The length of a name, with its closing zero. A byte that is lost counts as a zero only if the
/// name does not seem to go on after it, as far as the `pause` before the body or the `room` that
/// the body leaves.
fn name_length(name: &[SoftByte], room: Option<usize>, pause: Option<usize>) -> Option<usize> {
    const USUAL_LONGEST: usize = NAME_LEN + 1;
    let first = name.iter().position(|soft| soft.value == 0);
    if let Some(pause) = pause.filter(|&at| at <= USUAL_LONGEST)
        && !name[..pause].iter().all(SoftByte::is_trusted)
        && first.is_none_or(|first| !name[first].is_trusted() || first >= pause)
    {
        return Some(pause);
    }
    let first = first?;
    let goes_on_to = |&end: &usize| {
        name[end].value == 0
            && room.is_none_or(|room| end <= room)
            && (room == Some(end + 1) || name[first..end].iter().any(SoftByte::is_trusted))
    };
    let ends_name = |soft: &SoftByte| soft.is_trusted() && !is_letter(soft);
    let sure = name.iter().take(USUAL_LONGEST).position(ends_name);
    Some(sure.filter(goes_on_to).unwrap_or(first) + 1)
}
