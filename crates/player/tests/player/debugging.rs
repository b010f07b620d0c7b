//! The debugger, forwards and backwards.

use oric_player::debug::{Debugger, Goal, Halt, Reply, Symbols};
use oric_player::{Emulator, Policy};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::*;

pub(crate) struct Bench {
    pub(crate) oric: Emulator,
    pub(crate) debugger: Debugger,
}

impl Bench {
    /// About to load 300 bytes to $4000, each the low byte of its address.
    pub(crate) fn new() -> Self {
        let file = TapFile::code("STEPS", 0x4000, (0..300).map(|at| at as u8).collect::<Vec<_>>());
        let mut oric = Emulator::new(Setup::default(), Policy::UNWATCHED);
        oric.machine_mut().insert_tape("steps", Tap::from(file).encode(Speed::Fast));
        oric.machine_mut().type_cload(Speed::Fast);
        Self { debugger: Debugger::new(&mut oric), oric }
    }

    /// The answer to the last of `lines`.
    #[track_caller]
    pub(crate) fn say(&mut self, lines: &str) -> String {
        let answers = lines
            .split("; ")
            .map(|it| self.debugger.obey(&mut self.oric, it, &mut || true).unwrap());
        match answers.collect::<Vec<_>>().pop() {
            Some(Reply::Answer(answer)) => answer.text,
            other => panic!("{other:?}"),
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: RngSeed::Fixed(1983),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn going_back_and_on_again_gives_the_very_same_machine(
        moves in prop::collection::vec((prop_oneof![1..40_u64, 1..700_000_u64], 0..5_u8), 6),
    ) {
        let (mut bench, mut earlier) = (Bench::new(), Vec::new());
        for &(steps, change) in &moves {
            bench.say(["type A=A+1", "poke 5000 7", "via", "mem 300 16", "tape"][usize::from(change)]);
            earlier.push(bench.oric.machine().clone());
            bench.say(&format!("step {steps}"));
        }
        let last = bench.oric.machine().clone();
        for (&(steps, _), was) in moves.iter().zip(&earlier).rev() {
            bench.say(&format!("back {steps}"));
            prop_assert!(*bench.oric.machine() == *was);
        }
        bench.say(&format!("goto {}", last.now().0));
        prop_assert!(*bench.oric.machine() == last);
    }
}

#[test]
fn a_breakpoint_in_a_waiting_loop_is_met_at_every_turn_both_ways() {
    let mut bench = Bench::new();
    bench.say(
        "break motor; continue; delete; poke 5000 78 EA 4C 01 50; set pc 5000; step 9; break 5001",
    );
    let mut cycle = |line| {
        bench.say(line);
        bench.oric.machine().now().0
    };
    let first = cycle("continue");
    assert_eq!(
        ["continue", "continue", "reverse"].map(&mut cycle),
        [first + 5, first + 10, first + 5]
    );
    let far = cycle(format!("goto {}", first + 3_000_000).leak());
    assert_eq!(cycle("reverse"), far - 5);
}

#[test]
fn a_watchpoint_stops_after_the_write_and_who_names_the_writer() {
    let mut bench = Bench::new();
    let stop = bench.say("break byte 0; continue; watch 4080..4081; continue");
    assert!(stop.contains("wrote 80 to 4080"), "{stop}");
    let there = bench.oric.machine().clone();
    assert!(bench.say("tape").contains("file 1 \"STEPS\", byte 128"));
    assert!(bench.say("continue").contains("wrote 81 to 4081"));
    assert!(bench.say("continue").contains("ten minutes"));
    assert!(stop.contains(&bench.say("who 4080")));
    bench.say("reverse; reverse");
    assert!(*bench.oric.machine() == there);
    assert!(bench.say("poke 4080 7; step; who 4080").ends_with("changed to 07 since"));
    let tape = bench.say("delete; goto 20000000; break byte 9; reverse; tape");
    assert!(tape.ends_with("byte 9, start bit"), "{tape}");
}

#[test]
fn the_tape_stops_at_a_byte_and_at_each_edge() {
    let mut bench = Bench::new();
    let tape = bench.say("break byte 5 steps; continue; tape");
    assert!(tape.contains("byte 4, stop bits") && tape.ends_with("byte 5, start bit"), "{tape}");
    bench.say("delete; break edge");
    let bits: Vec<String> = (0..5)
        .map(|_| bench.say("continue; tape").rsplit(", ").next().unwrap().to_owned())
        .collect();
    assert_eq!(bits, ["start bit", "bit 0", "bit 0", "bit 1", "bit 1"]);
}

#[test]
fn calls_are_stepped_over_and_out_of_and_conditions_are_heeded() {
    let mut bench = Bench::new();
    bench.debugger.symbols.read("al 005000 .main\n5010 count\n").unwrap();
    // main: SEI, JSR count, JMP main+1.  count: INC $5020, INX, RTS.
    bench.say(
        "break motor; continue; delete; poke main 78 20 10 50 4C 01 50; poke count EE 20 50 E8 60",
    );
    assert!(bench.say("poke 5020 0; set pc main; set x 0; step").ends_with("JSR count"));
    assert!(bench.say("next").starts_with("5004"));
    assert!(bench.say("until count; step; finish").starts_with("5004"));
    assert!(
        bench.say("break count if X >= 5 && [5020] == 9; continue; regs").starts_with("PC=5010 A=")
    );
    assert_eq!(bench.oric.machine().registers().x, 9);
}

#[test]
fn a_routine_that_pulls_its_return_address_is_stepped_over_and_out_of() {
    // It pulls the address to $70 and calls another. Then it pushes it again, or jumps by it.
    for ending in ["A5 71 48 A5 70 48 60", "E6 70 6C 70 00"] {
        let mut bench = Bench::new();
        bench.say("break motor; continue; delete; poke 5000 20 10 50 EA; poke 5030 60");
        bench.say(&format!("poke 5010 68 85 70 68 85 71 20 30 50 {ending}; set pc 5000"));
        assert!(bench.say("next").starts_with("5003"), "{ending}");
        if ending.ends_with("60") {
            assert!(bench.say("set pc 5000; step 5; finish").starts_with("5003"));
        }
    }
}

#[test]
fn a_label_that_stands_twice_is_not_guessed_and_a_later_file_replaces_it() {
    let mut symbols = Symbols::default();
    symbols.read("al 004002 .loop\nal 004008 .loop\nal 004008 .loop\n").unwrap();
    assert!(symbols.address("loop+1").unwrap_err().contains("4002, 4008;"));
    symbols.read("al 004003 .loop\n").unwrap();
    assert_eq!((symbols.address("loop"), symbols.name(0x4002)), (Ok(0x4003), None));
}

#[test]
fn a_halted_cpu_goes_on_from_a_new_pc() {
    let mut bench = Bench::new();
    assert!(bench.say("poke 5000 02 00 00 EA; set pc 5000; continue").contains("halted"));
    assert!(bench.say("set pc 5003; step").starts_with("5004"));
}

#[test]
fn an_interrupt_stops_at_its_handler_and_looking_changes_nothing() {
    let mut bench = Bench::new();
    bench.say("break irq; continue");
    let before = bench.oric.machine().clone();
    assert_eq!(
        before.registers().pc,
        u16::from_le_bytes([before.peek(0xFFFE), before.peek(0xFFFF)])
    );
    assert!(bench.say("mem 300 32; ay; dis; tape; via").contains("[IRQ T1]"));
    assert!(*bench.oric.machine() == before);
    assert_eq!(bench.debugger.back(&mut bench.oric, u64::MAX, &mut || true), Halt::StartOfHistory);
    assert_eq!(bench.debugger.run(&mut bench.oric, Goal::Stop, &mut || true), Halt::Met(1, None));
}

#[test]
fn what_is_no_command_says_why_and_changes_nothing() {
    let mut bench = Bench::new();
    let before = bench.oric.machine().clone();
    for line in [
        "frob",
        "step x",
        "break nowhere",
        "poke BFFF 1 2",
        "set a 100",
        "watch 5..1",
        "break byte 300",
        "break time 1:99",
        "break 4000 if X == 100",
    ] {
        assert!(bench.debugger.obey(&mut bench.oric, line, &mut || true).is_err(), "{line}");
    }
    assert!(*bench.oric.machine() == before && Symbols::default().read("hello there").is_err());
}

#[test]
fn the_players_panel_pauses_at_a_stop_and_goes_back_across_a_key() {
    let mut session = Session::new();
    session.player.toggle_debugger();
    let (before, cursor) = (session.player.machine().clone(), "watch BB80..BFDF");
    session.player.debug("continue");
    session.tap("KeyQ", 'q').wait(0.3).player.debug(cursor);
    (0..400)
        .take_while(|_| session.player.run_at_pace(Cycles(5_000)).length > Duration::ZERO)
        .count();
    let view = session.player.view();
    assert!(view.pace == Pace::Paused && view.debug.unwrap().log.contains("Stop 1: "));
    session.player.debug(&format!("goto {}", before.now().0));
    assert!(session.player.machine().ram() == before.ram());
}

#[test]
fn a_stop_moves_with_its_label_when_the_symbols_are_read_again() {
    let mut session = Session::new();
    let labels = session.write("a.lbl", "al 4000 .start\nal 4001 .gone\n");
    assert!(session.player.use_symbols(vec!["absent.lbl".into()]).is_err());
    session.player.use_symbols(vec![labels]).unwrap();
    session.player.toggle_debugger();
    ["break start", "break gone", "press A"].iter().for_each(|line| session.player.debug(line));
    session.write("a.lbl", "al 4100 .start\n");
    session.player.reload_symbols();
    session.player.debug("stops");
    assert!(session.player.view().debug.unwrap().log.ends_with("> stops\n1: at 4100 (start)"));
}
