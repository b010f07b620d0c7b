//! Snapshots: a real one with some of its numbers changed, then a frame of the machine in it.
//!
//! Changing the file's bytes would only test the checksum.
#![no_main]

use std::io::{Read, Write};
use std::sync::LazyLock;

use ciborium::Value;
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use oric_machine::{Cycles, Machine, Rom, Snapshot};
use oric_tape::{Speed, Tap, TapFile};

const GZIP_MAGIC: &[u8] = b"\x1F\x8B";
const ROM_HASH_LEN: usize = 20;
/// The rest of a longer list is more of the same.
const LIST_ENTRIES: usize = 16;

/// A snapshot taken during a load beside a Microdisc, in its three parts.
struct Original {
    header: Vec<u8>,
    rom_hash: Vec<u8>,
    state: Value,
}

static ORIGINAL: LazyLock<Original> = LazyLock::new(|| {
    let mut machine = Machine::new(Rom::free());
    machine.insert_tape("A", Tap::from(TapFile::code("A", 0x4000, [0; 900])).encode(Speed::Fast));
    let disk = oric_disk::Disk::from_image("", oric_demo::DISK).unwrap();
    machine.boot(Rom::free_eprom(), vec![disk]);
    machine.type_text("SQ").unwrap();
    machine.type_cload(Speed::Fast);
    machine.run_for(Cycles::from_secs(8));
    let file = machine.snapshot();
    let (header, packed) = file.split_at(file.windows(2).position(|it| it == GZIP_MAGIC).unwrap());
    let mut unpacked = Vec::new();
    GzDecoder::new(packed).read_to_end(&mut unpacked).unwrap();
    let (rom_hash, state) = unpacked.split_at(ROM_HASH_LEN);
    let state = ciborium::from_reader(state).unwrap();
    Original { header: header.to_vec(), rom_hash: rom_hash.to_vec(), state }
});

fn leaves(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(items) => items.iter_mut().take(LIST_ENTRIES).flat_map(leaves).collect(),
        Value::Map(fields) => fields.iter_mut().flat_map(|(_, field)| leaves(field)).collect(),
        leaf => vec![leaf],
    }
}

libfuzzer_sys::fuzz_target!(|changes: Vec<(u16, u8, u64)>| {
    let mut state = ORIGINAL.state.clone();
    let mut leaves = leaves(&mut state);
    for (which, shift, number) in changes {
        let (at, number) = (usize::from(which) % leaves.len(), number >> (shift % 64));
        match &mut *leaves[at] {
            Value::Bool(flag) => *flag = !*flag,
            Value::Bytes(bytes) => bytes.truncate(number as usize),
            other => *other = number.into(),
        }
    }
    let mut unpacked = ORIGINAL.rom_hash.clone();
    ciborium::into_writer(&state, &mut unpacked).unwrap();
    let mut file = GzEncoder::new(ORIGINAL.header.clone(), Compression::none());
    file.write_all(&unpacked).unwrap();
    let snapshot = Snapshot::from_bytes(&file.finish().unwrap());
    if let Ok(mut machine) = snapshot.and_then(|snapshot| snapshot.resume(Rom::free())) {
        machine.run_for(Cycles(20_000));
    }
});
