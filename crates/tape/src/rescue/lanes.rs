//! The ways of making one channel out of a recording.

use super::loudness::Loudness;
use super::search::{Findings, Reel, search};
use super::spans::Span;
use crate::{Audio, Error, Signal};

/// The rate at which a tape that is only edges is turned into sound for the search.
const RENDER_RATE: u32 = 24_000;
const RENDER_BLOCK: usize = 8192;

#[derive(Clone, Copy, Debug)]
pub(super) enum Lane {
    /// Whichever channel is the strongest at the time.
    Strongest,
    /// The first two channels, weighted.
    Mix(f32, f32),
}

impl Lane {
    /// What is tried on a stereo recording while doubt remains. A dropout may spare one channel;
    /// the sum halves the hiss; and with opposite phase or much skew, the difference does.
    pub(super) const MIXES: [Self; 4] =
        [Self::Mix(0.5, 0.5), Self::Mix(1.0, 0.0), Self::Mix(0.0, 1.0), Self::Mix(0.5, -0.5)];

    pub(super) fn search(
        self,
        audio: &Audio,
        spans: &[Span],
    ) -> Result<(Findings, Loudness), Error> {
        let mut failure = None;
        let mut read = self.reader(audio)?;
        let mut blocks =
            std::iter::from_fn(|| read().map_err(|error| failure = Some(error)).ok()?).fuse();
        let found = search_blocks(audio.sample_rate(), &mut blocks, spans);
        failure.map_or(Ok(found), Err)
    }

    fn reader(self, audio: &Audio) -> Result<BlockReader, Error> {
        let channels = audio.channels();
        Ok(match self {
            Self::Strongest => {
                let mut reader = audio.mono_reader()?;
                Box::new(move || Ok(reader.next_block()?.map(<[f32]>::to_vec)))
            }
            Self::Mix(left, right) => {
                let mut reader = audio.reader()?;
                let mix = move |frame: &[f32]| left * frame[0] + right * frame[1];
                Box::new(move || {
                    Ok(reader
                        .next_block()?
                        .map(|block| block.chunks_exact(channels).map(mix).collect()))
                })
            }
        })
    }
}

type BlockReader = Box<dyn FnMut() -> Result<Option<Vec<f32>>, Error>>;

/// Searches a tape that is only edges, as the square wave that they make.
pub(super) fn search_edges(signal: &Signal, spans: &[Span]) -> (Findings, Loudness) {
    let mut samples = signal.samples(RENDER_RATE);
    let next_block = || samples.by_ref().take(RENDER_BLOCK).collect::<Vec<f32>>();
    let mut blocks = std::iter::repeat_with(next_block).take_while(|block| !block.is_empty());
    search_blocks(RENDER_RATE, &mut blocks, spans)
}

fn search_blocks(
    rate: u32,
    blocks: &mut dyn Iterator<Item = Vec<f32>>,
    spans: &[Span],
) -> (Findings, Loudness) {
    let mut reel = Reel::new(rate, blocks);
    (search(&mut reel, spans), reel.finish())
}
