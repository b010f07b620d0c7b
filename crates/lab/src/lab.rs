//! `Lab`: the settings of a verification, and its steps from plan to report.

use std::sync::Arc;

use oric_machine::Rom;
use oric_tape::{
    Doubts, Error, Input, Playback, RescuedFile, Signal, Tap, TapFile, Tape, Transcript,
};

use crate::load::LoadRunner;
use crate::plan::{self, Plan, PlannedLoad};
use crate::{CircuitFailure, FileReport, Flaw, Load, Reference, Report};
use crate::{diagnosis, margins, parallel, remedy};

/// Runs ROMs against tapes.
#[derive(Clone, Debug)]
pub struct Lab {
    roms: Vec<Rom>,
    playback: Playback,
    expected: Option<Tap>,
    finds_margins: bool,
    keeps_readings: bool,
}

impl Lab {
    /// A lab that tries each of `roms`, or the free ROM if there are none.
    pub fn new(roms: impl IntoIterator<Item = Rom>) -> Self {
        let mut roms: Vec<Rom> = roms.into_iter().collect();
        if roms.is_empty() {
            roms.push(Rom::free());
        }
        Self {
            roms,
            playback: Playback::default(),
            expected: None,
            finds_margins: false,
            keeps_readings: false,
        }
    }

    /// The same, playing tapes in another way.
    #[must_use]
    pub fn with_playback(self, playback: Playback) -> Self {
        Self { playback, ..self }
    }

    /// The same, checking what is loaded against the files of `tap`, which must all be there.
    #[must_use]
    pub fn expecting(self, tap: Tap) -> Self {
        Self { expected: Some(tap), ..self }
    }

    /// The same, also finding [`Margins`](crate::Margins). That takes some seventy loads a ROM.
    #[must_use]
    pub fn with_margins(self) -> Self {
        Self { finds_margins: true, ..self }
    }

    /// The same, keeping every timer reading for [`ReadingsCsv`](crate::ReadingsCsv).
    #[must_use]
    pub fn with_readings(self) -> Self {
        Self { keeps_readings: true, ..self }
    }

    /// Loads each file of `tape` on a freshly started machine with each ROM.
    ///
    /// # Errors
    /// If the tape cannot be read, or is another machine's. A file that fails to load is no error.
    pub fn verify(&self, tape: &Tape) -> Result<Report, Error> {
        self.verify_transcript(tape.transcribe(self.playback.speed, |_| {})?)
    }

    /// As [`Lab::verify`], for a tape that has been read already.
    ///
    /// # Errors
    /// As for [`Lab::verify`].
    pub fn verify_transcript(&self, transcript: Transcript) -> Result<Report, Error> {
        let (tape, edges) = (&transcript.tape, Arc::new(transcript.played()?));
        let mut plan = Plan::new(tape, &transcript, self.expected.as_ref());
        // The transcript already has the comparator's edges and the rescued files. Only the input
        // circuit has to read the samples again.
        let restored;
        let (source, playback) = if self.playback.input == Input::Restored && tape.tap().is_none() {
            let restoration = transcript.restore();
            plan.move_to(&restoration);
            restored = Tape::from(restoration.signal);
            (&restored, self.playback.with_input(Input::Comparator))
        } else {
            (tape, self.playback)
        };
        let played = if self.playback == Playback::default().with_speed(playback.speed) {
            Arc::clone(&edges)
        } else {
            source.any_signal(&playback)?.into()
        };

        let sample_rate = tape.audio().map(oric_tape::Audio::sample_rate);
        let runner = LoadRunner {
            signal: played,
            time_scale: plan::time_scale(&self.playback),
            sample_rate: sample_rate.filter(|_| self.playback.input != Input::Restored),
            keeps_readings: self.keeps_readings,
        };
        let load_on_each_rom = |part: &_| parallel::map(&self.roms, |rom| runner.load(rom, part));
        let (loads, diagnoses) = parallel::join(
            || parallel::map(&plan.parts, load_on_each_rom),
            || diagnosis::diagnose(tape, &edges, &plan.parts),
        );

        let mut files = Vec::new();
        for ((part, loads), mut diagnosis) in plan.parts.iter().zip(loads).zip(diagnoses?) {
            diagnosis.examine_gap_after_name(&loads);
            if self.playback.input == Input::Circuit && loads.iter().any(Load::has_failed) {
                diagnosis.examine_circuit(part, &edges, &runner);
            }
            diagnosis.examine_program(part);
            diagnosis.put_cause_first(&loads);
            let (wanted, found) = (part.wanted.as_ref(), part.found.as_ref());
            let file = wanted.map(|wanted| &wanted.file);
            files.push(FileReport {
                name: file.or(found.map(|found| &found.file)).map(TapFile::display_name),
                address: file.and_then(TapFile::address),
                length: wanted.map(|wanted| wanted.body.len()),
                format: part.format,
                position: found.map(|found| found.leader_start.as_secs_f64()..part.end),
                checked_against: wanted.map_or(Reference::Parity, |wanted| wanted.reference),
                loads,
                circuit_failure: None,
                rescued: part.rescued,
                listing: found.map(RescuedFile::basic_lines).unwrap_or_default(),
                findings: diagnosis.findings,
                curves: diagnosis.curves,
            });
        }
        self.retry_through_circuit(tape, &edges, &plan.parts, &mut files)?;
        let search = || margins::search(&self.roms, source, playback, &plan.parts);
        let margins = if self.finds_margins { search()? } else { Vec::new() };
        let report = Report {
            tape: tape.name().into(),
            seconds: edges.duration().as_secs_f64(),
            sample_rate,
            files,
            hazards: if tape.tap().is_some() { Vec::new() } else { plan.hazards() },
            unverified: plan.unverified,
            gaps: tape.gaps().iter().map(|gap| plan::seconds(&gap.time)).collect(),
            warnings: tape.all_warnings(),
            margins,
            remedy: None,
            source: tape.clone(),
            doubts: self.doubts(&transcript),
        };
        Ok(Report { remedy: remedy::of(&report, &transcript.rescue), ..report })
    }

    /// Loads each right file that has a flaw again, through a real Oric's input circuit. The
    /// comparator takes any level, and ignores more noise. A file with no flaw is spared the time.
    fn retry_through_circuit(
        &self,
        tape: &Tape,
        edges: &Signal,
        parts: &[PlannedLoad],
        files: &mut [FileReport],
    ) -> Result<(), Error> {
        let is_suspect = |file: &FileReport| {
            let has_flaw = file.findings.iter().any(|it| it.flaw != Flaw::DamagedProgram);
            file.is_right() && (has_flaw || file.curves.is_faint())
        };
        let suspects: Vec<usize> = (0..files.len()).filter(|&at| is_suspect(&files[at])).collect();
        if suspects.is_empty() || tape.audio().is_none() || self.playback.input != Input::Comparator
        {
            return Ok(());
        }
        let runner = LoadRunner::plain(tape, &self.playback.with_input(Input::Circuit))?;
        let failed =
            parallel::map(&suspects, |&at| runner.load(&self.roms[0], &parts[at]).has_failed());
        for (at, _) in suspects.into_iter().zip(failed).filter(|&(_, has_failed)| has_failed) {
            let is_unheard =
                files[at].curves.is_faint() && diagnosis::loses_edges(&parts[at], edges, &runner);
            files[at].circuit_failure =
                Some(if is_unheard { CircuitFailure::Unheard } else { CircuitFailure::Misread });
        }
        Ok(())
    }

    /// What keeps a tape from being right, however the ROMs load the files that are tried.
    fn doubts(&self, transcript: &Transcript) -> Vec<String> {
        let (contents, mut doubts) = (transcript.contents(), Vec::new());
        if !contents.backwards.is_empty() && self.playback.input != Input::Restored {
            doubts.push(format!(
                "No Oric loads it as it is, since it plays backwards. It is tried turned round, as `oric tape convert {} rescued.wav` writes it",
                remedy::shell_word(transcript.tape.name())
            ));
        }
        if self.expected.is_some() {
            return doubts;
        } else if transcript.tape.tap().and(transcript.tape.doubts()).is_some_and(Doubts::has_doubt)
        {
            doubts.push("The TAP was rescued with doubts, as the warnings say".into());
        } else if transcript.rescue.is_incomplete {
            doubts.push("Part of the tape is lost or is not read, as the warnings say".into());
        }
        for (number, _) in (1..).zip(&contents.files).filter(|(_, it)| it.surplus != 0) {
            doubts.push(format!(
                "File {number} is not as long as its header says, so its bytes may load to wrong addresses"
            ));
        }
        doubts.extend(contents.foreign.iter().map(|file| {
            format!("The {} file \"{}\" is not for an Oric", file.computer, file.display_name())
        }));
        doubts
    }
}
