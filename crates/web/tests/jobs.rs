//! "Check a recording" and "Play to a real Oric", without a browser.

use std::io::{Cursor, Write};

use oric_tape::{Tap, TapFile, Tape, Wear};
use oric_web::{BrowserHost, Checked, Oric, Rendered, Takes};
use serde_json::{Value, json};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

fn takes(name: &str, bytes: Vec<u8>) -> Result<Takes, String> {
    let mut takes = Takes::new("");
    takes.add(name, bytes).map(|()| takes)
}

fn check(name: &str, bytes: Vec<u8>) -> Result<Checked, String> {
    takes(name, bytes)?.check(&[])
}

fn render(name: &str, bytes: Vec<u8>, encoding: &str, rate: u32) -> Result<Rendered, String> {
    takes(name, bytes)?.render(encoding, rate)
}

fn verdicts(checked: &Checked) -> Value {
    checked.verdicts.parse().unwrap()
}

#[test]
fn what_is_made_for_a_real_oric_passes_the_check_and_is_rescued_whole() {
    let tap =
        Tap::from(TapFile::code("DOTS", 0x4000, (0..=255).cycle().take(3000).collect::<Vec<u8>>()));
    for encoding in ["standard", "turbo"] {
        let wav = render("a.tap", tap.to_bytes(), encoding, 48_000).unwrap().wav;
        let checked = check("a.wav", wav).unwrap();
        assert_eq!(verdicts(&checked)[0]["right"], true);
        let rescued = Tape::from_bytes("rescued", checked.rescued.tap).unwrap();
        assert_eq!(rescued.tap().unwrap().files()[0].body(), tap.files()[0].body());
    }
    assert_eq!(check("a.wav", Vec::new()).err().unwrap(), "a.wav: this is an empty file");
}

#[test]
fn both_jobs_name_a_tape_in_a_zip_that_they_pass_over() {
    let tap = TapFile::code("A", 0x4000, [1, 2, 3]).to_bytes();
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in [("a.tap", &tap[..]), ("b.wav", b"RIFF\0\0\0\0WAVEjunk")] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    let zip = zip.finish().unwrap().into_inner();
    let checked = check("x.zip", zip.clone()).unwrap();
    let rendered = render("x.zip", zip, "standard", 48_000).unwrap();
    for warning in [&checked.warnings[0], &rendered.warnings[0]] {
        assert!(warning.starts_with("x.zip/b.wav: ") && warning.ends_with("passed over"));
    }
    assert!(check("a.tap", tap).unwrap().warnings.is_empty());
}

#[test]
fn the_command_and_the_notes_are_those_of_what_is_played() {
    let demo = include_bytes!("../../../assets/demo.tap");
    let slow = render("demo.tap", demo.into(), "slow", 22_050).unwrap();
    assert_eq!(slow.command, "CLOAD\"\",S");
    assert_eq!(slow.notes, ["file 2 \"TUNE\" is written as fast: line 10 loads it without `,S`"]);
    assert_eq!(render("slow.wav", slow.wav, "standard", 22_050).unwrap().command, slow.command);
}

/// A telephone does not stop with the motor relay, and nor does the line in.
#[test]
fn a_tape_in_several_parts_runs_to_its_end_down_a_lead_at_each_speed() {
    const RATE: u32 = 48_000;
    const WAV_HEADER: usize = 44;
    let demo = include_bytes!("../../../assets/demo.tap");
    for encoding in ["standard", "slow", "f16", "turbo"] {
        let played = render("demo.tap", demo.into(), encoding, RATE).unwrap();
        let (samples, _) = played.wav[WAV_HEADER..].as_chunks();
        let mut stereo =
            samples.iter().flat_map(|&it| [f32::from(i16::from_le_bytes(it)) / 32768.0; 2]);
        let mut oric = Oric::new(&BrowserHost::default(), "", &[]);
        oric.obey(&json!({"do": "type", "with": played.command + "\n"}).to_string()).unwrap();
        (0..300).for_each(|_| _ = oric.work());
        oric.open_line_in("lead", RATE);
        for _ in 0..samples.len() / (RATE as usize / 50) + 200 {
            let frame = stereo.by_ref().chain(std::iter::repeat(0.0)).take(2 * RATE as usize / 50);
            oric.hear(&frame.collect::<Vec<_>>());
            oric.work();
        }
        assert!(oric.text().contains("Playing"), "{encoding}: {}", oric.text());
    }
}

#[test]
fn a_doubtful_byte_comes_with_its_own_waves_and_the_right_value_is_mostly_among_its_readings() {
    let body = Vec::from_iter((0..3000_u32).map(|it| ((it * it * 31) >> 3) as u8));
    let tape = Tap::from(TapFile::code("A", 0x4000, &*body)).into();
    let mut wav = Cursor::new(Vec::new());
    Wear::default()
        .seed(1)
        .low_pass(3000.0)
        .hiss(1.0)
        .play(&tape)
        .unwrap()
        .write_wav(&mut wav)
        .unwrap();
    let checked = check("a.wav", wav.into_inner()).unwrap();
    let suspects: Vec<Value> = serde_json::from_str(&checked.suspects).unwrap();
    let right = |it: &Value| Value::from(body[it["offset"].as_u64().unwrap() as usize]);
    let wrong: Vec<_> = suspects.iter().filter(|it| it["readings"][0] != right(it)).collect();
    let offered = wrong.iter().filter(|it| it["readings"][1] == right(it)).count();
    assert!(offered * 2 > wrong.len(), "{offered} of {} in {}", wrong.len(), suspects.len());
    assert!(suspects.iter().all(|it| it["wave"].as_array().unwrap().len() > 590));

    let mut takes = Takes::new("");
    takes.add("a.tap.doubts.json", checked.rescued.doubts).unwrap();
    takes.add("a.tap", checked.rescued.tap).unwrap();
    let poke = |it: &Value| (0, 0x4000 + it["offset"].as_u64().unwrap(), right(it));
    let pokes = serde_json::to_string(&Vec::from_iter(suspects.iter().map(poke))).unwrap();
    let mended = takes.mend(&pokes).unwrap();
    assert_eq!(Tap::parse(&mended.tap).files()[0].body(), body);
    let doubts: Value = serde_json::from_slice(&mended.doubts).unwrap();
    assert_eq!(doubts["files"][0]["doubtful"], json!([]));
}
