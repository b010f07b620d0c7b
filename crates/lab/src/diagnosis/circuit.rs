//! What the Oric's input circuit makes of a file's edges, against what a plain comparator does.

use oric_tape::text::count;
use oric_tape::{Signal, TapeTime};

use super::{Diagnosis, Flaw, thresholds};
use crate::load::Bench;
use crate::plan::Part;

/// The two inputs give an edge at slightly different times, so each end may hold one more or less.
const EDGES_AT_ENDS: usize = 2;

impl Diagnosis {
    /// Explains a file that is in `edges`, and did not load from the circuit's signal on `bench`.
    pub(crate) fn examine_circuit(&mut self, part: &Part, edges: &Signal, bench: &Bench) {
        let Some(found) = &part.found else { return };
        let times = |signal: &Signal, scale: f64| -> Vec<f64> {
            let from = TapeTime::from_secs_f64(found.leader_start.as_secs_f64() * scale);
            let seconds = signal.edges_from(from).map(|edge| edge.time.as_secs_f64() / scale);
            seconds.take_while(|&time| time <= part.end).collect()
        };
        let (plain, heard) = (times(edges, 1.0), times(&bench.signal, bench.time_scale));
        let change = plain.len().abs_diff(heard.len());
        let share = change as f64 / plain.len().max(1) as f64;
        let is_unexplained = self.findings.is_empty();
        let is_cause =
            share > thresholds::CHANGED_EDGES || is_unexplained && change > EDGES_AT_ENDS;
        self.report_if(is_cause && heard.len() < plain.len(), Flaw::LostEdges, share, || {
            format!(
                "at this volume the input circuit misses {change} of {}",
                count(plain.len(), "edge")
            )
        });
        self.report_if(
            is_cause && heard.len() > plain.len(),
            Flaw::FalseEdges,
            change as f64,
            || {
                format!(
                    "the input circuit takes noise, or the ringing that resampling leaves, for {}",
                    count(change, "more edge")
                )
            },
        );
        let shift = largest_shift(&plain, &heard) * 1e6;
        let is_shifted = is_unexplained && !is_cause && shift > thresholds::WAVE_SHIFT;
        self.report_if(is_shifted, Flaw::ShiftedEdges, shift, || {
            format!("the input circuit changes the length of a wave by up to {shift:.0} µs")
        });
    }
}

/// The most by which a half-wave of `plain` differs between the nearest edges of `heard`.
fn largest_shift(plain: &[f64], heard: &[f64]) -> f64 {
    let delay = |&time: &f64| {
        let later = heard.partition_point(|&other| other < time);
        let delays = [heard.get(later.checked_sub(1)?)? - time, heard.get(later)? - time];
        delays.into_iter().min_by(|a, b| a.abs().total_cmp(&b.abs()))
    };
    let delays: Vec<f64> = plain.iter().filter_map(delay).collect();
    delays.array_windows().map(|[first, second]| (second - first).abs()).fold(0.0, f64::max)
}
