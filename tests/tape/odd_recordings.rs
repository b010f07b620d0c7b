//! Recordings and containers as recorders, editors and archives leave them, one kind a test.

use std::io::{Cursor, Write};

use oric_tape::{Encoding, Source, Tap, TapFile, Tape, scan};

use crate::common::{SMALLEST_TAP, Sandbox, noise};
use crate::sound::*;
use crate::{files_in, fixture, smallest};

#[track_caller]
fn assert_loads(name: &str, bytes: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(name, bytes);
    sandbox.assert_holds_smallest(name);
    sandbox
}

fn changed(change: impl Fn(usize, f32) -> f32) -> Vec<f32> {
    recording(&smallest()).into_iter().enumerate().map(|(at, sample)| change(at, sample)).collect()
}

pub(crate) fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn every_width_of_sample_loads() {
    type Sample = fn(f32) -> Vec<u8>;
    let widths: [(u16, u16, Sample); 6] = [
        (INTEGER, 8, |it| vec![(it * 127.0 + 128.0) as u8]),
        (INTEGER, 16, |it| pcm16(&[it])),
        (INTEGER, 24, |it| ((it * 8e6) as i32).to_le_bytes()[..3].to_vec()),
        (INTEGER, 32, |it| ((it * 2e9) as i32).to_le_bytes().to_vec()),
        (FLOAT, 32, |it| it.to_le_bytes().to_vec()),
        (FLOAT, 64, |it| f64::from(it).to_le_bytes().to_vec()),
    ];
    for (codec, bits, sample) in widths {
        let data: Vec<u8> = recording(&smallest()).into_iter().flat_map(sample).collect();
        let file = riff(&[&format_chunk(codec, 1, RATE, bits), &chunk("data", &data)]);
        assert_loads(&format!("{codec}-{bits}.wav"), file);
    }
}

#[test]
fn compressed_sound_loads() {
    for name in [
        "a-law.wav",
        "mu-law.wav",
        "ima-adpcm.wav",
        "ms-adpcm.wav",
        "a.flac",
        "a.mp3",
        "a.ogg",
        "a.aiff",
        "a.aac",
        "a.caf",
        "lossless.m4a",
        "film.mp4",
        "film.mkv",
    ] {
        assert_loads(name, fixture(name));
    }
}

#[test]
fn every_usual_sample_rate_loads() {
    let signal = Tap::from(smallest()).encode(Encoding::Fast);
    for rate in [8_000, 11_025, 22_050, 48_000, 96_000, 192_000] {
        assert_loads(&format!("{rate}.wav"), wav_at(rate, 1, &samples_of(&signal, rate)));
    }
    // At 4,800 and 9,600 Hz, the tools make a short half-wave a whole number of samples.
    let edges: Vec<_> = signal.edges().map(|edge| edge.time.as_micros_f64()).collect();
    for rate in [4_800, 9_600] {
        let halves = edges.windows(2).map(|pair| ((pair[1] - pair[0]) / 209.0).round() as usize);
        let levels = halves.zip([0.7, -0.7].into_iter().cycle());
        let samples: Vec<_> =
            levels.flat_map(|(len, level)| vec![level; len * rate / 4_800]).collect();
        assert_loads(&format!("{rate}.wav"), wav_at(rate as u32, 1, &samples));
    }
}

#[test]
fn stereo_loads_from_either_channel_and_in_opposite_phase() {
    for (name, gains) in
        [("left.wav", [1.0, 0.0]), ("right.wav", [0.0, 1.0]), ("opposed.wav", [1.0, -1.0])]
    {
        let frames = recording(&smallest()).into_iter().flat_map(|it| gains.map(|gain| gain * it));
        assert_loads(name, wav_at(RATE, 2, &frames.collect::<Vec<_>>()));
    }
}

#[test]
fn neither_polarity_nor_level_matters() {
    assert_loads("inverted.wav", wav(&changed(|_, it| -it)));
    assert_loads("quiet.wav", wav(&changed(|_, it| it / 2000.0)));
    assert_loads("clipped.wav", wav(&changed(|_, it| (it * 20.0 + 0.5).clamp(-1.0, 1.0))));
    let settling = |at: usize| 0.85 * (at as f32 / -(RATE as f32)).exp();
    assert_loads("off-centre.wav", wav(&changed(|at, it| it / 7.0 + settling(at))));
}

#[test]
fn a_recording_may_end_with_its_last_bit() {
    // The last bit is the parity: a 1 for $44, and a 0 for $45.
    for (last, polarity) in [(0x44, 1.0), (0x44, -1.0), (0x45, 1.0), (0x45, -1.0)] {
        let file = TapFile::code("A", 0x4000, [0x11, 0x22, 0x33, last]);
        let end = scan(&Tap::from(file.clone()).encode(Encoding::Fast))[0].end;
        let samples =
            recording(&file).into_iter().take((end.as_secs_f64() * f64::from(RATE)) as usize);
        let sandbox = Sandbox::new();
        sandbox.write("in.wav", wav(&samples.map(|it| it * polarity).collect::<Vec<_>>()));
        assert_eq!(sandbox.ram_after_loading("in.wav", 1)[0x4003], last);
        sandbox.tape("convert in.wav out.tap").exits(0);
        assert_eq!(files_in(&sandbox.read("out.tap")), [file]);
    }
}

#[test]
fn an_emulators_raw_square_wave_loads() {
    // As MAME saves: full scale, edges on whole samples, and no silence at either end.
    let square = changed(|_, it| it.signum());
    let pause = RATE as usize / 10;
    assert_loads("mame.wav", wav(&square[pause..square.len() - pause]));
}

#[test]
fn a_wrong_data_length_is_read_with_a_warning() {
    let whole = wav(&recording(&smallest()));
    let with_len = |len: u32| [&whole[..40], &len.to_le_bytes(), &whole[44..]].concat();
    let cases = [
        (with_len(0), "claims 0 bytes"),
        (with_len(1000), "claims 1000 bytes"),
        (with_len(u32::MAX), "does not give its length"),
        (with_len(0x7FFF_F000), "does not give its length"),
    ];
    for (bytes, warning) in cases {
        let sandbox = assert_loads("in.wav", bytes);
        sandbox.tape("list in.wav").exits(0).warns(warning);
        sandbox.oric(["run", "in.wav", "--seconds", "1"]).warns(warning);
    }
    let sandbox = Sandbox::new();
    sandbox.write("cut.wav", &whole[..whole.len() - 1001]);
    sandbox.load("cut.wav", 1).exits(0).warns("cut short");
}

#[test]
fn odd_chunks_and_rf64_load() {
    let (format, sound) = (format_chunk(INTEGER, 1, RATE, 16), pcm16(&recording(&smallest())));
    let (odd, data) = (chunk("LIST", b"odd"), chunk("data", &sound));
    assert_loads("padded.wav", riff(&[&format, &odd, &[0], &data, &odd]));
    assert_loads("apple.wav", riff(&[&format, b"\xA9nam\x04\0\0\0name", &data]));
    assert_loads("format-last.wav", riff(&[&data, &format]));
    assert_loads("unpadded.wav", riff(&[&odd, &format, &data]));

    let sizes = chunk("ds64", &[0, sound.len() as u64, 0].map(u64::to_le_bytes).concat());
    let rf64 = [&b"RF64\xFF\xFF\xFF\xFFWAVE"[..], &sizes, &format, b"data\xFF\xFF\xFF\xFF", &sound];
    assert_eq!(assert_loads("rf64.wav", rf64.concat()).tape("list rf64.wav").stderr, "");
}

#[test]
fn compressed_sound_that_is_cut_short_gives_what_is_there() {
    for name in ["ima-adpcm.wav", "a.flac", "a.mp3", "a.ogg"] {
        let (sandbox, bytes) = (Sandbox::new(), fixture(name));
        sandbox.write(name, &bytes[..bytes.len() / 2]);
        sandbox.tape(&format!("list {name}")).exits(1).warns("cut short");
    }
}

#[test]
fn damaged_adpcm_is_only_noise() {
    let (sandbox, mut bytes) = (Sandbox::new(), fixture("ms-adpcm.wav"));
    // This code triples the decoder's step each time.
    bytes[1000..1100].fill(0x88);
    sandbox.write("in.wav", bytes);
    sandbox.assert_holds_smallest("in.wav");
}

#[test]
fn a_file_is_known_by_its_contents() {
    let sound = wav(&recording(&smallest()));
    assert_loads("GAME.TAP", SMALLEST_TAP);
    assert_loads("game.wav", SMALLEST_TAP);
    assert_loads("game.tap", &sound);
    assert_loads("L'Été à la plage (face B)", &sound);
    assert_loads("tap.zip", zip(&[("readme.txt", b"Type CLOAD"), ("games/A.TAP", SMALLEST_TAP)]));
    assert_loads("wav.zip", zip(&[("a.wav", &sound)]));
}

#[test]
fn a_file_that_is_no_tape_is_named_for_what_it_is() {
    let cases: [(&[u8], &str); 7] = [
        (b"", "an empty file"),
        (b"MFM_DISK\x02\0\0\0", "an Oric disk image"),
        (b"<html>Not found\r\n", "text, not a tape"),
        (&noise(1, 5000), "not a tape in any known format"),
        (&fixture("a.opus"), "Opus sound, which is not read; convert it with `ffmpeg -i"),
        (&zip(&[("a.dsk", b"ORICDISK\x02\0\0\0")]), "a zip whose a.dsk is an Oric disk image"),
        (&zip(&[]), "a zip with no tape"),
    ];
    for (bytes, what) in cases {
        let (sandbox, message) = (Sandbox::new(), format!("x.tap: this is {what}"));
        sandbox.write("x.tap", bytes);
        let is_disk = what.ends_with("disk image");
        let refusal = if is_disk { "the disk image is cut short" } else { &message };
        sandbox.oric(["run", "x.tap"]).exits(2).warns(refusal);
        for command in
            ["list x.tap", "extract x.tap out", "convert x.tap y.wav", "wear x.tap y.wav"]
        {
            sandbox.tape(command).exits(2).warns(&message);
        }
        assert_eq!(sandbox.names(), ["x.tap"]);
    }
    Sandbox::new().tape("list absent.tap").exits(2).warns("absent.tap: ");
    Sandbox::new().tape("list .").exits(2).warns("this is a folder");
}

#[test]
fn any_codec_may_be_under_an_extensible_header() {
    for name in ["a-law.wav", "mu-law.wav", "ima-adpcm.wav", "ms-adpcm.wav"] {
        let plain = fixture(name);
        let (format, rest) = plain[20..].split_at(plain[16].into());
        let extension = [&b"\x16\0\0\0\x04\0\0\0"[..], &format[..2], &[0; 14]].concat();
        let format = chunk("fmt ", &[b"\xFE\xFF", &format[2..16], &extension].concat());
        assert_loads(name, riff(&[&format, rest]));
    }
}

#[test]
fn sound_that_is_not_read_is_named_with_a_command_that_converts_it() {
    let gsm = riff(&[&format_chunk(0x31, 1, 8000, 0), &chunk("data", &[0; 65])]);
    let cases: [(&[u8], &str); 7] = [
        (b"\0\0\0\x0Cftypqt  \0\0\0\x12moovin24\0\0\0\0\0\0", "big-endian QuickTime"),
        (b"#!AMR\n\x3C", "AMR"),
        (b"\x30\x26\xB2\x75\x8E", "WMA"),
        (b"ID3\x03\0\0\0\0\0\0MAC \x96", "APE"),
        (b"\x0B\x77\0\0", "AC-3"),
        (b"RIFF\0\0\0\0AVI ", "AVI"),
        (&gsm, "GSM"),
    ];
    for (bytes, name) in cases {
        let message = Tape::from_bytes("in", bytes).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains("ffmpeg -i"), "{message}");
    }
}

#[test]
fn a_leader_inside_another_kind_of_file_does_not_make_it_a_tap() {
    let is_tape = |parts: &[&[u8]]| Source::from_bytes("x", parts.concat()).is_tape();
    let marks: [&[u8]; 8] = [
        b"BM",
        b"\x89PNG",
        b"\xFF\xD8\xFF",
        b"GIF89a",
        b"%PDF",
        b"\xD0\xCF\x11\xE0",
        b"MZ",
        b"\x7FELF",
    ];
    for mark in marks {
        assert!(!is_tape(&[mark, &[0; 60], SMALLEST_TAP]), "{mark:02X?}");
    }
    let rom_padding = vec![0; 0x4000 - 1 - SMALLEST_TAP.len() - 6];
    assert!(!is_tape(&[&[0x4C], SMALLEST_TAP, &rom_padding, b"\x47\x02\x8F\xF8\x44\x02"]));
    assert!(!is_tape(&[&[0; 2000], &SMALLEST_TAP[..4], &[7; 30], &[0; 30]]));

    for junk in [&b"BM"[..], &[0; 3], &noise(4, 2000)] {
        assert!(is_tape(&[junk, SMALLEST_TAP]), "{} bytes of junk", junk.len());
    }
    assert!(is_tape(&[&SMALLEST_TAP[2..]]));
}
