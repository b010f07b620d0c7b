//! The catalogue as one page, with nothing to fetch. `maud` escapes all text.

use std::fs;
use std::io::Write;
use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use oric_native::output::{Existing, Output};
use oric_tape::FileKind;
use oric_tape::text::{count, minutes_and_seconds, printable};

use crate::catalogue::{Catalogue, Program, Recording, Source};
use crate::{Result, collection};

pub(crate) const FILE: &str = "index.html";
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
/// Where the programs go. They are written one by one, since pictures and listings are bulky.
const PROGRAMS_HERE: &str = "<!-- programs -->";

pub(crate) fn write(catalogue: &Catalogue, title: &str, out: &Path) -> Result<()> {
    let frame = frame(catalogue, &printable(title)).into_string();
    let (before, after) = frame.split_once(PROGRAMS_HERE).expect("the frame has a place for them");
    Ok(Output::create(out.join(FILE), Existing::Replace)?.fill(|file| {
        file.write_all(before.as_bytes())?;
        for (number, program) in catalogue.programs.iter().enumerate() {
            file.write_all(card(number, program, out).0.as_bytes())?;
        }
        file.write_all(after.as_bytes())
    })?)
}

fn frame(catalogue: &Catalogue, title: &str) -> Markup {
    let Catalogue { programs, recordings, record_again, unusable, passed_over, .. } = catalogue;
    let faults = count(catalogue.faults().len(), "thing");
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="generator" content="oric";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (title) ": an Oric collection" }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                header {
                    h1 { (title) }
                    p {
                        (count(programs.len(), "program")) " from " (count(recordings.len(), "tape")) ". "
                        @if catalogue.clean { span.good { "All is clean." } } @else { span.warn { (faults) " to see to." } }
                    }
                    nav {
                        a href="#programs" { "Programs" }
                        @if !record_again.is_empty() { a href="#again" { "To record again" } }
                        a href="#tapes" { "Tapes" }
                        @if unusable.len() + passed_over.len() > 0 { a href="#others" { "Other files" } }
                    }
                    input #search type="search" aria-label="Search" placeholder="Search names, tapes and listings";
                }
                main {
                    section #programs .cards { (PreEscaped(PROGRAMS_HERE)) }
                    @if !record_again.is_empty() {
                        h2 #again { "To record again" }
                        p.faint { "Put each new take anywhere in the folder, and run the archive again." }
                        table { @for it in record_again {
                            tr.item {
                                td { (printable(&it.recording)) br; span.faint { (from_to(it.start, it.end)) } }
                                td { (printable(&it.why)) "." br; span.faint { (it.how) } }
                            }
                        } }
                    }
                    h2 #tapes { "Tapes" }
                    @for side in recordings.chunk_by(|a, b| a.side == b.side) {
                        div.item.side {
                            @if side.len() > 1 { p.faint { (side.len()) " takes of one side, merged" } }
                            @for recording in side { (tape(recording, programs)) }
                        }
                    }
                    @if unusable.len() + passed_over.len() > 0 {
                        h2 #others { "Other files" }
                        ul {
                            @for it in unusable { li.item.bad { (printable(&it.error)) } }
                            @for name in passed_over { li.item.faint { (printable(name)) ": no tape" } }
                        }
                    }
                }
                script { (PreEscaped(include_str!("search.js"))) }
            }
        }
    }
}

fn card(number: usize, program: &Program, out: &Path) -> Markup {
    let picture =
        BASE64_STANDARD.encode(fs::read(out.join(&program.screenshot)).unwrap_or_default());
    let contents = collection::read(&out.join(&program.tap)).unwrap_or_default();
    let basic = contents.files.iter().filter(|listed| listed.file.kind() == FileKind::Basic);
    html! {
        article.item id={ "program-" (number) } {
            img src={ "data:image/png;base64," (picture) } width="240" height="224" alt="Its screen";
            h3 { (program.name) }
            p.badges {
                @if program.clean { span.good { "Clean" } } @else { span.warn { "In doubt" } }
                @if program.edited { span.data { "Yours" } }
                a href=(link(&program.tap)) download { (printable(program.tap.rsplit('/').next().unwrap_or_default())) }
                @for signal in &program.signals { a href=(link(signal)) download { "WAV" } }
            }
            p.faint[program.starts].warn[!program.starts] { (printable(&program.verdict)) "." }
            @for note in &program.notes { p.warn { (note) "." } }
            details {
                summary { (count(program.files.len(), "file")) ", " (count(program.sources.len(), "source")) }
                ul { @for file in &program.files {
                    li {
                        "\"" (file.name) "\", " (file.kind) ", " (count(file.length, "byte"))
                        @if let Some(start) = file.start { (format!(" at ${start:04X}")) }
                        @if file.autorun { ", autorun" }
                        @for note in &file.notes { div.warn { (printable(note)) } }
                    }
                } }
                ul { @for it in &program.sources { li { (source(it)) } } }
                p.faint { code { (program.sha256) } }
            }
            @for listed in basic.filter(|listed| listed.file.is_program()) {
                details {
                    summary { "Listing of \"" (listed.file.display_name()) "\"" }
                    pre { (listed.basic_lines().join("\n")) }
                }
            }
        }
    }
}

fn source(source: &Source) -> Markup {
    html! {
        (printable(&source.recording))
        @for name in source.names.iter().filter(|it| !it.is_empty()) { " \"" (name) "\"" }
        @if source.end > source.start { ", " (from_to(source.start, source.end)) }
        @if source.doubtful_bytes > 0 {
            div.warn {
                (count(source.doubtful_bytes, "doubtful byte"))
                @if !source.inferred_from.is_empty() {
                    ", of which " (source.inferred_bytes) " inferred from the save "
                    (printable(&source.inferred_from.join(" and ")))
                }
            }
        }
    }
}

/// A tape's name, and a strip that shows what lies where.
fn tape(recording: &Recording, programs: &[Program]) -> Markup {
    let sources = programs.iter().enumerate().flat_map(|(number, program)| {
        let own = program.sources.iter().filter(|source| source.recording == recording.name);
        own.map(move |it| {
            let class = if it.clean { "good" } else { "warn" };
            (it.start..it.end, class, program.name.clone(), Some(format!("#program-{number}")))
        })
    });
    let foreign = recording.foreign.iter();
    let foreign =
        foreign.map(|it| (it.start..it.end, "data", format!("{}: {}", it.machine, it.name), None));
    let undecoded =
        recording.undecoded.iter().map(|it| (it.clone(), "bad", "Not decoded".into(), None));
    let mut parts: Vec<_> = sources.chain(foreign).chain(undecoded).collect();
    parts.sort_by(|a, b| a.0.start.total_cmp(&b.0.start));
    html! {
        h3 {
            (printable(&recording.name))
            @if let Some(seconds) = recording.seconds { " " span.faint { (minutes_and_seconds(seconds, 0)) } }
        }
        @if let Some(seconds) = recording.seconds.filter(|&it| it > 0.0) {
            div.strip aria-hidden="true" { @for (time, class, name, _) in &parts {
                @let [left, width] = [time.start, time.end - time.start].map(|it| 100.0 * it / seconds);
                span class=(class) title=(name) style=(format!("left:{left:.2}%;width:{width:.2}%")) {}
            } }
        }
        p.parts { @for (time, class, name, link) in &parts {
            span {
                @if recording.seconds.is_some() { span.faint { (minutes_and_seconds(time.start, 0)) " " } }
                a class=(class) href=[link] { (name) }
            }
        } }
        @for warning in &recording.warnings { p.warn { (warning) } }
    }
}

fn from_to(start: f64, end: f64) -> String {
    format!("{} to {}", minutes_and_seconds(start, 0), minutes_and_seconds(end, 0))
}

/// The user may have given a file any name.
fn link(path: &str) -> String {
    path.replace('%', "%25").replace('#', "%23").replace('?', "%3F")
}
