//! The report as one page, with no script and nothing to fetch. `maud` escapes all text.

mod chart;
mod figures;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use oric_tape::Error;

use crate::text::{self, clock, count, printable};
use crate::{Fault, FileReport, Load, Report, Verdict, excerpts};

/// A load's table lists this many of its faults.
const FAULTS_LISTED: usize = 20;

impl Report {
    /// The report as a self-contained HTML page.
    ///
    /// # Errors
    /// If the recording cannot be read again, for the waveform around each fault.
    pub fn to_html(&self) -> Result<String, Error> {
        let mut closeups = self.closeups()?.into_iter();
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (printable(&self.tape)) ": " (self.headline()) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    (self.summary())
                    (figures::timeline(self))
                    @for (number, file) in (1..).zip(&self.files) {
                        h2 id=(format!("file-{number}")) { "File " (number) " " (file.description()) }
                        (findings(file))
                        (figures::curves(file))
                        @for load in &file.loads { (details(load, &mut closeups)) }
                    }
                    @if !self.margins.is_empty() {
                        h2 { "Margins" }
                        (figures::margins(&self.margins))
                    }
                }
            }
        };
        Ok(page.into_string())
    }

    fn summary(&self) -> Markup {
        html! {
            header class=(mood(self.is_right())) {
                h1 { (self.headline()) }
                p {
                    (printable(&self.tape)) ", " (clock(self.seconds, 1))
                    @if let Some(rate) = self.sample_rate { ", " (rate) " Hz" }
                }
            }
            table {
                tr { th { "File" } th { "ROM" } th { "Verdict" } }
                @for (number, file) in (1..).zip(&self.files) {
                    @for load in &file.loads {
                        tr {
                            td { a href=(format!("#file-{number}")) { (number) } " " (file.name.as_deref().unwrap_or("")) }
                            td { (load.rom) }
                            td class=(mood(load.verdict == Verdict::Loaded)) { (load) }
                        }
                    }
                }
            }
            @for stretch in &self.unverified { p.warn { (text::unverified(stretch)) "." } }
        }
    }

    /// The figure of each fault that has a close-up, in the order of the page.
    fn closeups(&self) -> Result<Vec<Markup>, Error> {
        let loads = self.files.iter().flat_map(|file| &file.loads);
        let (faults, spans): (Vec<&Fault>, Vec<_>) = loads
            .flat_map(|load| &load.faults)
            .filter_map(|fault| Some((fault, figures::closeup_span(fault)?)))
            .unzip();
        let mut waveforms = vec![Vec::new(); spans.len()];
        if let Some(audio) =
            self.source.audio().filter(|_| faults.iter().all(|fault| fault.sample.is_some()))
        {
            let rate = f64::from(audio.sample_rate());
            excerpts::read(audio, &spans, |index, samples| {
                let first = (spans[index].start * rate).floor() + waveforms[index].len() as f64;
                let timed = (0..)
                    .zip(samples)
                    .map(|(at, &sample)| ((first + f64::from(at) + 0.5) / rate, sample.into()));
                waveforms[index].extend(timed);
            })?;
        }
        let figures = faults.iter().zip(&spans).zip(&waveforms);
        Ok(figures
            .map(|((fault, span), waveform)| figures::closeup(fault, span, waveform))
            .collect())
    }
}

fn mood(is_good: bool) -> &'static str {
    if is_good { "good" } else { "bad" }
}

fn findings(file: &FileReport) -> Markup {
    html! {
        @if file.findings.is_empty() {
            p.faint { "No flaw in the signal stands out." }
        } @else {
            table {
                tr { th { "Flaw" } th { "Measured" } th { "Remedy" } }
                @for finding in &file.findings {
                    tr {
                        td.warn { (finding.flaw) }
                        td { (finding.detail) }
                        td {
                            // Commands stand between backticks.
                            @for (index, piece) in finding.remedy.split('`').enumerate() {
                                @if index % 2 == 1 { code { (piece) } } @else { (piece) }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn details(load: &Load, closeups: &mut impl Iterator<Item = Markup>) -> Markup {
    let closeup_count = load.faults.iter().filter_map(figures::closeup_span).count();
    html! {
        h3 class=(mood(load.verdict == Verdict::Loaded)) { (load.rom) ": " (load) }
        (figures::histogram(load))
        @for closeup in closeups.take(closeup_count) { (closeup) }
        @if !load.faults.is_empty() {
            table {
                tr { @for heading in ["Time", "Sample", "Byte", "Address", "Bit", "Effect", "Timer 2", "From the threshold"] { th { (heading) } } }
                @for fault in load.faults.iter().take(FAULTS_LISTED) {
                    tr {
                        td { (clock(fault.time, 4)) }
                        td { @if let Some(sample) = fault.sample { (sample) } }
                        td { (fault.byte) }
                        td { (format!("${:04X}", fault.address)) }
                        td { (fault.bit_name()) }
                        td { (fault.effect()) }
                        td { (format!("${:04X}", fault.timer)) }
                        td { (fault.side()) }
                    }
                }
            }
        }
        @if load.fault_count > FAULTS_LISTED { p.faint { "These are the first of " (count(load.fault_count, "fault")) "." } }
    }
}
