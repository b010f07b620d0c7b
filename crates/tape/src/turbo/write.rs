//! From a TAP to a turbo tape.

use super::block::{Block, sums};
use super::loader::{self, Loader, ROW, cycles};
use super::pack::{Packed, Packer};
use super::plan::{Obstacle, Planner};
use crate::rom::encode::{ByteWriter, Waveform, cd_samples, on_cd_grid};
use crate::rom::format::LEADER_BYTES;
use crate::rom::{Tap, TapFile};
use crate::signal::{Signal, SignalBuilder, TapeTime};

/// The first file finds the Oric waiting, so a sixth of a second of leader will do. A later one
/// gets the full length, since a phone does not stop with the motor.
const FIRST_LEADER_BYTES: usize = 32;
/// Two spare waves after the last block, since a sound card or an input stage may swallow the very
/// last edges. Any length that passes those will do.
const CLOSING_HALVES: [TapeTime; 4] = [TapeTime::from_micros(200); 4];
const CLOSING_SILENCE: TapeTime = TapeTime::from_micros(20_000);

pub(crate) fn encode(tap: &Tap) -> Signal {
    let mut builder = SignalBuilder::new(false);
    ByteWriter::new(&mut builder, Waveform::F16).leading(tap);
    let mut planner = Planner::new();
    for (index, file) in tap.files().iter().enumerate() {
        let mut plain = builder_after(&builder);
        ByteWriter::new(&mut plain, Waveform::F16).file(file);
        let turbo = planner.place(file).and_then(|page| {
            let leader = if index == 0 { FIRST_LEADER_BYTES } else { LEADER_BYTES };
            let mut turbo = builder_after(&builder);
            write_file(file, page, leader, &mut turbo);
            if turbo.now() < plain.now() { Ok(turbo) } else { Err(Obstacle::Small) }
        });
        let chosen = turbo.unwrap_or_else(|obstacle| {
            log::info!(
                "note: file {} \"{}\" is written as F16: {obstacle}",
                index + 1,
                file.display_name()
            );
            plain
        });
        builder.hold_until(on_cd_grid(builder.now() + cd_samples(1)));
        builder.append(&chosen.finish());
    }
    builder.hold(CLOSING_SILENCE);
    builder.finish()
}

fn builder_after(builder: &SignalBuilder) -> SignalBuilder {
    SignalBuilder::new(builder.is_high())
}

fn write_file(file: &TapFile, page: u8, leader_bytes: usize, builder: &mut SignalBuilder) {
    let (header, body) = (file.header(), [file.body(), file.padding()].concat());
    let data = pack(header.start, &body, page);
    let key = sums([1; 2], header.to_bytes().into_iter().chain(body));
    let loader = Loader { page, first_number: data.len() as u8 + 1, key };

    let receiver = TapFile::code(file.name(), loader.start(), loader.receiver()).with_autorun(true);
    ByteWriter::new(builder, Waveform::F16).file_with_leader(&receiver, leader_bytes);

    let first =
        Packed { payload: loader.first_payload(header, file.trailing()), cycles: cycles::INSTALL };
    let last = Packed { payload: loader.last_payload(header), cycles: 0 };
    let (seal, mut busy) = (loader.seal(), cycles::START);
    let blocks = [first].into_iter().chain(data).chain([last]);
    for (number, Packed { payload, cycles }) in (0..=loader.first_number).rev().zip(blocks) {
        Block { number, payload }.write(&seal, busy, builder);
        busy = cycles::BLOCK + cycles;
    }
    CLOSING_HALVES.into_iter().for_each(|half| builder.edge_after(half));
}

/// What falls on the progress row goes to the loader, which puts it there when it has finished.
fn pack(start: u16, body: &[u8], page: u8) -> Vec<Packed> {
    let offset_of = |address: u16| usize::from(address.saturating_sub(start)).min(body.len());
    let (row_start, row_end) = (offset_of(ROW.start), offset_of(ROW.end));
    let mut packer = Packer::default();
    packer.add(start, &body[..row_start]);
    packer
        .add(loader::saved_row(page) + start.saturating_sub(ROW.start), &body[row_start..row_end]);
    packer.add(start.max(ROW.end), &body[row_end..]);
    packer.finish()
}
