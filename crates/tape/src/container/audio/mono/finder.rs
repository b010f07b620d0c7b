//! Telling the channel with the tape from those with anything else.
//!
//! Loudness proves nothing, and nor does parity: the other side of the cassette, heard backwards,
//! has both. A leader does. While a channel that has shown one goes on, the others are judged by it.

use std::ops::Range;

use super::window::{Sign, Window};

/// Channels that are this alike are one sound, and there is nothing to find.
const TWINS: f32 = 0.9;
/// Two worn readings of one track are at least this alike, and two tracks are not.
const SAME_TRACK: f32 = 0.6;
/// Less alike than this, they surely are two.
const OTHER_TRACK: f32 = SAME_TRACK / 2.0;
/// With less than this share of the strongest channel's power, a channel is empty.
const EMPTY: f32 = 1e-4;
/// With more than this share of the tape's, it would be heard in the tape's pauses.
const LOUD: f32 = 0.05;

/// What a channel held when another was known to hold the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Unknown,
    Tape,
    /// Speech, music, hiss or a tone.
    Noise,
    /// Bytes that are not the tape's: its other side, or a second tape.
    OtherTrack,
}

impl Role {
    /// The sign on which such a channel is believed to hold the tape.
    fn proof(self) -> Sign {
        match self {
            Self::Unknown | Self::Tape => Sign::RegularWaves,
            Self::Noise => Sign::Bytes,
            Self::OtherTrack => Sign::Leader,
        }
    }
}

pub(super) struct Finder {
    roles: Vec<Role>,
    /// The channel that is in the middle of a file.
    held: Option<usize>,
    /// The tape's channel, if it was the only sound in the last window.
    alone: Option<usize>,
    has_met_second_tape: bool,
}

impl Finder {
    pub(super) fn new(channels: usize) -> Self {
        Self {
            roles: vec![Role::Unknown; channels],
            held: None,
            alone: None,
            has_met_second_tape: false,
        }
    }

    /// Learns from a window that is to be read again. Says whether the tape has been found.
    pub(super) fn learn(&mut self, window: &Window) -> bool {
        if let Some(channel) = self.sole_sound(window) {
            let has_leader = window.ends_regularly(channel)
                && window.examine(channel, &window.whole()).0 == Sign::Leader;
            let is_twin = |&it: &usize| window.likeness([channel, it], &window.whole()) > TWINS;
            for twin in self.channels().filter(|_| has_leader).filter(is_twin) {
                self.roles[twin] = Role::Tape;
            }
            return has_leader;
        }
        self.search(window);
        self.held = None;
        self.roles.contains(&Role::Tape)
    }

    /// The channels that may hold the tape in the next window. There is at least one.
    pub(super) fn candidates(&mut self, window: &Window) -> Vec<usize> {
        if let Some(channel) = self.sole_sound(window)
            && matches!(self.roles[channel], Role::Unknown | Role::Tape)
        {
            self.held = None;
            self.alone = Some(channel).filter(|&it| self.roles[it] == Role::Tape);
            return self.channels().collect();
        }
        match self.held.filter(|&held| window.ends_regularly(held)) {
            Some(held) => {
                self.judge_others(window, held, &window.whole(), &[Role::Unknown, Role::Noise]);
                self.dismiss_second_tapes(window, held);
                vec![held]
            }
            None => self.search(window),
        }
    }

    /// Whether two channels that have each shown a leader have held different bytes at once.
    pub(super) fn has_met_second_tape(&self) -> bool {
        self.has_met_second_tape
    }

    /// The start of a second tape's file has gone by, so the rest must not be taken for the first's.
    fn dismiss_second_tapes(&mut self, window: &Window, tape: usize) {
        for other in self.channels().filter(|&other| other != tape) {
            let is_rival = |span| is_rival(window, [tape, other], &span, Sign::Bytes);
            if self.roles[other] == Role::Tape
                && is_rival(window.whole())
                && is_rival(window.examine(tape, &window.whole()).1)
            {
                (self.roles[other], self.has_met_second_tape) = (Role::OtherTrack, true);
            }
        }
    }

    /// A bit for each channel that holds some other track.
    pub(super) fn other_tracks(&self) -> u32 {
        let others = self.channels().filter(|&channel| self.roles[channel] == Role::OtherTrack);
        others.fold(0, |bits, channel| bits | 1_u32.checked_shl(channel as u32).unwrap_or(0))
    }

    fn channels(&self) -> Range<usize> {
        0..self.roles.len()
    }

    /// The strongest channel, if every other is its twin or is empty, as in most recordings.
    fn sole_sound(&self, window: &Window) -> Option<usize> {
        let whole = window.whole();
        let powers: Vec<f32> = self.channels().map(|it| window.power(it, &whole)).collect();
        let strongest = self.channels().max_by(|&a, &b| powers[a].total_cmp(&powers[b]))?;
        let adds_nothing = |other: usize| {
            other == strongest
                || powers[other] <= EMPTY * powers[strongest]
                || window.likeness([strongest, other], &whole) > TWINS
        };
        self.channels().all(adds_nothing).then_some(strongest)
    }

    fn search(&mut self, window: &Window) -> Vec<usize> {
        let whole = window.whole();
        let (signs, spans): (Vec<_>, Vec<_>) =
            self.channels().map(|channel| window.examine(channel, &whole)).unzip();
        let is_believed = |roles: &[Role], channel: usize| signs[channel] >= roles[channel].proof();
        let rank = |it: usize| (signs[it], self.roles[it] == Role::Tape, window.power(it, &whole));
        let believed = self.channels().filter(|&channel| is_believed(&self.roles, channel));
        let best = believed.reduce(|best, it| if rank(it) > rank(best) { it } else { best });
        // A file is read to its end, whatever starts beside it.
        let alone = self.alone.take().filter(|&alone| signs[alone] >= Sign::Bytes);
        let ending = self.held.take().filter(|&held| signs[held] >= Sign::RegularWaves).or(alone);
        let is_beside = |held: usize, other: usize| {
            is_rival(window, [held, other], &spans[held], Sign::RegularWaves)
        };
        if let Some(held) = ending.filter(|&held| self.channels().any(|it| is_beside(held, it))) {
            self.judge_others(window, held, &spans[held], &[Role::Unknown, Role::Noise]);
            self.held = Some(held);
            return vec![held];
        }
        let Some(best) = best else {
            let is_open = |&it: &usize| matches!(self.roles[it], Role::Unknown | Role::Tape);
            return self.channels().filter(is_open).collect();
        };
        if signs[best] == Sign::Leader {
            self.roles[best] = Role::Tape;
            self.judge_others(
                window,
                best,
                &spans[best],
                &[Role::Unknown, Role::Tape, Role::Noise],
            );
        }
        if signs[best] >= Sign::Bytes && self.roles[best] == Role::Tape {
            self.held = Some(best).filter(|&best| window.ends_regularly(best));
        }
        let is_candidate = |&channel: &usize| {
            is_believed(&self.roles, channel)
                // A turbo format's waves may show no sign at all.
                || self.roles[channel] == Role::Tape && signs[best] < Sign::Bytes
                || window.skewed_likeness([best, channel], &spans[best]) > SAME_TRACK
        };
        self.channels().filter(is_candidate).collect()
    }

    /// Gives a new role to each channel that has one of `open`, by what it holds during a `span`
    /// in which `tape` holds the tape.
    fn judge_others(&mut self, window: &Window, tape: usize, span: &Range<usize>, open: &[Role]) {
        let tape_power = window.power(tape, span);
        for other in self.channels().filter(|&other| other != tape) {
            let power = window.power(other, span);
            if !open.contains(&self.roles[other]) || power <= EMPTY * tape_power {
                continue;
            }
            let (sign, heard) = window.examine(other, span);
            self.roles[other] = match sign {
                Sign::Leader => Role::Tape,
                Sign::RegularWaves | Sign::None if power <= LOUD * tape_power => continue,
                _ if window.skewed_likeness([tape, other], &heard) > SAME_TRACK => Role::Tape,
                Sign::Bytes => Role::OtherTrack,
                Sign::RegularWaves | Sign::None => Role::Noise,
            };
        }
    }
}

/// Whether the second channel shows at least the sign `least`, of something else than the first holds.
fn is_rival(window: &Window, pair: [usize; 2], span: &Range<usize>, least: Sign) -> bool {
    let is_unlike = |span: &Range<usize>| window.skewed_likeness(pair, span) < OTHER_TRACK;
    // A dropout in it makes the whole span unlike, too.
    is_unlike(span) && {
        let (sign, heard) = window.examine(pair[1], span);
        sign >= least && is_unlike(&heard)
    }
}
