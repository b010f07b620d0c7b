//! Accidents that run one file into another.

use crate::*;

/// A recording of a file of noise, and the sample at which each share of its body is reached.
fn recorded(seed: u64, length: usize) -> (TapFile, Vec<f32>, impl Fn(f64) -> usize) {
    let file = TapFile::code(format!("FILE {seed}"), START, noise(seed, length));
    let signal = encode(&file, Encoding::Fast);
    let body = body_time(&signal);
    let at = move |share| sample_at(body.start + share * (body.end - body.start));
    (file, play(&signal, cassette()), at)
}

#[track_caller]
fn assert_first_is_honest(found: &Rescue, first: &TapFile) {
    let only_first = &found.files[0];
    let bytes = only_first.file.body().iter().zip(first.body()).zip(&only_first.confidence);
    let trusted: Vec<_> = bytes.filter(|(_, sure)| sure.is_trusted()).collect();
    assert!(trusted.iter().all(|((read, saved), _)| read == saved), "{}", summary(found));
    assert!(trusted.len() > 10 && !found.is_clean(), "{}", summary(found));
}

#[test]
fn the_end_of_the_next_file_is_not_trusted_as_this_one_s() {
    let ((first, head, in_first), (_, tail, in_second)) = (recorded(1, 600), recorded(2, 300));
    // The second's tail is too long for the first, whatever the pause; and then short enough.
    for (first_ends, seconds, second_starts) in [(0.8, 4.0, 0.1), (0.8, 0.3, 0.1), (0.3, 2.2, 0.7)]
    {
        let mut pause = vec![0.0; sample_at(seconds)];
        erase(&mut pause, 0.0, seconds);
        let found = rescue(
            [&head[..in_first(first_ends)], &pause, &tail[in_second(second_starts)..]].concat(),
        );
        assert_first_is_honest(&found, &first);
        let headerless: usize = found.headerless.iter().map(|body| body.bytes.len()).sum();
        let surplus = headerless + found.files[0].file.trailing().len();
        assert!(second_starts > 0.5 || surplus > 150, "{}", summary(&found));
    }
}

#[test]
fn a_save_that_starts_in_the_middle_of_another_is_a_file_of_its_own() {
    let ((first, head, in_first), (second, whole, _)) = (recorded(1, 300), recorded(2, 300));
    let leader = oric_tape::scan(&encode(&second, Encoding::Fast))[0].leader_start;
    let later = &whole[sample_at(leader.as_secs_f64())..];
    // Some of these cuts leave no break.
    for step in 0..12 {
        let found = rescue([&head[..in_first([0.1, 0.6][step % 2]) + 27 * step], later].concat());
        assert_first_is_honest(&found, &first);
        let last = found.files.last().unwrap();
        assert!(last.file == second && last.is_trusted(), "{step}: {}", summary(&found));
    }
}

#[test]
fn a_whole_tape_inside_a_body_stays_data() {
    let body = [noise(1, 30), with_leader(&TapFile::code("IN", START, noise(2, 30))), noise(3, 30)];
    let file = TapFile::code("OUT", START, body.concat());
    assert_clean(&rescue(play(&encode(&file, Encoding::Fast), cassette())), &[file], "inside");
}
