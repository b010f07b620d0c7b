//! The report as one page, with no script and nothing to fetch. `maud` escapes all text.

mod chart;
mod figures;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use oric_tape::Error;
use oric_tape::text::{count, minutes_and_seconds, printable};

use crate::{FileReport, Load, Report, Verdict, excerpts, text};

/// A load's table lists this many of its faults.
const FAULTS_LISTED: usize = 20;

impl Report {
    /// The report as a self-contained HTML page.
    ///
    /// # Errors
    /// If the recording cannot be read again, for the waveform around each fault.
    pub fn to_html(&self) -> Result<String, Error> {
        self.to_reworded_html(&str::to_owned)
    }

    /// As [`Report::to_html`], for a reader with no terminal. Each piece of advice, whose commands
    /// stand between backticks, goes through `reword`.
    pub fn to_reworded_html(&self, reword: &dyn Fn(&str) -> String) -> Result<String, Error> {
        let advice = |text: &str| with_commands(&reword(text));
        let mut closeups = self.closeups()?.into_iter();
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="generator" content="oric";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (printable(&self.tape)) ": " (self.headline()) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    (self.summary(&advice))
                    (figures::timeline(self))
                    @for (number, file) in (1..).zip(&self.files) {
                        h2 id=(format!("file-{number}")) { "File " (number) " " (file.description()) }
                        (findings(file, &advice))
                        (listing(file))
                        (figures::curves(file))
                        @for load in &file.loads { (load_details(load, &mut closeups)) }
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

    fn summary(&self, advice: &dyn Fn(&str) -> Markup) -> Markup {
        html! {
            header class=(verdict_class(self.is_right() && !self.fails_through_circuit())) {
                h1 { (self.headline()) }
                p {
                    (printable(&self.tape)) ", " (minutes_and_seconds(self.seconds, 1))
                    @if let Some(rate) = self.sample_rate { ", " (rate) " Hz" }
                }
            }
            @if let Some(remedy) = &self.remedy { p { strong { (advice(remedy)) } } }
            @for hazard in &self.hazards { p.warn { (advice(&text::hazard_advice(hazard))) } }
            table {
                tr { th { "File" } th { "ROM" } th { "Verdict" } }
                @for (number, file) in (1..).zip(&self.files) {
                    @for load in &file.loads {
                        tr {
                            td { a href=(format!("#file-{number}")) { (number) } " " (file.name.as_deref().unwrap_or("")) }
                            td { (load.rom) }
                            td class=(verdict_class(load.verdict == Verdict::Loaded)) { (load) }
                        }
                    }
                }
            }
            @for doubt in &self.doubts { p.warn { (advice(doubt)) "." } }
            @for stretch in &self.unverified { p.warn { (advice(&text::unverified(stretch))) "." } }
        }
    }

    /// The figure of each fault that has a close-up, in the order of the page.
    fn closeups(&self) -> Result<Vec<Markup>, Error> {
        let faults = self.files.iter().flat_map(|file| &file.loads).flat_map(|load| &load.faults);
        let shown: Vec<_> = faults.filter_map(|it| Some((it, it.closeup.as_ref()?))).collect();
        let spans: Vec<_> = shown.iter().map(|(_, closeup)| closeup.span.clone()).collect();
        let mut waveforms = vec![Vec::new(); spans.len()];
        if let Some(audio) = self.source.audio()
            && shown.iter().all(|(fault, _)| fault.sample.is_some())
        {
            let rate = f64::from(audio.sample_rate());
            excerpts::read(audio, &spans, |index, samples| {
                let first = (spans[index].start * rate).floor() + waveforms[index].len() as f64;
                let times = (0..).map(|at| (first + f64::from(at) + 0.5) / rate);
                waveforms[index].extend(times.zip(samples.iter().copied().map(f64::from)));
            })?;
        }
        let figures = shown.into_iter().zip(&waveforms);
        Ok(figures.map(|((fault, near), sound)| figures::closeup(fault, near, sound)).collect())
    }
}

/// The style sheet's class for a result.
fn verdict_class(is_good: bool) -> &'static str {
    if is_good { "good" } else { "bad" }
}

/// Commands stand between backticks.
fn with_commands(text: &str) -> Markup {
    html! {
        @for (index, piece) in text.split('`').enumerate() {
            @if index % 2 == 1 { code { (piece) } } @else { (piece) }
        }
    }
}

fn listing(file: &FileReport) -> Markup {
    let has_doubt = file.listing.iter().any(|line| line.contains("{?"));
    html! {
        @if !file.listing.is_empty() {
            details open[has_doubt] {
                summary { "The program" @if has_doubt { ", with doubtful bytes marked" } }
                pre {
                    @for line in &file.listing {
                        @for (index, piece) in line.split("{?").enumerate() {
                            @match piece.split_once("?}").filter(|_| index > 0) {
                                Some((doubtful, rest)) => { mark { (doubtful) } (rest) }
                                None => { @if index > 0 { "{?" } (piece) }
                            }
                        }
                        "\n"
                    }
                }
            }
        }
    }
}

fn findings(file: &FileReport, advice: &dyn Fn(&str) -> Markup) -> Markup {
    html! {
        @if let Some(failure) = file.circuit_failure { p.warn { (failure) "." } }
        @if file.is_unexplained() { p.warn { (text::UNEXPLAINED) } }
        @if file.findings.is_empty() {
            p.faint { "No flaw in the signal stands out." }
        } @else {
            table.findings {
                tr { th { "Flaw" } th { "Measured" } th { "Remedy" } }
                @for finding in &file.findings {
                    tr {
                        td.warn { (finding.flaw) }
                        td { (finding.detail) }
                        td { (advice(finding.advice())) }
                    }
                }
            }
        }
    }
}

fn load_details(load: &Load, closeups: &mut impl Iterator<Item = Markup>) -> Markup {
    let closeup_count = load.faults.iter().filter(|fault| fault.closeup.is_some()).count();
    html! {
        h3 class=(verdict_class(load.verdict == Verdict::Loaded)) { (load.rom) ": " (load) }
        (figures::histogram(load))
        @for closeup in closeups.take(closeup_count) { (closeup) }
        @if !load.faults.is_empty() {
            table.faults {
                tr { @for heading in ["Time", "Sample", "Byte", "Address", "Bit", "Effect", "Timer 2", "From the threshold"] { th { (heading) } } }
                @for fault in load.faults.iter().take(FAULTS_LISTED) {
                    tr {
                        td { (minutes_and_seconds(fault.time, 4)) }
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
