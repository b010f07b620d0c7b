use std::ops::ControlFlow;

use proptest::prelude::*;

use super::*;
use crate::board::Board;
use crate::{Model, Observer};

const COMMAND: u16 = 0x310;
const SECTOR: u16 = 0x312;
const DATA: u16 = 0x313;
const READ_SECTOR: u8 = 0x80;
const INTERRUPT_NOW: u8 = 0xD8;

const DDRB: u16 = 0x302;
const T2_LOW: u16 = 0x308;
const T2_HIGH: u16 = 0x309;
const IER: u16 = 0x30E;
const ENABLE_T2: u8 = 0xA0;
const BASIC_FILL: u8 = 0xEA;
const EPROM_FILL: u8 = 0x60;

fn store(address: u16, value: u8) -> Vec<u8> {
    [&[0xA9, value, 0x8D][..], &address.to_le_bytes()].concat()
}

/// LDA from; STA $20,X; INX
fn log(from: u16) -> Vec<u8> {
    [&[0xAD][..], &from.to_le_bytes(), &[0x95, 0x20, 0xE8]].concat()
}

/// `body`; LDA register; BMI back
fn poll(body: &[u8], register: u16) -> Vec<u8> {
    [body, &[0xAD], &register.to_le_bytes(), &[0x30, 0xFB - body.len() as u8]].concat()
}

/// Runs `program` from RAM, over and over. An interrupt counts in $01 and clears both devices. The
/// vector is in both ROMs and in the overlay RAM.
fn machine(program: &[u8]) -> Machine {
    // PHA; INC $01; LDA STATUS; LDA #$7F; STA IFR; PLA; RTI
    let handler = b"\x48\xE6\x01\xAD\x10\x03\xA9\x7F\x8D\x0D\x03\x68\x40";
    let image = |fill, size: usize| [vec![fill; size - 4], b"\x00\x10\x60\x60".into()].concat();
    let mut oric = Machine::new(Rom::from_bytes(&image(BASIC_FILL, Rom::SIZE)).unwrap());
    let disk = Disk::from_image("", oric_demo::DISK).unwrap();
    oric.boot(Rom::eprom(&image(EPROM_FILL, Rom::EPROM_SIZE)).unwrap(), vec![disk]);
    let code = (0x1000..).zip([program, b"\x4C\x00\x10"].concat()).chain((0x6060..).zip(*handler));
    let vector = [(CONTROL, EPROM_OUT), (0xFFFE, 0x60), (0xFFFF, 0x60), (CONTROL, 0)];
    code.chain(vector).for_each(|(address, byte)| assert!(oric.poke(address, byte)));
    oric
}

fn board() -> Board {
    machine(&[]).board
}

#[test]
fn its_registers_hide_the_via_and_the_rest_of_the_page_does_not() {
    let mut board = board();
    board.write_next(DDRB, 0x5A);
    board.write_next(SECTOR, 9);
    assert_eq!([DDRB, SECTOR, 0x322].map(|address| board.read_next(address)), [0x5A, 9, 0x5A]);
    assert_eq!([CONTROL, DRQ].map(|address| board.peek(address)), [0xFF; 2]);
}

#[test]
fn overlay_ram_keeps_its_bytes_and_a_write_under_a_rom_is_lost() {
    let mut board = board();
    let mut page_and_write = |control, value| {
        board.write_next(CONTROL, control);
        let before = [0xDFFF, 0xE000].map(|address| board.read_next(address));
        [0xDFFF, 0xE000].into_iter().for_each(|address| board.write_next(address, value));
        before
    };
    assert_eq!(page_and_write(EPROM_OUT, 1), [0xFF, 0x00]);
    assert_eq!(page_and_write(0, 2), [1, EPROM_FILL]);
    assert_eq!(page_and_write(BASIC_IN, 3), [BASIC_FILL; 2]);
    assert_eq!(page_and_write(EPROM_OUT, 4), [2, 1]);
}

#[test]
fn intrq_shows_while_its_interrupt_is_off_and_shares_irq_when_it_is_on() {
    let mut board = board();
    board.write_next(COMMAND, INTERRUPT_NOW);
    assert_eq!((board.read_next(CONTROL), board.schedule.irq), (0x7F, false));

    [(CONTROL, IRQ_ENABLE), (IER, ENABLE_T2), (T2_LOW, 0), (T2_HIGH, 0), (0, 0), (0, 0)]
        .into_iter()
        .for_each(|(address, value)| board.write_next(address, value));
    for order in [[COMMAND, T2_LOW], [T2_LOW, COMMAND]] {
        let mut board = board.clone();
        // The CPU sees a release in the cycle after the access.
        let levels =
            [order[0], 0, order[1], 0].map(|at| (board.read_next(at), board.schedule.irq).1);
        assert_eq!(levels, [true, true, true, false]);
    }
}

#[test]
fn a_restart_keeps_the_overlay_ram_and_another_boot_does_not() {
    let mut oric = machine(&store(CONTROL, BASIC_IN));
    oric.poke(0xC000, 7);
    oric.run_frame();
    oric.restart(oric.rom().clone(), Model::Atmos);
    assert_eq!([0xC000, 0xE000].map(|address| oric.look(address)), [7, EPROM_FILL]);
    oric.boot(Rom::free_eprom(), Vec::new());
    assert_eq!(oric.look(0xC000), 0);
}

#[test]
fn code_that_it_pages_in_is_not_taken_for_the_rom_s_loader() {
    // With the motor on: LDX #9; LDA T2_HIGH; STA $50,X; DEX; BNE. That is how a ROM stores a header.
    let header_loop = b"\xA2\x09\xAD\x09\x03\x95\x50\xCA\xD0\xF8\x02";
    let code = [&store(DDRB, 0xF7)[..], &store(0x300, 0x40), header_loop].concat();
    let mut image = vec![BASIC_FILL; Rom::SIZE];
    image[..code.len()].copy_from_slice(&code);
    image[0x3FFC..0x3FFE].copy_from_slice(b"\x00\xC0");
    for (control, has_header) in [(BASIC_IN, true), (EPROM_OUT, false)] {
        let mut oric = Machine::new(Rom::from_bytes(&image).unwrap());
        oric.boot(Rom::free_eprom(), Vec::new());
        oric.poke(CONTROL, control);
        (0xC000..=0xFFFF).zip(&image).for_each(|(address, &byte)| _ = oric.poke(address, byte));
        oric.run_frame();
        assert_eq!(oric.loads()[0].header.is_some(), has_header);
    }
}

struct Instructions(u64);

impl Observer for Instructions {
    fn before_instruction(&mut self, _: &Machine) -> ControlFlow<()> {
        self.0 += 1;
        ControlFlow::Continue(())
    }
}

/// Holds quiet stretches and skipping equal to a twin that is brought up to date after each
/// instruction. Returns how many instructions ran with skipping, and how many the twin ran.
fn compare(program: &[u8]) -> [u64; 2] {
    let mut quiet = machine(program);
    let (mut stepped, mut twin) = (quiet.clone(), quiet.clone());
    twin.set_idle_skipping(false);
    let mut counts = [Instructions(0), Instructions(0)];
    for end in (1..8).map(|lap| Cycles(lap * 6007)) {
        quiet.run_to(end);
        let _ = stepped.run_observed(end, &mut counts[0]);
        while twin.now() < end {
            let _ = twin.run_observed(twin.now() + Cycles(1), &mut counts[1]);
        }
        // The keyboard notes waiting loops, which the twin does not always find, so it is left out here.
        let state = |oric: &Machine| {
            let Board { cycle, via, memory, microdisc, .. } = oric.board.clone();
            (cycle, oric.cpu, via, memory, microdisc)
        };
        assert!(quiet == stepped && state(&quiet) == state(&twin), "they differ by {end:?}");
    }
    counts.map(|count| count.0)
}

#[test]
fn a_loop_that_polls_it_or_only_pages_is_skipped() {
    let paging = [store(CONTROL, BASIC_IN), store(CONTROL, EPROM_OUT)].concat();
    for body in [&[][..], &paging] {
        let [skipping, plain] = compare(&poll(body, CONTROL));
        assert!(skipping * 20 < plain, "{skipping} of {plain}");
    }
}

fn piece() -> impl Strategy<Value = Vec<u8>> {
    let register = || prop::sample::select(&[COMMAND, SECTOR, DATA, CONTROL, DRQ][..]);
    let control = || any::<u8>().prop_map(|bits| store(CONTROL, bits & !(DRIVE | SIDE)));
    let commands = &[READ_SECTOR, 0x90, 0xA0, 0xC0, 0xE0, 0xF0, 0x08, 0x48, 0xD0, INTERRUPT_NOW];
    // INC $C000 makes a loop that only seems to wait.
    let body = prop::collection::vec(prop_oneof![control(), Just(vec![0xEE, 0x00, 0xC0])], 0..4);
    prop_oneof![
        2 => control(),
        3 => prop::sample::select(&commands[..]).prop_map(|command| store(COMMAND, command)),
        2 => (prop::sample::select(&[SECTOR, DATA][..]), 1..5_u8).prop_map(|(at, it)| store(at, it)),
        2 => (body, register()).prop_map(|(body, register)| poll(&body.concat(), register)),
        3 => register().prop_map(log),
        1 => (0..3_u8).prop_map(|high| [store(IER, ENABLE_T2), store(T2_HIGH, high)].concat()),
        // CLI or SEI
        2 => prop::sample::select(&[0x58, 0x58, 0x78][..]).prop_map(|opcode| vec![opcode]),
        // LDY #turns; DEY; BNE
        2 => (1..=0xFF_u8).prop_map(|turns| vec![0xA0, turns, 0x88, 0xD0, 0xFD]),
    ]
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn random_programs_run_as_on_its_plain_twin(pieces in prop::collection::vec(piece(), 1..24)) {
        compare(&pieces.concat());
    }
}
