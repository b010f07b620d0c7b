//! The migration from version 1, which stored the pair of the CPU and the board.
//!
//! Version 1 named a free ROM only by its hash, kept the listener in the deck, and had no load
//! observer. Its first release also lacked the fields that have a default in version 2.

use oric_signal::TapeTime;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::v2;

/// Of the board, only what has moved.
#[derive(Deserialize)]
struct Board {
    deck: Deck,
}

#[derive(Deserialize)]
struct Deck {
    #[serde(default)]
    listener: v2::Listener,
}

/// `free_rom` is the released image that has the snapshot's hash, if any has.
pub(crate) fn migrate(cbor: &[u8], free_rom: Option<&[u8]>) -> Option<v2::Machine> {
    let (cpu, mut board): (_, v2::Board) = ciborium::from_reader(cbor).ok()?;
    let (_, moved): (IgnoredAny, Board) = ciborium::from_reader(cbor).ok()?;
    board.probe.listener = moved.deck.listener;
    if board.deck.take.is_some() {
        // The motor is on. What has been loaded so far is unknown, so a load starts here.
        let from = TapeTime::from_micros(board.deck.position.max(board.deck.waiting.mark));
        board.probe.loads.loads =
            vec![v2::Load { started: board.cycle, from, ..Default::default() }];
        board.probe.loads.motor_is_on = true;
    }
    let free_rom = free_rom.map(|image| image.to_vec().into());
    Some(v2::Machine { free_rom, entry_map: None, cpu, board })
}
