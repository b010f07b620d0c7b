//! The VIA jumps over cycles by arithmetic. Here it is held equal to timers that count every one.

use oric_chips::via::{Register, Via};
use proptest::prelude::*;

use crate::seeded;

const T1: u8 = 0x40;
const T2: u8 = 0x20;

/// Both timers in their timed modes, as the data sheet draws them.
#[derive(Default)]
struct Timers {
    acr: u8,
    flags: u8,
    /// The flags set in this cycle, which no access can clear.
    fresh: u8,
    latches: [u16; 2],
    counters: [u16; 2],
    loading: [bool; 2],
    armed: [bool; 2],
    t1_reloads: bool,
    pb7: bool,
}

impl Timers {
    fn tick(&mut self) {
        self.fresh = 0;
        if std::mem::take(&mut self.t1_reloads) {
            (self.counters[0], self.loading[0]) = (self.latches[0], true);
        }
        for (timer, flag) in [T1, T2].into_iter().enumerate() {
            if std::mem::take(&mut self.loading[timer]) {
                continue;
            }
            let (counter, underflow) = self.counters[timer].overflowing_sub(1);
            self.counters[timer] = counter;
            self.t1_reloads |= underflow && flag == T1;
            if underflow && self.armed[timer] {
                self.fresh |= flag;
                self.pb7 ^= flag == T1;
                self.armed[timer] = flag == T1 && self.acr & 0x40 != 0;
            }
        }
        self.flags |= self.fresh;
    }

    fn write(&mut self, register: Register, value: u8) {
        let timer =
            usize::from(matches!(register, Register::T2CounterLow | Register::T2CounterHigh));
        let [low, high] = self.latches[timer].to_le_bytes();
        match register {
            Register::Ifr => self.flags &= !value | self.fresh,
            Register::T1LatchLow | Register::T2CounterLow => {
                self.latches[timer] = u16::from_le_bytes([value, high]);
            }
            _ => {
                self.latches[timer] = u16::from_le_bytes([low, value]);
                self.flags &= ![T1, T2][timer] | self.fresh;
            }
        }
        if matches!(register, Register::T1CounterHigh | Register::T2CounterHigh) {
            self.counters[timer] = self.latches[timer];
            (self.loading[timer], self.armed[timer]) = (true, true);
            self.t1_reloads &= timer != 0;
            self.pb7 &= timer != 0;
        }
    }
}

fn timer_write() -> impl Strategy<Value = (Register, u8)> {
    use Register::*;
    prop_oneof![
        (prop::sample::select(&[T1LatchLow, T2CounterLow][..]), 0..40_u8),
        (prop::sample::select(&[T1LatchHigh, T1CounterHigh, T2CounterHigh][..]), 0..2_u8),
        (Just(Ifr), any::<u8>()),
    ]
}

fn pause() -> impl Strategy<Value = u64> {
    prop_oneof![4 => 1..50_u64, 1 => 1..1000_u64]
}

/// All that can be seen from outside, but for what timer 1 keeps moving.
fn steady_outputs(via: &Via) -> (u8, u8, u8, [bool; 3]) {
    (via.peek(Register::Ifr), via.port_a(), via.port_b() & 0x7F, [via.ca2(), via.cb1(), via.cb2()])
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_timers_equal_their_twin(free_run in any::<bool>(), script in prop::collection::vec((pause(), timer_write()), 1..60)) {
        let (mut via, mut twin) = (Via::default(), Timers::default());
        twin.acr = if free_run { 0xC0 } else { 0x80 };
        via.write(Register::Acr, twin.acr);
        use Register::*;
        let start = [T1LatchLow, T1CounterHigh, T2CounterLow, T2CounterHigh].map(|register| (0, (register, 9)));
        for (step, (pause, (register, value))) in start.into_iter().chain(script).enumerate() {
            via.advance_to(via.now() + pause);
            (0..pause).for_each(|_| twin.tick());
            if step >= start.len() {
                let word = |low, high| u16::from_le_bytes([via.peek(low), via.peek(high)]);
                let counters = [word(T1CounterLow, T1CounterHigh), word(T2CounterLow, T2CounterHigh)];
                prop_assert_eq!((counters, via.peek(Ifr), via.port_b() >= 0x80), (twin.counters, twin.flags, twin.pb7));
            }
            via.write(register, value);
            twin.write(register, value);
        }
    }

    #[test]
    fn in_any_mode_a_leap_equals_single_cycles_and_nothing_changes_before_the_next_event(
        script in prop::collection::vec((pause(), 0..16_u16, prop_oneof![0..4_u8, any::<u8>()], any::<[bool; 2]>()), 1..60),
    ) {
        let mut via = Via::default();
        for (pause, address, value, [is_write, cb1]) in script {
            let (mut stepped, end) = (via.clone(), via.now() + pause);
            let mut toggled = Vec::new();
            for cycle in via.now() + 1..=end {
                toggled.extend(stepped.advance_to(cycle).map(|toggles| toggles.first));
                prop_assert!(cycle >= via.next_event() || steady_outputs(&stepped) == steady_outputs(&via));
            }
            let toggles = via.advance_to(end).into_iter();
            let leapt = toggles.flat_map(|all| (0..all.count).map(move |nth| all.first + nth * all.period));
            prop_assert_eq!(leapt.collect::<Vec<_>>(), toggled);
            prop_assert_eq!(&via, &stepped);

            via.set_cb1(cb1);
            if is_write {
                via.write(Register::at(address), value);
            } else {
                via.read(Register::at(address));
            }
        }
    }
}
