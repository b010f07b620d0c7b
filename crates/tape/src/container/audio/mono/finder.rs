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
    /// Bytes that are not the tape's.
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
    has_met_second_tape: bool,
}

impl Finder {
    pub(super) fn new(channels: usize) -> Self {
        Self { roles: vec![Role::Unknown; channels], held: None, has_met_second_tape: false }
    }

    /// Learns from a window that is to be read again. Says whether the tape has been found.
    pub(super) fn learn(&mut self, window: &Window) -> bool {
        if let Some(channel) = self.sole_sound(window) {
            return window.ends_regularly(channel)
                && window.examine(channel, &window.whole()).0 == Sign::Leader;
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
            return self.channels().collect();
        }
        match self.held.filter(|&held| window.ends_regularly(held)) {
            Some(held) => {
                self.judge_others(window, held, &window.whole(), &[Role::Unknown, Role::Noise]);
                self.has_met_second_tape = self.has_met_second_tape || self.has_rival(window, held);
                vec![held]
            }
            None => self.search(window),
        }
    }

    /// Whether two channels that have each shown a leader have held different bytes at once.
    pub(super) fn has_met_second_tape(&self) -> bool {
        self.has_met_second_tape
    }

    fn has_rival(&self, window: &Window, tape: usize) -> bool {
        let whole = window.whole();
        self.channels().filter(|&it| it != tape && self.roles[it] == Role::Tape).any(|other| {
            window.skewed_likeness([tape, other], &whole) < SAME_TRACK / 2.0
                && window.examine(other, &whole).0 >= Sign::Bytes
        })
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
        self.held = None;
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
        let loud = LOUD * window.power(tape, span);
        for other in self.channels().filter(|&other| other != tape) {
            if !open.contains(&self.roles[other]) || window.power(other, span) <= loud {
                continue;
            }
            self.roles[other] = match window.examine(other, span).0 {
                Sign::Leader => Role::Tape,
                _ if window.skewed_likeness([tape, other], span) > SAME_TRACK => Role::Tape,
                Sign::Bytes => Role::OtherTrack,
                Sign::RegularWaves | Sign::None => Role::Noise,
            };
        }
    }
}
