//! The 6522, register by register. The figures are those that others have read off real chips.

use oric_chips::via::Register::{self, *};
use oric_chips::via::Via;

const T1: u8 = 0x40;
const T2: u8 = 0x20;
const CB1: u8 = 0x10;
const CB2: u8 = 0x08;
const SHIFTED: u8 = 0x04;
const CA1: u8 = 0x02;
const CA2: u8 = 0x01;
const FREE_RUN: u8 = 0x40;
const DRIVE_PB7: u8 = 0x80;
const COUNT_PB6: u8 = 0x20;

/// Each access takes the next cycle.
trait Program {
    fn wait(&mut self, cycles: u64) -> &mut Self;
    fn put(&mut self, register: Register, value: u8) -> &mut Self;
    fn get(&mut self, register: Register) -> u8;
    fn flags(&self) -> u8;
}

impl Program for Via {
    fn wait(&mut self, cycles: u64) -> &mut Self {
        self.advance_to(self.now() + cycles);
        self
    }

    fn put(&mut self, register: Register, value: u8) -> &mut Self {
        self.wait(1).write(register, value);
        self
    }

    fn get(&mut self, register: Register) -> u8 {
        self.wait(1).read(register)
    }

    fn flags(&self) -> u8 {
        self.peek(Ifr) & 0x7F
    }
}

/// Timer 1, just loaded with 4: it underflows six cycles from now.
fn timer_1(acr: u8) -> Via {
    Via::default().put(Acr, acr).put(T1LatchLow, 4).put(T1CounterHigh, 0).clone()
}

#[test]
fn timer_1_reloads_in_both_modes() {
    for acr in [0, FREE_RUN] {
        let mut via = timer_1(acr);
        assert_eq!([(); 9].map(|()| via.get(T1CounterLow)), [4, 3, 2, 1, 0, 255, 4, 3, 2]);
    }
}

#[test]
fn a_one_shot_flags_once_and_a_free_run_every_period() {
    for (acr, expected) in [(0, vec![6]), (FREE_RUN, vec![6, 12, 18])] {
        let mut via = timer_1(acr);
        let flagged = (1..=20).filter(|_| via.put(Ifr, T1).flags() == T1);
        assert_eq!(flagged.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn four_accesses_clear_the_timer_1_flag_but_not_in_the_cycle_that_sets_it() {
    let accesses: [fn(&mut Via); 4] = [
        |via| _ = via.get(T1CounterLow),
        |via| _ = via.put(T1CounterHigh, 1),
        |via| _ = via.put(T1LatchHigh, 1),
        |via| _ = via.put(Ifr, T1),
    ];
    for access in accesses {
        for (wait, flags) in [(5, T1), (6, 0)] {
            let mut via = timer_1(0);
            access(via.wait(wait));
            assert_eq!(via.flags(), flags);
        }
    }
}

#[test]
fn a_latch_written_in_the_underflow_cycle_is_in_time() {
    assert_eq!(timer_1(FREE_RUN).wait(5).put(T1LatchLow, 100).wait(1).get(T1CounterLow), 99);
    assert_eq!(timer_1(FREE_RUN).wait(6).put(T1LatchLow, 100).get(T1CounterLow), 3);
}

#[test]
fn changing_mode_neither_restarts_nor_arms_timer_1() {
    let flags_later = |acr, wait, new_acr| {
        timer_1(acr).wait(wait).put(Acr, new_acr).wait(1).put(Ifr, T1).wait(20).flags()
    };
    assert_eq!(flags_later(0, 4, FREE_RUN), T1);
    assert_eq!(flags_later(0, 5, FREE_RUN), 0);
    assert_eq!(flags_later(FREE_RUN, 5, 0), 0);
    assert_eq!(flags_later(FREE_RUN, 6, 0), T1);
}

#[test]
fn pb7_is_the_timers_own_bit() {
    let mut via = Via::default();
    assert_eq!(via.put(Ddrb, 0xFF).get(Orb), 0x00);
    assert_eq!(via.put(Acr, DRIVE_PB7).get(Orb), 0x80);
    assert_eq!(via.put(T1LatchLow, 4).put(T1CounterHigh, 0).get(Orb), 0x00);
    assert_eq!(via.wait(4).get(Orb), 0x80);
    assert_eq!(via.wait(5).get(Orb), 0x80);
}

#[test]
fn a_free_run_reports_its_toggles() {
    let mut via = timer_1(DRIVE_PB7 | FREE_RUN);
    let start = via.now();
    let toggles = via.advance_to(start + 20).unwrap();
    assert_eq!((toggles.first - start, toggles.period, toggles.count), (6, 6, 3));
    assert_eq!(timer_1(FREE_RUN).advance_to(100), None);
}

#[test]
fn timer_2_counts_on_and_flags_once() {
    let mut via = Via::default();
    via.put(T2CounterLow, 4).put(T2CounterHigh, 0);
    assert_eq!((via.clone().wait(5).flags(), via.clone().wait(6).flags()), (0, T2));
    assert_eq!([(); 9].map(|()| via.get(T2CounterLow)), [4, 3, 2, 1, 0, 255, 254, 253, 252]);
    assert_eq!(via.wait(200_000).flags(), 0);
}

#[test]
fn timer_2_stops_and_restarts_a_cycle_late() {
    let mut via = Via::default();
    via.put(T2CounterLow, 100).put(T2CounterHigh, 0).put(Acr, COUNT_PB6);
    assert_eq!(via.wait(10).get(T2CounterLow), 99);
    via.put(Acr, 0);
    assert_eq!([(); 2].map(|()| via.get(T2CounterLow)), [99, 98]);
}

#[test]
fn timer_2_counts_falls_of_pb6_from_either_side() {
    let mut via = Via::default();
    via.put(Acr, COUNT_PB6).put(T2CounterLow, 2).put(T2CounterHigh, 0);
    assert_eq!(via.put(Ddrb, 0x40).put(Ddrb, 0).get(T2CounterLow), 1);
    via.set_port_b(!0x40);
    assert_eq!((via.flags(), via.get(T2CounterLow)), (T2, 0));
}

#[test]
fn only_enabled_flags_pull_irq() {
    let mut via = timer_1(0);
    assert!(!via.wait(10).irq());
    assert!(via.put(Ier, 0x80 | T1 | T2).irq());
    assert_eq!((via.get(Ifr), via.get(Ier)), (0x80 | T1, 0x80 | T1 | T2));
    assert!(!via.put(Ier, T1).irq());
    assert_eq!(via.get(Ier), 0x80 | T2);
}

#[test]
fn pcr_chooses_the_active_edges() {
    let lines: [fn(&mut Via, bool); 4] = [Via::set_ca1, Via::set_ca2, Via::set_cb1, Via::set_cb2];
    for (drive, flag) in lines.into_iter().zip([CA1, CA2, CB1, CB2]) {
        let mut falling = Via::default();
        drive(&mut falling, false);
        assert_eq!(falling.flags(), flag);

        let mut rising = Via::default();
        drive(rising.put(Pcr, 0x55), false);
        assert_eq!(rising.flags(), 0);
        drive(&mut rising, true);
        assert_eq!(rising.flags(), flag);
    }
}

#[test]
fn a_port_access_clears_its_flags_unless_c2_is_independent() {
    for (pcr, left) in [(0x00, 0), (0x22, CA2 | CB2)] {
        let mut via = Via::default();
        via.put(Pcr, pcr);
        [Via::set_ca1, Via::set_ca2, Via::set_cb1, Via::set_cb2]
            .iter()
            .for_each(|drive| drive(&mut via, false));
        via.get(OraNoHandshake);
        assert_eq!(via.flags(), CA1 | CA2 | CB1 | CB2);
        via.get(Ora);
        assert_eq!(via.put(Orb, 0).flags(), left);
    }
}

#[test]
fn c2_is_fixed_pulsed_or_held_until_the_handshake() {
    let mut via = Via::default();
    assert_eq!((via.put(Pcr, 0xEC).ca2(), via.cb2()), (false, true));
    assert!(!via.put(Pcr, 0x0A).put(Ora, 0).ca2());
    assert!(via.wait(1).ca2());
    assert!(!via.put(Pcr, 0x80).put(Orb, 0).wait(100).cb2());
    via.set_cb1(false);
    assert!(via.cb2());
}

#[test]
fn a_latched_port_holds_its_inputs_while_the_flag_is_set() {
    let mut via = Via::default();
    via.put(Acr, 0x03).set_port_a(0x12);
    via.set_port_b(0x34);
    via.set_ca1(false);
    via.set_cb1(false);
    via.set_port_a(0x56);
    via.set_port_b(0x78);
    assert_eq!([Ora, Orb, Ora, Orb].map(|port| via.get(port)), [0x12, 0x34, 0x56, 0x78]);
}

#[test]
fn port_a_reads_its_pins_and_port_b_its_output() {
    let mut via = Via::default();
    via.put(Ddra, 0x0F).put(Ora, 0xFF).put(Ddrb, 0x0F).put(Orb, 0xFF).set_port_a(0x11);
    via.set_port_b(0x11);
    assert_eq!((via.get(Ora), via.get(Orb)), (0x11, 0x1F));
}

#[test]
fn the_system_clock_shifts_a_bit_in_two_cycles() {
    let mut via = Via::default();
    via.put(Acr, 2 << 2).put(Sr, 0x00);
    assert_eq!((via.wait(8).peek(Sr), via.flags()), (0x0F, 0));
    assert_eq!((via.wait(8).peek(Sr), via.flags()), (0xFF, SHIFTED));

    via.put(Acr, 6 << 2).put(Sr, 0xA1);
    assert_eq!([(); 8].map(|()| u8::from(via.wait(2).cb2())), [1, 0, 1, 0, 0, 0, 0, 1]);
    assert_eq!((via.wait(100).peek(Sr), via.flags()), (0xA1, SHIFTED));
}

#[test]
fn timer_2_shifts_a_bit_in_twice_its_period() {
    for (mode, flags, clock_edges) in [(5, SHIFTED, 16), (4, 0, 33)] {
        let mut via = Via::default();
        via.put(T2CounterLow, 7).put(T2CounterHigh, 1).put(Acr, mode << 2).put(Sr, 0x01);
        let edges: Vec<u64> = (0..300).filter(|_| via.cb1() != via.wait(1).cb1()).collect();
        assert!(edges.windows(2).all(|pair| pair[1] - pair[0] == 9), "{edges:?}");
        assert_eq!((edges.len(), via.flags() & SHIFTED), (clock_edges, flags));
    }
}

#[test]
fn cb1_shifts_bits_in() {
    let mut via = Via::default();
    via.put(Acr, 3 << 2).put(Sr, 0);
    for bit in (0..8).rev() {
        via.set_cb2(0xC5 >> bit & 1 != 0);
        via.set_cb1(false);
        via.set_cb1(true);
    }
    assert_eq!((via.flags() & SHIFTED, via.get(Sr)), (SHIFTED, 0xC5));
}

#[test]
fn reset_spares_the_latches_and_the_shift_register() {
    let mut via = timer_1(FREE_RUN);
    via.put(Sr, 0x42).put(Ddra, 1).put(Ddrb, 1).put(Pcr, 1).put(Ier, 0xFF).wait(10).reset();
    assert_eq!(
        [Ddra, Ddrb, Acr, Pcr, Ifr, Ier].map(|register| via.get(register)),
        [0, 0, 0, 0, 0, 0x80]
    );
    assert_eq!((via.get(T1LatchLow), via.get(Sr)), (4, 0x42));
}
