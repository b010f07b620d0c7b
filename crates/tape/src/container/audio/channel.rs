//! A channel that the user has chosen.

/// The part of a stereo recording that is read, in place of the one that would be found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Channel {
    /// The first channel.
    Left,
    /// The second channel, or the only one.
    Right,
    /// The mean of all the channels.
    Mix,
}

impl Channel {
    /// Leaves one sample of each frame of `block`.
    pub(super) fn reduce(self, block: &mut Vec<f32>, channels: usize) {
        let frames = block.len() / channels;
        for at in 0..frames {
            let frame = &block[at * channels..][..channels];
            block[at] = match self {
                Self::Left => frame[0],
                Self::Right => frame[1.min(channels - 1)],
                Self::Mix => frame.iter().sum::<f32>() / channels as f32,
            };
        }
        block.truncate(frames);
    }
}
