//! Which flaw is the likeliest cause of a load's faults.

use super::{Diagnosis, Finding, Flaw};
use crate::{Fault, Load};

/// A fault lies in a dip if it is within so many seconds of it. That is longer than a slow byte, and
/// than the fast bytes beside a dip that the decoder doubts, in which no fault can be seen.
const NEAR_DIP: f64 = 0.06;
/// The first so many faults are looked at. Later ones may only follow from them.
const FIRST_FAULTS: usize = 12;
/// Flaws whose severities add up to less than this have stopped no load of the ladder.
const MIN_SEVERITY_OF_CAUSE: f64 = 0.6;

impl Diagnosis {
    pub(crate) fn put_cause_first(&mut self, loads: &[Load]) {
        let is_in_dip = |fault: &Fault| {
            let mut dips = self.dips.iter().map(|dip| &dip.stretch);
            dips.any(|dip| (dip.start - NEAR_DIP..dip.end + NEAR_DIP).contains(&fault.time))
        };
        let faults = || loads.iter().flat_map(|load| load.faults.iter().take(FIRST_FAULTS));
        let other_flaws = self.findings.iter().filter(|finding| finding.flaw != Flaw::Dropouts);
        let others_are_slight = are_too_slight(other_flaws);
        // A load that breaks off or never starts has no fault to show where it went wrong.
        let dips_are_at_fault = 2 * faults().filter(|it| is_in_dip(it)).count() > faults().count()
            || others_are_slight && faults().next().is_none_or(is_in_dip);
        let is_slight =
            if dips_are_at_fault { others_are_slight } else { are_too_slight(&self.findings) };
        let blame = |finding: &Finding| match finding.flaw {
            Flaw::Dropouts if dips_are_at_fault => f64::MAX,
            _ => severity(finding),
        };
        self.findings.sort_by(|a, b| blame(b).total_cmp(&blame(a)));
        if is_slight && loads.iter().any(Load::has_failed) {
            // A damaged program needs its remedy, though it stops no load.
            for finding in self.findings.iter_mut().filter(|it| it.flaw != Flaw::DamagedProgram) {
                finding.too_slight = blame(finding) < MIN_SEVERITY_OF_CAUSE;
            }
        }
    }
}

/// Whether these flaws together are unlikely to stop a load.
pub(super) fn are_too_slight<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> bool {
    findings.into_iter().map(severity).sum::<f64>() < MIN_SEVERITY_OF_CAUSE
}

/// A flaw's amount, as a part of what stops a load when it is alone. Those limits are rough, and
/// come from the steps of the ladder at which the ROM first fails.
fn severity(&Finding { flaw, amount, .. }: &Finding) -> f64 {
    match flaw {
        Flaw::Speed => amount.abs() / 0.18,
        Flaw::Wow | Flaw::Flutter => amount / 0.1,
        Flaw::TrebleLoss => amount / -10.0,
        Flaw::BassLoss => amount / -20.0,
        Flaw::Hiss => 10_f64.powf((14.0 - amount) / 20.0),
        Flaw::Hum | Flaw::Offset => amount / 2.0,
        Flaw::Dropouts => amount / 30.0,
        Flaw::Clipping => amount / 2.0,
        Flaw::Quiet => amount / -80.0,
        Flaw::DamagedProgram => 0.0,
        // These are named only when they stop a load.
        Flaw::ShortLeader | Flaw::ShortGap | Flaw::WaveLength | Flaw::CutShort => 3.0,
        Flaw::LostEdges | Flaw::FalseEdges | Flaw::ShiftedEdges => 1.0,
    }
}
