//! CLOAD, CSAVE and the tape's entry points.

use oric_machine::{Cycles, Machine, Observer, Rom};
use oric_tape::{Encoding, FileKind, Signal, SignalBuilder, Speed, Tap, TapFile, TapeTime, scan};

use crate::common::{User, noise, original_rom};
use crate::driver::asm::{CLI, PHP, RTS, SEI, code, jmp, jsr, lda, sta};
use crate::driver::{
    CODE, SECOND, answer, boot, finish, load_code, on_both_roms, save, start, status_line, tape_of,
    use_tape,
};

const DATA: u16 = 0x4000;

fn data_file(name: &str, seed: u32) -> TapFile {
    TapFile::code(name, DATA, noise(seed, 300))
}

fn holds(oric: &Machine, file: &TapFile) -> bool {
    oric.ram()[file.header().start.into()..].starts_with(file.body())
}

/// The length of each half-wave, in microseconds.
fn half_waves(signal: &Signal) -> Vec<u64> {
    let times: Vec<_> = signal.edges().map(|edge| edge.time.as_micros_f64()).collect();
    times.windows(2).map(|pair| (pair[1] - pair[0]).round() as u64).collect()
}

fn signal_from(half_waves: impl IntoIterator<Item = u64>) -> Signal {
    let mut builder = SignalBuilder::new(false);
    half_waves.into_iter().for_each(|half| builder.edge_after(TapeTime::from_micros(half)));
    builder.finish()
}

fn every_encoding_loads_in_both_polarities(oric: &mut Machine) {
    let file = data_file("NOISE", 1);
    for encoding in [Encoding::Fast, Encoding::Slow, Encoding::F16] {
        let signal = Tap::from(file.clone()).encode(encoding);
        // F16's halves are unequal, and it is made for one polarity.
        let inverted = (encoding != Encoding::F16).then(|| signal.inverted());
        for signal in [signal].into_iter().chain(inverted) {
            let mut oric = oric.clone();
            oric.load(signal).enter("");
            assert!(holds(&oric, &file) && !oric.shows("Errors"), "{encoding:?}");
        }
    }
}

fn a_wave_is_a_one_up_to_503_microseconds_and_a_zero_from_519(oric: &mut Machine) {
    let file = data_file("", 2);
    let signal = tape_of([file.clone()]);
    let rises: Vec<_> = signal.edges().filter(|edge| edge.rising).map(|edge| edge.time).collect();
    let is_short = |wave: &[TapeTime]| (wave[1] - wave[0]).as_micros_f64() < 500.0;
    let stretch = |wave| if is_short(wave) { [251, 252] } else { [259, 260] };
    oric.insert_tape(
        "tight",
        signal_from([100].into_iter().chain(rises.windows(2).flat_map(stretch))),
    );
    assert!(holds(use_tape(oric, "CLOAD\"\""), &file) && !oric.shows("Errors"));
}

fn cload_passes_over_other_names(oric: &mut Machine) {
    let wanted = data_file("AB", 3);
    let others = [TapFile::code("A", 0x5000, [1]), TapFile::code("ABC", 0x5000, [1])];
    oric.insert_tape("three", tape_of(others.into_iter().chain([wanted.clone()])));
    oric.type_text("CLOAD\"AB\"\n").unwrap();
    for (status, name) in
        [("Searching ..", None), ("Found ..", Some("ABC")), ("Loading ..", Some("AB "))]
    {
        let shown = |oric: &Machine| {
            status_line(oric).starts_with(status) && name.is_none_or(|name| oric.shows(name))
        };
        assert!(oric.run_until(Cycles::from_secs(20), shown), "{status}");
    }
    finish(oric, "");
    assert!(holds(oric, &wanted));
    assert_ne!(oric.peek(0x5000), 1);
}

fn a_long_name_is_cut_at_16(oric: &mut Machine) {
    let file = data_file("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 4);
    assert!(holds(oric.load(tape_of([file.clone()])), &file));
    assert_eq!(&oric.ram()[0x293..0x2A4], b"ABCDEFGHIJKLMNOP\0");
}

fn bad_parity_is_reported(oric: &mut Machine) {
    let mut halves = half_waves(&tape_of([TapFile::code("", DATA, [0; 100])]));
    let zero = halves.iter().enumerate().filter(|&(_, &half)| half > 400).rev().nth(94).unwrap().0;
    halves[zero] = 210;
    oric.load(signal_from(halves)).enter("");
    assert!(oric.shows("Errors found"));
    assert_eq!(oric.peek(0x2B1), 1);
}

fn verify_counts_differences_and_stores_nothing(oric: &mut Machine) {
    oric.enter("DOKE#4000,#0201:POKE#4002,3\n");
    oric.insert_tape("other", tape_of([TapFile::code("", DATA, [1, 9, 9])]));
    assert!(
        use_tape(oric, "CLOAD\"\",V").shows(" 2 Verify errors detected"),
        "{}",
        oric.screen_text()
    );
    assert_eq!(oric.ram()[0x4000..0x4003], [1, 2, 3]);
}

fn code_starts_by_itself_with_the_motor_off(oric: &mut Machine) {
    oric.insert_tape("auto", tape_of([TapFile::code("", CODE, jmp(CODE)).with_autorun(true)]));
    oric.type_cload(Speed::Fast);
    assert!(oric.run_until_pc(Cycles::from_secs(20), CODE));
    assert!(!oric.deck().motor_is_on());
}

fn a_basic_loader_goes_on_after_each_part(oric: &mut Machine) {
    let mut author = oric.clone();
    author.enter("1 CLOAD\"\":CLOAD\"\":PRINT\"SUM\";PEEK(#4000)+PEEK(#4001)\n");
    let loader = scan(&save(&mut author, "CSAVE\"L\",AUTO")).remove(0).file;
    let parts = [TapFile::code("", DATA, [40]), TapFile::code("", DATA + 1, [2])];
    oric.load(tape_of([loader].into_iter().chain(parts))).expect("SUM 42");
}

fn a_program_is_linked_anew(oric: &mut Machine) {
    let wrong_links = b"\x11\x11\x01\0\xBA1\0\x22\x22\x02\0\xBA2\0\0\0\0";
    oric.load(tape_of([TapFile::basic("", *wrong_links)]));
    assert_eq!(answer(oric, "LIST"), " 1 PRINT1\n 2 PRINT2");
}

fn data_that_calls_itself_basic_restarts_the_program(oric: &mut Machine) {
    oric.enter("1 IF PEEK(#400)=7 THEN ?\"AGAIN\":END\n2 CLOAD\"\"\n");
    let (header, name_and_body) = ([0x24, 0, 0, 0, 1, 4, 1, 4, 0, 0], [0, 7, 7]);
    let tap = Tap::parse(&[&[0x16; 4][..], &header, &name_and_body].concat());
    oric.insert_tape("data", tap.encode(Speed::Fast));
    assert_eq!(answer(oric, "RUN"), "AGAIN");
}

fn the_body_is_stored_in_order_with_one_timer_read_a_wave(oric: &mut Machine) {
    #[derive(Default)]
    struct Bus {
        stores: Vec<u16>,
        timer_reads: Vec<Cycles>,
    }
    impl Observer for Bus {
        fn read(&mut self, cycle: Cycles, address: u16, _: u8) {
            self.timer_reads.extend((address == 0x309).then_some(cycle));
        }
        fn write(&mut self, _: Cycles, address: u16, _: u8) {
            self.stores.extend((DATA..0x5000).contains(&address).then_some(address));
        }
    }
    let mut bus = Bus::default();
    oric.insert_tape("noise", tape_of([data_file("", 5)]));
    start(oric, "CLOAD\"\"\n");
    let _ = oric.run_observed(oric.now() + Cycles::from_secs(10), &mut bus);
    assert!(bus.stores.into_iter().eq(DATA..DATA + 300));
    let gaps: Vec<_> = bus.timer_reads.windows(2).map(|pair| pair[1].0 - pair[0].0).collect();
    assert!(gaps.len() > 300 * 13 && gaps.iter().all(|&gap| gap > 300));
}

fn csave_writes_the_header_that_its_options_ask_for(oric: &mut Machine) {
    oric.enter("1 REM\nDOKE#4000,#3412\n");
    for (options, speed, kind, autorun, start, end) in [
        ("", Speed::Fast, FileKind::Basic, 0, 0x501, 0x509),
        (",AUTO,S", Speed::Slow, FileKind::Basic, 0xC7, 0x501, 0x509),
        (",A#4000,E#4001", Speed::Fast, FileKind::Code, 0, 0x4000, 0x4001),
        (",E#4001,AUTO,A#4000", Speed::Fast, FileKind::Code, 0xC7, 0x4000, 0x4001),
    ] {
        let found = scan(&save(oric, &format!("CSAVE\"NAME\"{options}"))).remove(0);
        let header = found.file.header();
        assert_eq!((found.speed, header.kind(), header.autorun), (speed, kind, autorun));
        assert_eq!((header.start, header.end, found.file.name()), (start, end, &b"NAME"[..]));
        assert!(found.parity_errors.is_empty() && holds(oric, &found.file), "{options}");
    }
}

fn saved_half_waves_last_210_or_418_cycles(oric: &mut Machine) {
    for line in ["CSAVE\"\",A#C000,E#C0FF", "CSAVE\"\",S"] {
        let halves = half_waves(&save(oric, line));
        let mut lengths = halves[2..halves.len() - 2].to_vec();
        lengths.sort();
        lengths.dedup();
        assert_eq!(lengths, [210, 418], "{line}");
    }
}

fn machine_code_loads_a_file_step_by_step(oric: &mut Machine) {
    let steps = [0xE76A, 0xE57D, 0xE4AC, 0xE59B, 0xE4E0, 0xE93D].map(jsr).concat();
    let file = data_file("NEXT", 6);
    let loader = TapFile::code("", CODE, code![steps, RTS]).with_autorun(true);
    oric.load(tape_of([loader, file.clone()])).expect("NEXT").expect("Loading ..");
    assert!(holds(finish(oric, ""), &file));
}

fn machine_code_jumps_into_cload(oric: &mut Machine) {
    for entry in [0xE867, 0xE874] {
        let file = data_file("", entry.into());
        let set_up = if entry == 0xE874 { jsr(0xE76A) } else { Vec::new() };
        let loader = TapFile::code("", CODE, code![PHP, set_up, jmp(entry)]).with_autorun(true);
        oric.load(tape_of([loader, file.clone()])).run_for(Cycles::from_secs(10));
        assert!(holds(oric.enter(""), &file), "{entry:X}");
    }
}

fn machine_code_writes_and_reads_bare_bytes(oric: &mut Machine) {
    let write = |byte| code![lda(byte), jsr(0xE65E)];
    let bytes = [0x24, 0xA5, 0, 0].map(write).concat();
    load_code(oric, &code![SEI, jsr(0xE76A), jsr(0xE75A), bytes, jsr(0xE93D), CLI, RTS]);
    let signal = save(oric, &format!("CALL{CODE}"));

    let read = |address| code![jsr(0xE6C9), sta(address)];
    let reads: Vec<u8> = (DATA..DATA + 260).flat_map(read).collect();
    load_code(oric, &code![SEI, jsr(0xE76A), jsr(0xE735), reads, jsr(0xE93D), CLI, RTS]);
    oric.insert_tape("bare", signal);
    start(oric, &format!("CALL{CODE}\n"));
    oric.run_for(SECOND + SECOND + SECOND);
    let after_leader = oric.ram()[DATA.into()..].iter().skip_while(|&&byte| byte == 0x16);
    assert!(after_leader.take(3).eq(&[0x24, 0xA5, 0]));
}

fn machine_code_saves_a_file_step_by_step(oric: &mut Machine) {
    let steps = [0xE76A, 0xE585, 0xE607, 0xE62E, 0xE93D].map(jsr).concat();
    let program = code![SEI, steps, CLI, RTS];
    // The header of the file that has just been loaded is still in page 2.
    load_code(oric, &program);
    assert_eq!(scan(&save(oric, &format!("CALL{CODE}")))[0].file.body(), program);
}

fn a_program_is_joined_to_the_one_in_memory(oric: &mut Machine) {
    let signal = save(oric.enter("20 ?2\n40 ?4\n"), "CSAVE\"TAIL\"");
    oric.enter("NEW\n10 ?1\n15 ?3\n").insert_tape("tail", signal);
    assert_eq!(answer(use_tape(oric, "CLOAD\"\",J"), "RUN"), " 1\n 3\n 2\n 4");
    assert_eq!(answer(oric, "?DEEK(#9C)"), " 1311");
}

on_both_roms!(
    a_program_is_joined_to_the_one_in_memory,
    every_encoding_loads_in_both_polarities,
    a_wave_is_a_one_up_to_503_microseconds_and_a_zero_from_519,
    cload_passes_over_other_names,
    a_long_name_is_cut_at_16,
    bad_parity_is_reported,
    verify_counts_differences_and_stores_nothing,
    code_starts_by_itself_with_the_motor_off,
    a_basic_loader_goes_on_after_each_part,
    a_program_is_linked_anew,
    data_that_calls_itself_basic_restarts_the_program,
    the_body_is_stored_in_order_with_one_timer_read_a_wave,
    csave_writes_the_header_that_its_options_ask_for,
    saved_half_waves_last_210_or_418_cycles,
    machine_code_loads_a_file_step_by_step,
    machine_code_jumps_into_cload,
    machine_code_writes_and_reads_bare_bytes,
    machine_code_saves_a_file_step_by_step,
);

/// Saves a program and a block of memory at both speeds, and loads the very signals by name.
fn pass_tapes(from: &Rom, to: &Rom) {
    let file = data_file("", 7);
    for speed in ["", ",S"] {
        let (writer, reader) = (&mut boot(from.clone()), &mut boot(to.clone()));
        writer.load(tape_of([file.clone()])).enter("NEW\n10 PRINT \"PASS\";\"ED\"\n");

        reader.insert_tape("block", save(writer, &format!("CSAVE\"BLOCK\",A#4000,E#412B{speed}")));
        assert!(holds(use_tape(reader, &format!("CLOAD\"BLOCK\"{speed}")), &file), "{speed}");

        reader.insert_tape("program", save(writer, &format!("CSAVE\"PROGRAM\",AUTO{speed}")));
        use_tape(reader, &format!("CLOAD\"PROGRAM\"{speed}"));
        assert!(reader.shows("PASSED") && !reader.shows("Errors"), "{}", reader.screen_text());
    }
}

#[test]
fn it_loads_its_own_tapes() {
    pass_tapes(&Rom::free(), &Rom::free());
    pass_tapes(&Rom::free_1_0(), &Rom::free_1_0());
}

#[test]
#[ignore = "needs the original ROMs"]
fn tapes_pass_both_ways_with_both_originals() {
    for original in ["basic10", "basic11b"].map(original_rom) {
        for free in [Rom::free(), Rom::free_1_0()] {
            pass_tapes(&free, &original);
            pass_tapes(&original, &free);
        }
    }
}
