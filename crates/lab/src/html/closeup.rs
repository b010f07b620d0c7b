//! The chart of the waves around a fault.

use std::ops::Range;

use maud::Markup;

use super::chart::{Chart, LABEL_ROOM};
use crate::Fault;
use crate::text::PARITY_BIT;

/// The pixels in a unit of the vertical scale, which holds one line of text.
const ROW_HEIGHT: f64 = 21.0;
/// Places on that scale, from the bottom: the bit's number, the wave's length, what it was read
/// as, the CB1 pin, and the sound if there is a recording.
const BIT_ROW: f64 = 0.5;
const LENGTH_ROW: f64 = 1.4;
const READ_ROW: f64 = 2.4;
const CB1_TRACE: Range<f64> = 3.4..4.8;
const SOUND_TRACE: Range<f64> = 5.4..9.8;
const TOP_WITHOUT_SOUND: f64 = 5.2;
const TOP_WITH_SOUND: f64 = 10.0;
/// A wave of fewer pixels has no room for the three digits of its length.
const LEAST_LABELLED_WIDTH: f64 = 22.0;

/// The stretch of tape that a fault's close-up shows, if it has one.
pub(super) fn span(fault: &Fault) -> Option<Range<f64>> {
    Some(fault.closeup.waves.first()?.start..fault.closeup.waves.last()?.end)
}

/// `waveform` is the recording over `span`, against time.
pub(super) fn figure(fault: &Fault, span: &Range<f64>, waveform: &[(f64, f64)]) -> Markup {
    let top = if waveform.is_empty() { TOP_WITHOUT_SOUND } else { TOP_WITH_SOUND };
    let millis = |time: f64| (time - fault.time) * 1e3;
    let mut chart =
        Chart::new(millis(span.start)..millis(span.end), 0.0..top, LABEL_ROOM + ROW_HEIGHT * top);
    for wave in &fault.closeup.waves {
        let (x, middle) =
            (millis(wave.start)..millis(wave.end), millis(wave.start.midpoint(wave.end)));
        if wave.is_at_fault {
            chart.bar("bad tint", x.clone(), 0.0..top);
        }
        chart.line("rule", [(x.end, 0.0), (x.end, top)]);
        if chart.width_of(&x) > LEAST_LABELLED_WIDTH {
            chart.label("strong", (middle, READ_ROW), if wave.is_short { "1" } else { "0" });
            chart.label("", (middle, LENGTH_ROW), &wave.cycles.to_string());
            chart.label(
                "",
                (middle, BIT_ROW),
                &wave.bit.map_or(String::new(), |bit| {
                    if bit == usize::from(PARITY_BIT) { "P".into() } else { bit.to_string() }
                }),
            );
        }
    }
    let level = |high: bool| if high { CB1_TRACE.end } else { CB1_TRACE.start };
    let edges = &fault.closeup.edges;
    let steps = edges.iter().flat_map(|&(time, rising)| {
        [(millis(time), level(!rising)), (millis(time), level(rising))]
    });
    let start = edges.first().map(|edge| (millis(span.start), level(!edge.1)));
    chart.line(
        "warn",
        start
            .into_iter()
            .chain(steps)
            .chain(edges.last().map(|edge| (millis(span.end), level(edge.1)))),
    );
    [(BIT_ROW, "bit"), (LENGTH_ROW, "µs"), (READ_ROW, "read"), (centre(CB1_TRACE), "CB1")]
        .into_iter()
        .for_each(|(y, name)| chart.side_label(y, name));

    if let Some((low, high)) =
        waveform.iter().map(|point| (point.1, point.1)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    {
        let scale = (SOUND_TRACE.end - SOUND_TRACE.start) / (high - low).max(1e-9);
        let scaled: Vec<_> = waveform
            .iter()
            .map(|&(time, y)| (millis(time), SOUND_TRACE.start + scale * (y - low)))
            .collect();
        chart.curve("data", &scaled);
        chart.side_label(centre(SOUND_TRACE), "sound");
    }
    chart.figure(&format!("{fault}."))
}

fn centre(trace: Range<f64>) -> f64 {
    trace.start.midpoint(trace.end)
}
