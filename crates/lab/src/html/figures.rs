//! The report's charts.

use std::ops::Range;

use maud::{Markup, html};

use super::chart::Chart;
use crate::diagnosis::UNDECIDED;
use crate::load::HISTOGRAM_STEP;
use crate::margins::{SPEED_ERRORS, VOLUMES};
use crate::text::clock;
use crate::{Fault, FileReport, Load, Margins, Report, Verdict};

fn time_axis(chart: &mut Chart, span: &Range<f64>) {
    let decimals =
        if span.end - span.start < 1.0 { 2 } else { usize::from(span.end - span.start < 10.0) };
    chart.x_axis(|seconds| clock(seconds, decimals));
}

pub(super) fn timeline(report: &Report) -> Markup {
    let span = 0.0..report.seconds;
    let mut chart = Chart::new(span.clone(), 0.0..1.0, 100.0);
    time_axis(&mut chart, &span);
    report.unverified.iter().for_each(|stretch| chart.bar("warn tint", stretch.clone(), 0.0..0.6));
    for (number, file) in (1..).zip(&report.files) {
        let Some(position) = &file.position else { continue };
        chart.bar(
            if file.is_right() { "good tint" } else { "bad tint" },
            position.clone(),
            0.0..0.6,
        );
        if chart.width_of(position) > 14.0 {
            chart.label(
                "strong",
                (position.start.midpoint(position.end), 0.3),
                &number.to_string(),
            );
        }
        let stops = file
            .loads
            .iter()
            .filter(|load| matches!(load.verdict, Verdict::Hung | Verdict::Aborted));
        let faults = file.loads.iter().flat_map(|load| &load.faults).map(|fault| fault.time);
        let mut times: Vec<f64> = faults.chain(stops.map(|load| load.ended)).collect();
        times.dedup_by(|later, earlier| chart.width_of(&(*earlier..*later)).abs() < 1.0);
        times.into_iter().for_each(|time| chart.bar("bad", time..time, 0.62..1.0));
    }
    chart.figure(
        "The tape, with its files numbered. A red mark is a fault, or where a load stopped.",
    )
}

pub(super) fn histogram(load: &Load) -> Markup {
    let (counts, step) = (&load.record.histogram, f64::from(HISTOGRAM_STEP));
    // One stray wave matters, so the scale is logarithmic, and starts below 1.
    let height = |count: u32| f64::from(count).log10();
    let top = height(counts.iter().copied().max().unwrap_or(0).max(10)).ceil().max(3.0);
    let mut chart = Chart::new(0.0..counts.len() as f64 * step, -0.4..top, 190.0);
    chart.x_axis(|cycles| format!("{cycles} µs"));
    chart.y_axis(|power| format!("{}", 10_f64.powf(power).round()));
    let (from, to) = UNDECIDED.into_inner();
    chart.bar("bad tint", from..to, -0.4..top);
    for (bar, &count) in (0..).zip(counts).filter(|&(_, &count)| count > 0) {
        chart.bar(
            "data",
            f64::from(bar) * step..(f64::from(bar) + 0.85) * step,
            -0.4..height(count),
        );
    }
    chart.line("bad", [(from.midpoint(to), -0.4), (from.midpoint(to), top)]);
    chart.label("strong", (from - 32.0, top * 0.96), "← 1");
    chart.label("strong", (to + 32.0, top * 0.96), "0 →");
    chart.figure(&format!(
        "The lengths of the waves as {} timed them, against its threshold.",
        load.rom
    ))
}

pub(super) fn curves(file: &FileReport) -> Markup {
    let curve =
        |points: &[(f64, f64)], least_margin: f64, words: fn(f64) -> String, caption: &str| {
            let span = file.position.clone().unwrap_or(points.first()?.0..points.last()?.0);
            let values = || points.iter().map(|point| point.1);
            let range = values().reduce(f64::min)? - least_margin
                ..values().reduce(f64::max)? + least_margin;
            let mut chart = Chart::new(span.clone(), range, 130.0);
            time_axis(&mut chart, &span);
            chart.y_axis(words);
            chart.curve("data", points);
            Some(chart.figure(caption))
        };
    let speed = curve(
        &file.curves.speed,
        0.025,
        |error| format!("{:+.0}%", error * 100.0),
        "Speed error over time.",
    );
    let level =
        curve(&file.curves.level, 3.0, |level| format!("{level:.0} dB"), "Level over time.");
    html! { @for figure in speed.into_iter().chain(level) { (figure) } }
}

/// The stretch of tape that a fault's close-up shows, if it has one.
pub(super) fn closeup_span(fault: &Fault) -> Option<Range<f64>> {
    Some(fault.closeup.waves.first()?.start..fault.closeup.waves.last()?.end)
}

/// `waveform` is the recording over `span`, against time.
pub(super) fn closeup(fault: &Fault, span: &Range<f64>, waveform: &[(f64, f64)]) -> Markup {
    // Rows from the bottom: the bit's name, the wave's length, what it counted as, CB1, the sound.
    let top = if waveform.is_empty() { 5.2 } else { 10.0 };
    let millis = |time: f64| (time - fault.time) * 1e3;
    let mut chart = Chart::new(millis(span.start)..millis(span.end), 0.0..top, 34.0 + 21.0 * top);
    for wave in &fault.closeup.waves {
        let (x, middle) =
            (millis(wave.start)..millis(wave.end), millis(wave.start.midpoint(wave.end)));
        if wave.is_at_fault {
            chart.bar("bad tint", x.clone(), 0.0..top);
        }
        chart.line("rule", [(x.end, 0.0), (x.end, top)]);
        if chart.width_of(&x) > 22.0 {
            chart.label("strong", (middle, 2.4), if wave.is_short { "1" } else { "0" });
            chart.label("", (middle, 1.4), &wave.cycles.to_string());
            chart.label(
                "",
                (middle, 0.5),
                &wave.bit.map_or(String::new(), |bit| {
                    if bit == 8 { "P".into() } else { bit.to_string() }
                }),
            );
        }
    }
    let level = |high: bool| if high { 4.8 } else { 3.4 };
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
    [(0.5, "bit"), (1.4, "µs"), (2.4, "read"), (4.1, "CB1")]
        .into_iter()
        .for_each(|(y, name)| chart.side_label(y, name));

    if let Some((low, high)) =
        waveform.iter().map(|point| (point.1, point.1)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    {
        let scaled: Vec<_> = waveform
            .iter()
            .map(|&(time, y)| (millis(time), 5.4 + 4.4 * (y - low) / (high - low).max(1e-9)))
            .collect();
        chart.curve("data", &scaled);
        chart.side_label(7.6, "sound");
    }
    chart.figure(&format!("{fault}."))
}

pub(super) fn margins(all: &[Margins]) -> Markup {
    let chart = |x: Range<f64>,
                 axis: fn(f64) -> String,
                 row: fn(&Margins) -> (Option<Range<f64>>, String),
                 caption: &str| {
        let rows = all.len() as f64;
        let mut chart = Chart::new(x.clone(), 0.0..rows, 34.0 + 44.0 * rows);
        chart.x_axis(axis);
        for (below, margins) in (0..).map(f64::from).zip(all.iter().rev()) {
            let (range, words) = row(margins);
            range.into_iter().for_each(|range| chart.bar("good", range, below + 0.1..below + 0.42));
            chart.label(
                "strong",
                (x.start.midpoint(x.end), below + 0.7),
                &format!("{}, {}: {words}", margins.rom, margins.polarity),
            );
        }
        chart.figure(caption)
    };
    let speed = chart(
        *SPEED_ERRORS.start()..*SPEED_ERRORS.end(),
        |error| format!("{:+.0}%", error * 100.0),
        |margins| {
            (
                margins.speed_error.as_ref().map(|range| *range.start()..*range.end()),
                margins.speeds(),
            )
        },
        "The speed errors at which the whole tape loads.",
    );
    let volume = chart(
        VOLUMES.start().log10()..VOLUMES.end().log10(),
        |power| {
            if power.fract() == 0.0 {
                format!("{} V", 10_f64.powi(power as i32))
            } else {
                String::new()
            }
        },
        |margins| {
            (
                margins.volume.as_ref().map(|range| range.start().log10()..range.end().log10()),
                margins.volumes(),
            )
        },
        "The volts for a full-scale sample at which it loads through the input circuit.",
    );
    html! { (speed) (volume) }
}
