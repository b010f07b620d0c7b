//! Keys that `oric run` holds down at set times.

use oric_machine::{Cycles, Key, Machine};
use oric_player::parse_key;
use oric_tape::text::count;

use crate::options::number_from;

/// Long enough for the ROM to see a key, and too short for it to repeat.
const USUAL_SECONDS: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) struct Press {
    key: Key,
    start: Cycles,
    length: Cycles,
}

impl Press {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let (key, time) =
            text.rsplit_once('@').ok_or("it is written as in SPACE@2.5 or LEFT@3+1.5")?;
        let seconds = |text: &str| number_from(0.0, 1e9)(text).map(Cycles::from_secs_f64);
        let (start, length) = match time.split_once('+') {
            Some((start, length)) => (seconds(start)?, seconds(length)?),
            None => (seconds(time)?, Cycles::from_secs_f64(USUAL_SECONDS)),
        };
        Ok(Self { key: parse_key(key)?, start, length })
    }
}

/// What is still to be done to the keys, the last first: when, and whether the key goes down.
pub(super) struct Schedule(Vec<(Cycles, bool, Key)>);

impl Schedule {
    /// The times of the `presses` count from where `machine` is now.
    pub(super) fn new(presses: &[Press], machine: &Machine) -> Self {
        let changes = presses.iter().flat_map(|&Press { key, start, length }| {
            let start = machine.now() + start;
            [(start, true, key), (start + length.max(Cycles(1)), false, key)]
        });
        let mut changes = Vec::from_iter(changes);
        changes.sort_by_key(|&(time, is_down, _)| std::cmp::Reverse((time, is_down)));
        Self(changes)
    }

    /// Makes the changes that are due, and says whether more are to come. A key that goes down stays
    /// so until the next call.
    pub(super) fn drive(&mut self, machine: &mut Machine) -> bool {
        let mut pressed = Vec::new();
        let is_due = |now, pressed: &[Key], &(time, _, key): &(Cycles, bool, Key)| {
            time <= now && !pressed.contains(&key)
        };
        while let Some((_, is_down, key)) = self.0.pop_if(|it| is_due(machine.now(), &pressed, it))
        {
            machine.set_key(key, is_down);
            pressed.extend(is_down.then_some(key));
        }
        !self.0.is_empty()
    }

    /// A sentence on the keys that have not been pressed, if there are any.
    pub(super) fn loss(&self) -> Option<String> {
        let unpressed = self.0.iter().filter(|&&(_, is_down, _)| is_down).count();
        (unpressed > 0).then(|| {
            format!("the run ended with {} of --press still to come", count(unpressed, "key"))
        })
    }
}
