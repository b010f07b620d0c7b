//! The ways of making one channel out of a recording.

use super::keying::is_squared_hiss;
use super::search::{Brief, Effort, Equaliser, Findings, SampleStream, search};
use crate::container::{Audio, Error};
use crate::signal::Signal;

/// The rate at which a tape that is only edges is turned into sound for the search.
const RENDER_RATE: u32 = 24_000;
const RENDER_BLOCK: usize = 8192;

#[derive(Clone, Copy, Debug)]
pub(super) enum ChannelMix {
    /// Whichever channel holds the tape at the time.
    Found,
    Single(usize),
    /// Half the sum of the first two channels, with the second multiplied by this.
    Pair(f32),
}

impl ChannelMix {
    /// What is tried in turn while doubt remains. A dropout may spare one channel; the sum halves
    /// the hiss; and with opposite phase or much skew, the difference does. Another track is left
    /// alone, since its bytes would be taken for the tape's.
    pub(super) fn all_of(audio: Option<&Audio>) -> Vec<Self> {
        let mut mixes = vec![Self::Found];
        if let Some(audio) = audio.filter(|audio| audio.channels() > 1 && !audio.has_second_tape())
        {
            let is_usable = |channel: &usize| !audio.is_other_track(*channel);
            let pair = |sign| [0, 1].iter().all(is_usable).then_some(Self::Pair(sign));
            mixes.extend(pair(1.0));
            mixes.extend((0..audio.channels()).filter(is_usable).map(Self::Single));
            mixes.extend(pair(-1.0));
        }
        mixes
    }

    pub(super) fn search(
        self,
        audio: &Audio,
        equaliser: Option<&Equaliser>,
        brief: &Brief,
        effort: &mut Effort,
    ) -> Result<Findings, Error> {
        let mut failure = None;
        let mut read = self.reader(audio)?;
        let mut blocks =
            std::iter::from_fn(|| read().map_err(|error| failure = Some(error)).ok()?).fuse();
        let found =
            search(SampleStream::new(audio.sample_rate(), &mut blocks, equaliser), brief, effort);
        failure.map_or(Ok(found), Err)
    }

    fn reader(self, audio: &Audio) -> Result<BlockReader, Error> {
        match self {
            Self::Found => {
                let mut reader = audio.mono_reader()?;
                Ok(Box::new(move || Ok(reader.next_block()?.map(<[f32]>::to_vec))))
            }
            Self::Single(channel) => mixing(audio, move |frame| frame[channel]),
            Self::Pair(sign) => mixing(audio, move |frame| (frame[0] + sign * frame[1]) / 2.0),
        }
    }
}

fn mixing(audio: &Audio, mix: impl Fn(&[f32]) -> f32 + 'static) -> Result<BlockReader, Error> {
    let (mut reader, channels) = (audio.reader()?, audio.channels());
    Ok(Box::new(move || {
        Ok(reader.next_block()?.map(|block| block.chunks_exact(channels).map(&mix).collect()))
    }))
}

type BlockReader = Box<dyn FnMut() -> Result<Option<Vec<f32>>, Error>>;

/// Searches a tape that is only edges, as the square wave that they make.
pub(super) fn search_edges(signal: &Signal, brief: &Brief, effort: &mut Effort) -> Findings {
    let mut samples = signal.samples(RENDER_RATE);
    let next_block = || samples.by_ref().take(RENDER_BLOCK).collect::<Vec<f32>>();
    let mut blocks = std::iter::repeat_with(next_block).take_while(|block| !block.is_empty());
    let mut findings = search(SampleStream::new(RENDER_RATE, &mut blocks, None), brief, effort);
    findings.data.retain(|span| !is_squared_hiss(signal, span));
    findings
}
