//! A worn tape's signal with its files written afresh.

use super::RescuedFile;
use crate::encode::{ByteWriter, LEADER_BYTES, Waveform};
use crate::tap::SYNC;
use crate::{Signal, SignalBuilder, Speed, TapeTime};

/// The least tone after a name, while the ROM prints it.
const LEAST_GAP: f64 = 0.02;

/// Replaces each file's stretch of `worn`. The pauses within and between files keep their length,
/// since a program's own loader may count on them.
pub(crate) fn restore(worn: &Signal, files: &[RescuedFile]) -> Signal {
    let mut builder = SignalBuilder::new(worn.starts_high());
    let mut copied = TapeTime::ZERO;
    for found in files {
        copy(worn, copied, found.leader_start, &mut builder);
        write(found, &mut builder);
        copied = TapeTime::from_secs_f64(found.draft.times.trailing.end);
    }
    copy(worn, copied, worn.duration() + TapeTime::from_ticks(1), &mut builder);
    builder.finish()
}

/// Copies a stretch the right way up, which may take leaving out its first edge.
fn copy(worn: &Signal, from: TapeTime, to: TapeTime, builder: &mut SignalBuilder) {
    let start = builder.now();
    for edge in worn.edges_from(from).take_while(|edge| edge.time < to) {
        if edge.rising != builder.is_high() {
            builder.edge_at(start + (edge.time - from));
        }
    }
    builder.hold_until(start + (to.min(worn.duration()) - from));
}

fn write(found: &RescuedFile, builder: &mut SignalBuilder) {
    let (file, times) = (&found.file, &found.draft.times);
    let waveform = if found.speed == Speed::Slow { Waveform::SLOW } else { Waveform::FAST };
    let mut writer = ByteWriter::new(builder, waveform);
    let pause = |from: f64, to: f64| TapeTime::from_secs_f64((to - from).max(LEAST_GAP));
    writer.tone(pause(0.0, 0.0));
    writer.bytes(&[SYNC; LEADER_BYTES]);
    writer.bytes(&file.preamble());
    writer.tone(pause(times.header.end, times.body.start));
    writer.bytes(file.body());
    writer.bytes(file.padding());
    if !file.trailing().is_empty() {
        writer.tone(pause(times.body.end, times.trailing.start));
        writer.bytes(file.trailing());
    }
}
