//! Recordings and containers as recorders, editors and archives leave them, one kind a test.

use std::io::{Cursor, Write};

use oric_tape::{Encoding, Tap, TapFile, scan};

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

fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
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
        (whole[..whole.len() - 1001].to_vec(), "cut short"),
    ];
    for (bytes, warning) in cases {
        let sandbox = assert_loads("in.wav", bytes);
        sandbox.tape("list in.wav").exits(0).warns(warning);
        sandbox.oric(["run", "in.wav", "--seconds", "1"]).warns(warning);
    }
}

#[test]
fn odd_chunks_and_rf64_load() {
    let (format, sound) = (format_chunk(INTEGER, 1, RATE, 16), pcm16(&recording(&smallest())));
    let (odd, data) = (chunk("LIST", b"odd"), chunk("data", &sound));
    assert_loads("padded.wav", riff(&[&format, &odd, &[0], &data, &odd]));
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
    let cases: [(&[u8], &str); 8] = [
        (b"", "an empty file"),
        (b"MFM_DISK\x02\0\0\0", "an Oric disk image"),
        (b"10 PRINT\r\n", "text, not a tape"),
        (&noise(1, 5000), "not a tape in any known format"),
        (b"\0\0\0\x20ftypM4A ", "sound in a format that is not read"),
        (
            &zip(&[("a.tap", SMALLEST_TAP), ("b.tap", SMALLEST_TAP)]),
            "a zip of 2 tapes (a.tap, b.tap)",
        ),
        (&zip(&[("a.dsk", b"ORICDISK")]), "a zip whose a.dsk is an Oric disk image"),
        (&zip(&[]), "a zip with no tape"),
    ];
    for (bytes, what) in cases {
        let (sandbox, message) = (Sandbox::new(), format!("x.tap: this is {what}"));
        sandbox.write("x.tap", bytes);
        sandbox.oric(["run", "x.tap"]).exits(2).warns(&message);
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
