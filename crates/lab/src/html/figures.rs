//! The report's charts.

use std::ops::{Range, RangeInclusive};

use maud::{Markup, html};
use oric_tape::text::minutes_and_seconds;

use super::chart::{Chart, LABEL_ROOM};
use crate::diagnosis::AMBIGUOUS_WAVES;
use crate::load::{Closeup, HISTOGRAM_STEP};
use crate::margins::{SPEED_ERRORS, VOLUMES};
use crate::text::PARITY_BIT;
use crate::{Fault, FileReport, Load, Margins, Report, Verdict};

fn signed_percent(share: f64) -> String {
    format!("{:+.0}%", share * 100.0)
}

/// From the lowest point of a curve to its highest.
fn extent(points: &[(f64, f64)]) -> Option<Range<f64>> {
    let values = || points.iter().map(|point| point.1);
    Some(values().reduce(f64::min)?..values().reduce(f64::max)?)
}

fn time_axis(chart: &mut Chart, span: &Range<f64>) {
    let decimals =
        if span.end - span.start < 1.0 { 2 } else { usize::from(span.end - span.start < 10.0) };
    chart.x_axis(|seconds| minutes_and_seconds(seconds, decimals));
}

pub(super) fn timeline(report: &Report) -> Markup {
    const HEIGHT: f64 = 100.0;
    /// The files take the lower part of the height, and the marks of faults the rest.
    const FILES: Range<f64> = 0.0..0.6;
    const MARKS: Range<f64> = 0.62..1.0;
    /// A file of fewer pixels has no room for its number.
    const LEAST_LABELLED_WIDTH: f64 = 14.0;

    let span = 0.0..report.seconds;
    let mut chart = Chart::new(span.clone(), 0.0..1.0, HEIGHT);
    time_axis(&mut chart, &span);
    report.unverified.iter().for_each(|stretch| chart.bar("warn tint", stretch.clone(), FILES));
    for (number, file) in (1..).zip(&report.files) {
        let Some(position) = &file.position else { continue };
        chart.bar(if file.is_right() { "good tint" } else { "bad tint" }, position.clone(), FILES);
        if chart.width_of(position) > LEAST_LABELLED_WIDTH {
            let middle = (position.start.midpoint(position.end), FILES.end / 2.0);
            chart.label("strong", middle, &number.to_string());
        }
        let has_stopped = |load: &&Load| matches!(load.verdict, Verdict::Hung | Verdict::Aborted);
        let stops = file.loads.iter().filter(has_stopped).map(|load| load.ended);
        let faults = file.loads.iter().flat_map(|load| &load.faults).map(|fault| fault.time);
        let mut times: Vec<f64> = faults.chain(stops).collect();
        times.dedup_by(|later, earlier| chart.width_of(&(*earlier..*later)).abs() < 1.0);
        times.into_iter().for_each(|time| chart.bar("bad", time..time, MARKS));
    }
    chart.figure(
        "The tape, with its files numbered. A red mark is a fault, or where a load stopped.",
    )
}

pub(super) fn histogram(load: &Load) -> Markup {
    const HEIGHT: f64 = 190.0;
    /// One stray wave matters, so the scale is in powers of ten, and starts below a count of 1.
    const FLOOR: f64 = -0.4;
    const LEAST_TOP: f64 = 3.0;
    /// A bar's width, as a share of a step, which leaves a gap between bars.
    const BAR_WIDTH: f64 = 0.85;
    /// The label's place: in microseconds from the ambiguous band, and as a share of the height.
    const LEGEND_OFFSET: f64 = 32.0;
    const LEGEND_HEIGHT: f64 = 0.96;

    let (counts, step) = (&load.trace.histogram, f64::from(HISTOGRAM_STEP));
    let height = |count: u32| f64::from(count).log10();
    let top = height(counts.iter().copied().max().unwrap_or(0).max(10)).ceil().max(LEAST_TOP);
    let mut chart = Chart::new(0.0..counts.len() as f64 * step, FLOOR..top, HEIGHT);
    chart.x_axis(|cycles| format!("{cycles} µs"));
    chart.y_axis(|power| format!("{}", 10_f64.powf(power).round()));
    let (from, to) = AMBIGUOUS_WAVES.into_inner();
    chart.bar("bad tint", from..to, FLOOR..top);
    for (bar, &count) in (0..).map(f64::from).zip(counts).filter(|&(_, &count)| count > 0) {
        chart.bar("data", bar * step..(bar + BAR_WIDTH) * step, FLOOR..height(count));
    }
    chart.line("bad", [(from.midpoint(to), FLOOR), (from.midpoint(to), top)]);
    chart.label("strong before", (from - LEGEND_OFFSET, top * LEGEND_HEIGHT), "← 1");
    chart.label("strong after", (to + LEGEND_OFFSET, top * LEGEND_HEIGHT), "0 →");
    let rom = load.rom;
    chart.figure(&format!("The lengths of the waves as {rom} timed them, against its threshold."))
}

pub(super) fn curves(file: &FileReport) -> Markup {
    const HEIGHT: f64 = 130.0;
    /// Room above and below a curve, so that a steady one looks flat.
    const SPEED_PADDING: f64 = 0.025;
    const LEVEL_PADDING_DB: f64 = 3.0;

    let curve = |points: &[(f64, f64)], padding: f64, words: fn(f64) -> String, caption: &str| {
        let span = file.position.clone().unwrap_or(points.first()?.0..points.last()?.0);
        let values = extent(points)?;
        let mut chart =
            Chart::new(span.clone(), values.start - padding..values.end + padding, HEIGHT);
        time_axis(&mut chart, &span);
        chart.y_axis(words);
        chart.curve("data", points);
        Some(chart.figure(caption))
    };
    let decibels = |level: f64| format!("{level:.0} dB");
    let speed = curve(&file.curves.speed, SPEED_PADDING, signed_percent, "Speed error over time.");
    let level = curve(&file.curves.level, LEVEL_PADDING_DB, decibels, "Level over time.");
    html! { @for figure in speed.into_iter().chain(level) { (figure) } }
}

pub(super) fn margins(all: &[Margins]) -> Markup {
    const ROW_HEIGHT: f64 = 44.0;
    /// Places in a row, as parts of its height from the bottom.
    const BAR: Range<f64> = 0.1..0.42;
    const LABEL: f64 = 0.7;
    /// The settings that load, on the chart's scale and in words.
    type Row = (Option<Range<f64>>, String);

    let chart = |x: Range<f64>, axis: fn(f64) -> String, row: &dyn Fn(&Margins) -> Row| {
        let rows = all.len() as f64;
        let mut chart = Chart::new(x.clone(), 0.0..rows, LABEL_ROOM + ROW_HEIGHT * rows);
        chart.x_axis(axis);
        for (below, margins) in (0..).map(f64::from).zip(all.iter().rev()) {
            let (range, words) = row(margins);
            if let Some(range) = range {
                chart.bar("good", range, below + BAR.start..below + BAR.end);
            }
            let label = format!("{}, {}: {words}", margins.rom, margins.polarity);
            chart.label("strong", (x.start.midpoint(x.end), below + LABEL), &label);
        }
        chart
    };
    let linear = |range: &RangeInclusive<f64>| *range.start()..*range.end();
    let logarithmic = |range: &RangeInclusive<f64>| range.start().log10()..range.end().log10();
    let speeds = |it: &Margins| (it.speed_error.as_ref().map(linear), it.speeds());
    let volumes = |it: &Margins| (it.volume.as_ref().map(logarithmic), it.volumes());
    let volts = |power: f64| {
        if power.fract() == 0.0 {
            format!("{} V", 10_f64.powi(power as i32))
        } else {
            String::new()
        }
    };
    let speed = chart(linear(&SPEED_ERRORS), signed_percent, &speeds);
    let volume = chart(logarithmic(&VOLUMES), volts, &volumes);
    html! {
        (speed.figure("The speed errors at which the whole tape loads."))
        (volume.figure("The volts for a full-scale sample at which it loads through the input circuit."))
    }
}

/// The waves around a fault. `waveform` is the recording there, against time.
pub(super) fn closeup(fault: &Fault, closeup: &Closeup, waveform: &[(f64, f64)]) -> Markup {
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

    let Closeup { span, edges, waves } = closeup;
    let top = if waveform.is_empty() { TOP_WITHOUT_SOUND } else { TOP_WITH_SOUND };
    let millis = |time: f64| (time - fault.time) * 1e3;
    let mut chart =
        Chart::new(millis(span.start)..millis(span.end), 0.0..top, LABEL_ROOM + ROW_HEIGHT * top);
    for wave in waves {
        let (x, middle) =
            (millis(wave.start)..millis(wave.end), millis(wave.start.midpoint(wave.end)));
        if wave.is_at_fault {
            chart.bar("bad tint", x.clone(), 0.0..top);
        }
        chart.line("rule", [(x.end, 0.0), (x.end, top)]);
        if chart.width_of(&x) > LEAST_LABELLED_WIDTH {
            chart.label("strong", (middle, READ_ROW), if wave.is_short { "1" } else { "0" });
            chart.label("wide", (middle, LENGTH_ROW), &wave.cycles.to_string());
            let name = |bit: u8| if bit == PARITY_BIT { "P".into() } else { bit.to_string() };
            chart.label("", (middle, BIT_ROW), &wave.bit.map(name).unwrap_or_default());
        }
    }
    let level = |high: bool| if high { CB1_TRACE.end } else { CB1_TRACE.start };
    let steps = edges.iter().flat_map(|&(time, rising)| {
        [(millis(time), level(!rising)), (millis(time), level(rising))]
    });
    let start = edges.first().map(|edge| (millis(span.start), level(!edge.1)));
    let end = edges.last().map(|edge| (millis(span.end), level(edge.1)));
    chart.line("warn", start.into_iter().chain(steps).chain(end));
    chart.side_label("", BIT_ROW, "bit");
    chart.side_label("wide", LENGTH_ROW, "µs");
    chart.side_label("", READ_ROW, "read");
    chart.side_label("", CB1_TRACE.start.midpoint(CB1_TRACE.end), "CB1");

    if let Some(Range { start: low, end: high }) = extent(waveform) {
        let scale = (SOUND_TRACE.end - SOUND_TRACE.start) / (high - low).max(1e-9);
        let place = |&(time, y): &(f64, f64)| (millis(time), SOUND_TRACE.start + scale * (y - low));
        chart.curve("data", &waveform.iter().map(place).collect::<Vec<_>>());
        chart.side_label("", SOUND_TRACE.start.midpoint(SOUND_TRACE.end), "sound");
    }
    chart.figure(&format!("{fault}."))
}
