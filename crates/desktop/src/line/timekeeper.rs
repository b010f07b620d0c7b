//! How much sound an overrun has cost, which a device does not say.

/// The card's clock and the computer's may be this share apart.
const DRIFT: f64 = 0.002;
/// Sound that stays so many seconds late, for so many seconds, has lost some without a word.
const UNTOLD_LOSS: f64 = 0.4;
const UNTOLD_FOR: f64 = 1.0;

/// Compares the sound that has come with the time that has passed. Times are in seconds.
#[derive(Default)]
pub(super) struct Timekeeper {
    /// The length of all that has come or been lost.
    sound: f64,
    /// By how much the promptest block of late has trailed that, and when the last one came.
    delay: Option<(f64, f64)>,
    /// Since when every block has been late, and by how much at least.
    late: Option<(f64, f64)>,
}

impl Timekeeper {
    /// Takes in a block of some `length` that has come `now`, and says how much is lost before it.
    pub(super) fn lost_before(&mut self, length: f64, now: f64, after_overrun: bool) -> f64 {
        self.sound += length;
        let own = now - self.sound;
        let usual = self.delay.map_or(own, |(delay, then)| own.min(delay + DRIFT * (now - then)));
        self.delay = Some((usual, now));
        let lateness = own - usual;
        let late = self.late.map_or((now, lateness), |(since, least)| (since, least.min(lateness)));
        self.late = (lateness > UNTOLD_LOSS).then_some(late);
        let lost = match self.late {
            _ if after_overrun => lateness,
            Some((since, least)) if now - since > UNTOLD_FOR => least,
            _ => return 0.0,
        };
        (self.sound, self.late) = (self.sound + lost, None);
        lost
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The losses that are found in 100 s of blocks from a slow card, with 3 s missing in the middle.
    fn losses(is_told: bool) -> Vec<f64> {
        let mut keeper = Timekeeper::default();
        let blocks = (0..2000).filter(|block| !(1000..1060).contains(block));
        let lost = |block: i32| {
            let now = 0.05 * 1.001 * f64::from(block) + 0.002 * f64::from(block % 7);
            keeper.lost_before(0.05, now, is_told && block == 1060)
        };
        blocks.map(lost).filter(|&lost| lost > 0.0).collect()
    }

    #[test]
    fn a_loss_is_measured_once_whether_the_device_tells_of_it_or_not() {
        for losses in [true, false].map(losses) {
            assert!(losses.len() == 1 && (losses[0] - 3.0).abs() < 0.02, "{losses:?}");
        }
    }
}
