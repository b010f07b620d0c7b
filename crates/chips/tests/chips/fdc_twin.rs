//! A WD1793 that is ticked in every cycle, and follows the data sheet's flow charts as straight code.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use oric_chips::fdc::{Drive, Fdc, Register};
use proptest::prelude::*;

use crate::fdc::{Floppy, TURN, crc};

#[derive(Default)]
struct Twin {
    now: Cell<u64>,
    floppy: RefCell<Floppy>,
    track: Cell<u8>,
    sector: Cell<u8>,
    data: Cell<u8>,
    errors: Cell<u8>,
    drq: Cell<bool>,
    is_inwards: Cell<bool>,
    /// All that has passed the head since the last sync bytes began.
    field: RefCell<Vec<u8>>,
}

/// The status bits that end a command.
type Outcome = Result<(), u8>;

impl Twin {
    async fn cycles(&self, count: u64) {
        let end = self.now.get() + count;
        poll_fn(|_| if self.now.get() < end { Poll::Pending } else { Poll::Ready(()) }).await;
    }

    async fn next_slot(&self) -> u64 {
        self.cycles(32 - self.now.get() % 32).await;
        self.now.get() / 32
    }

    async fn read(&self) -> u8 {
        let slot = self.next_slot().await;
        let byte = self.floppy.borrow().read(slot);
        if self.is_at_mark() && self.field.borrow().is_empty() {
            self.field.replace(vec![0xA1; 3]);
        }
        self.field.borrow_mut().push(byte);
        byte
    }

    async fn read_mark(&self) -> Option<u8> {
        self.field.take();
        Some(self.read().await).filter(|_| self.is_at_mark())
    }

    async fn write(&self, byte: u8) {
        self.floppy.borrow_mut().write(self.now.get() / 32 + 1, byte);
        self.field.borrow_mut().push(byte);
        self.next_slot().await;
    }

    fn is_at_mark(&self) -> bool {
        self.floppy.borrow().has_mark(self.now.get() / 32)
    }

    fn is_at_index(&self) -> bool {
        (self.now.get() / 32).is_multiple_of(TURN as u64)
    }

    fn check_crc(&self) -> Outcome {
        if crc(&self.field.borrow()) == [0, 0] { Ok(()) } else { Err(0x08) }
    }

    /// Raises DRQ or not, and returns whether the processor had answered the last one.
    fn request(&self, drq: bool) -> bool {
        let is_late = self.drq.replace(drq);
        self.errors.update(|errors| errors | u8::from(is_late) << 2);
        !is_late
    }

    fn hand_over(&self, byte: u8) {
        self.request(true);
        self.data.set(byte);
    }

    async fn run(&self, command: u8) -> Outcome {
        if command < 0x80 {
            return self.move_head(command).await;
        }
        self.cycles(if command & 0x04 == 0 { 0 } else { 30_000 }).await;
        if matches!(command >> 4, 0xA | 0xB | 0xF) && self.floppy.borrow().is_protected {
            return Err(0x40);
        }
        match command >> 4 {
            0xC => {
                self.sector.set(self.find_id(&mut 0, true).await?[0]);
                self.check_crc()
            }
            0xE => self.read_track().await,
            0xF => self.write_track().await,
            _ => self.transfer_sectors(command).await,
        }
    }

    async fn move_head(&self, command: u8) -> Outcome {
        let is_seek = command < 0x20;
        if command < 0x10 {
            self.track.set(0xFF);
            self.data.set(0);
        }
        while !is_seek || self.track.get() != self.data.get() {
            match command >> 5 {
                0 => self.is_inwards.set(self.data > self.track),
                1 => {}
                direction => self.is_inwards.set(direction == 2),
            }
            let is_inwards = self.is_inwards.get();
            if is_seek || command & 0x10 != 0 {
                self.track.update(|track| track.wrapping_add(if is_inwards { 1 } else { 0xFF }));
            }
            if !is_inwards && self.floppy.borrow().head == 0 {
                self.track.set(0);
                break;
            }
            self.floppy.borrow_mut().step(is_inwards);
            self.cycles([6_000, 12_000, 20_000, 30_000][usize::from(command & 3)]).await;
            if !is_seek {
                break;
            }
        }
        if command & 0x04 != 0 {
            self.cycles(30_000).await;
            self.find_wanted(|_| true).await?;
        }
        Ok(())
    }

    async fn find_id(&self, turns: &mut u8, hands_over: bool) -> Result<Vec<u8>, u8> {
        loop {
            let mark = self.read_mark().await;
            *turns += u8::from(self.is_at_index());
            match mark {
                _ if *turns == 5 => return Err(0x10),
                Some(0xFE) => break,
                _ => {}
            }
        }
        for _ in 0..6 {
            let byte = self.read().await;
            hands_over.then(|| self.hand_over(byte));
        }
        Ok(self.field.borrow()[4..].to_vec())
    }

    /// Gives the sector's size.
    async fn find_wanted(&self, is_wanted: impl Fn(&[u8]) -> bool) -> Result<usize, u8> {
        let mut turns = 0;
        loop {
            let id = self.find_id(&mut turns, false).await?;
            if id[0] == self.track.get() && is_wanted(&id) {
                self.errors.update(|it| it & !0x08 | self.check_crc().err().unwrap_or(0));
                if self.check_crc().is_ok() {
                    return Ok(128 << (id[3] & 3));
                }
            }
        }
    }

    async fn transfer_sectors(&self, command: u8) -> Outcome {
        loop {
            let is_on_side = |id: &[u8]| command & 2 == 0 || id[1] & 1 == command >> 3 & 1;
            let size = self.find_wanted(|id| id[2] == self.sector.get() && is_on_side(id)).await?;
            match command & 0x20 {
                0 => self.read_sector(size).await?,
                _ => self.write_sector(size, [0xFB, 0xF8][usize::from(command & 1)]).await?,
            }
            if command & 0x10 == 0 {
                return Ok(());
            }
            self.sector.update(|sector| sector.wrapping_add(1));
        }
    }

    async fn read_sector(&self, size: usize) -> Outcome {
        for _ in 0..43 {
            if let Some(mark @ (0xFB | 0xF8)) = self.read_mark().await {
                self.errors.update(|errors| errors & !0x20 | u8::from(mark == 0xF8) << 5);
                for _ in 0..size {
                    self.hand_over(self.read().await);
                }
                self.read().await;
                self.read().await;
                return self.check_crc();
            }
        }
        Err(0x10)
    }

    async fn write_sector(&self, size: usize, mark: u8) -> Outcome {
        self.cycles(2 * 32).await;
        self.drq.set(true);
        self.cycles(20 * 32).await;
        if self.drq.get() {
            return Err(0x04);
        }
        for _ in 0..12 {
            self.write(0).await;
        }
        self.field.take();
        for byte in [0xA1, 0xA1, 0xA1, mark] {
            self.write(byte).await;
        }
        for left in (0..size).rev() {
            self.write(if self.request(left > 0) { self.data.get() } else { 0 }).await;
        }
        let [high, low] = crc(&self.field.borrow());
        for byte in [high, low, 0xFF] {
            self.write(byte).await;
        }
        Ok(())
    }

    async fn index(&self) {
        while !self.next_slot().await.is_multiple_of(TURN as u64) {}
    }

    async fn read_track(&self) -> Outcome {
        self.index().await;
        for _ in 0..TURN {
            self.hand_over(self.read().await);
        }
        Ok(())
    }

    /// What a CRC covers before the first sync byte is not defined, so a sync byte must come first.
    async fn write_track(&self) -> Outcome {
        self.drq.set(true);
        self.index().await;
        if self.drq.get() {
            return Err(0x04);
        }
        loop {
            let bytes = match if self.request(true) { self.data.get() } else { 0 } {
                0xF5 => {
                    self.field.replace(vec![0xA1; 2]);
                    vec![0xA1]
                }
                0xF6 => vec![0xC2],
                0xF7 => crc(&self.field.borrow()).to_vec(),
                byte => vec![byte],
            };
            for byte in bytes {
                self.write(byte).await;
                if self.is_at_index() {
                    self.drq.set(false);
                    return Ok(());
                }
            }
        }
    }
}

/// A command, the track and sector that it is for, and how the processor answers each DRQ.
#[derive(Clone, Debug)]
struct Order {
    command: u8,
    track: u8,
    sector: u8,
    /// The cycles between two looks at the chip.
    pace: u64,
    bytes: Vec<u8>,
}

fn order() -> impl Strategy<Value = Order> {
    let command = any::<u8>().prop_filter("a forced interrupt", |it| it >> 4 != 0xD);
    let byte = prop_oneof![0..0xF5_u8, 0xF5..=0xFF_u8];
    let pace = prop_oneof![3 => 1..32_u64, 1 => 32..2000_u64];
    (command, 0..4_u8, 1..4_u8, pace, prop::collection::vec(byte, 1..40)).prop_map(
        |(command, track, sector, pace, bytes)| Order { command, track, sector, pace, bytes },
    )
}

fn compare(orders: &[Order], mut floppy: Floppy) {
    let (mut fdc, twin) =
        (Fdc::default(), Twin { floppy: floppy.clone().into(), ..Twin::default() });
    for order in orders {
        let registers = [(Register::Data, order.track), (Register::Sector, order.sector)];
        for (register, value) in registers.into_iter().chain([(Register::at(0), order.command)]) {
            fdc.write(register, value, &mut floppy);
        }
        twin.data.set(order.track);
        twin.sector.set(order.sector);
        twin.errors.set(0);
        twin.drq.set(false);
        let mut running: Option<Pin<Box<_>>> = Some(Box::pin(twin.run(order.command)));
        let mut tick = || {
            let context = &mut Context::from_waker(Waker::noop());
            if let Some(Poll::Ready(outcome)) = running.as_mut().map(|it| it.as_mut().poll(context))
            {
                twin.errors.update(|errors| errors | outcome.err().unwrap_or(0));
                running = None;
            }
            running.is_some()
        };
        let (mut is_busy, mut bytes) = (tick(), [0xF5; 3].iter().chain(order.bytes.iter().cycle()));
        while is_busy {
            for _ in 0..order.pace {
                twin.now.update(|now| now + 1);
                is_busy = tick();
            }
            fdc.advance_to(twin.now.get(), &mut floppy);
            let [status, track, sector, data] =
                [0, 1, 2, 3].map(|n| fdc.peek(Register::at(n), &floppy));
            let errors = status & if order.command < 0x80 { 0x18 } else { 0xFC };
            assert_eq!(
                (fdc.is_busy(), fdc.intrq(), fdc.drq()),
                (is_busy, !is_busy, twin.drq.get())
            );
            let expected = [&twin.errors, &twin.track, &twin.sector, &twin.data].map(Cell::get);
            assert_eq!([errors, track, sector, data], expected);
            if twin.drq.take() {
                twin.data.set(*bytes.next().unwrap());
                fdc.write(Register::Data, twin.data.get(), &mut floppy);
            }
        }
        assert!(floppy == *twin.floppy.borrow());
    }
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn random_commands_run_as_on_the_ticked_twin(
        orders in prop::collection::vec(order(), 1..8),
        spoilt in prop::collection::vec(0..TURN, 0..4),
        is_protected in prop::bool::weighted(0.1),
    ) {
        let mut floppy = Floppy { is_protected, ..Floppy::default() };
        spoilt.into_iter().for_each(|at| floppy.tracks[0][at] ^= 1);
        compare(&orders, floppy);
    }
}
