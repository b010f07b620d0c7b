//! Recordings, made without the writer that is under test.

use oric_tape::{Encoding, Signal, SignalBuilder, Tap, TapFile, TapeTime};

pub(crate) const RATE: u32 = 44_100;
pub(crate) const INTEGER: u16 = 1;
pub(crate) const FLOAT: u16 = 3;

pub(crate) fn samples_of(signal: &Signal, rate: u32) -> Vec<f32> {
    signal.samples(rate).map(|sample| sample * 0.7).collect()
}

pub(crate) fn recording(file: &TapFile) -> Vec<f32> {
    samples_of(&Tap::from(file.clone()).encode(Encoding::Fast), RATE)
}

pub(crate) fn chunk(id: &str, contents: &[u8]) -> Vec<u8> {
    [id.as_bytes(), &(contents.len() as u32).to_le_bytes(), contents].concat()
}

pub(crate) fn format_chunk(codec: u16, channels: u16, rate: u32, bits: u16) -> Vec<u8> {
    let block = channels * bits / 8;
    let counts = [codec, channels].map(u16::to_le_bytes).concat();
    let rates = [rate, rate * u32::from(block)].map(u32::to_le_bytes).concat();
    chunk("fmt ", &[counts, rates, [block, bits].map(u16::to_le_bytes).concat()].concat())
}

pub(crate) fn riff(chunks: &[&[u8]]) -> Vec<u8> {
    chunk("RIFF", &[b"WAVE".to_vec(), chunks.concat()].concat())
}

pub(crate) fn pcm16(samples: &[f32]) -> Vec<u8> {
    samples.iter().flat_map(|sample| ((sample * 32767.0) as i16).to_le_bytes()).collect()
}

pub(crate) fn wav_at(rate: u32, channels: u16, samples: &[f32]) -> Vec<u8> {
    riff(&[&format_chunk(INTEGER, channels, rate, 16), &chunk("data", &pcm16(samples))])
}

pub(crate) fn wav(samples: &[f32]) -> Vec<u8> {
    wav_at(RATE, 1, samples)
}

/// The Oric's waves with no start, parity or stop bits, as some games' loaders use them.
pub(crate) fn unframed(bytes: &[u8]) -> Signal {
    let mut builder = SignalBuilder::new(false);
    builder.edge_after(TapeTime::from_micros(500_000));
    for bit in bytes.iter().flat_map(|byte| (0..8).map(move |place| byte >> place & 1)) {
        builder.edge_after(TapeTime::from_micros(210));
        builder.edge_after(TapeTime::from_micros(if bit == 1 { 210 } else { 418 }));
    }
    builder.hold(TapeTime::from_micros(500_000));
    builder.finish()
}

/// The samples in each frame of [`flac`], and the bytes before the first.
pub(crate) const FLAC_BLOCK: usize = 4096;
const FLAC_HEADER: &[u8] = b"fLaC\x80\0\0\x22\x10\0\x10\0\0\0\0\0\0\0";

/// A mono FLAC of up to 128 frames, whose samples are stored as they are.
pub(crate) fn flac(rate: u32, samples: &[f32]) -> Vec<u8> {
    let crc = |bytes: &[u8], polynomial: u16| {
        let shift = |crc: u16, _| if crc & 0x8000 == 0 { crc << 1 } else { crc << 1 ^ polynomial };
        bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u16::from(byte) << 8, shift))
    };
    let len = samples.len().next_multiple_of(FLAC_BLOCK);
    let format = u64::from(rate) << 44 | 15 << 36 | len as u64;
    let mut file = [FLAC_HEADER, &format.to_be_bytes(), &[0; 16]].concat();
    for (number, block) in (0..).zip(samples.chunks(FLAC_BLOCK)) {
        let mut frame = vec![0xFF, 0xF8, 0xC0, 0x08, number];
        frame.extend([(crc(&frame, 0x0700) >> 8) as u8, 0x02]);
        let padded = block.iter().chain(&[0.0; FLAC_BLOCK]).take(FLAC_BLOCK);
        frame.extend(padded.flat_map(|sample| ((sample * 32767.0) as i16).to_be_bytes()));
        frame.extend(crc(&frame, 0x8005).to_be_bytes());
        file.extend(frame);
    }
    file
}
