//! Which flaw is the likeliest cause of a load's faults.

use super::{Diagnosis, Finding, Flaw};
use crate::Load;

/// A fault lies in a dip if it is within so many seconds of the deepest point.
const IN_DIP: f64 = 0.04;
/// The first so many faults are looked at. Later ones may only follow from them.
const FIRST_FAULTS: usize = 12;

impl Diagnosis {
    pub(crate) fn put_cause_first(&mut self, loads: &[Load]) {
        let faults = || loads.iter().flat_map(|load| load.faults.iter().take(FIRST_FAULTS));
        let in_dips =
            faults().filter(|fault| self.dips.iter().any(|dip| (dip - fault.time).abs() < IN_DIP));
        let dips_are_at_fault = 2 * in_dips.count() > faults().count();
        let blame = |finding: &Finding| match finding.flaw {
            Flaw::Dropouts if dips_are_at_fault => f64::MAX,
            _ => severity(finding),
        };
        self.findings.sort_by(|a, b| blame(b).total_cmp(&blame(a)));
    }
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
