//! ID3 tags, which programs put before and after sound of any format.

pub(super) const MARK: &[u8] = b"ID3";
pub(super) const HEADER_LEN: usize = 10;
/// The old kind of tag, which follows the sound.
pub(super) const V1_MARK: &[u8] = b"TAG";
pub(super) const V1_LEN: u64 = 128;

/// The whole length of the ID3v2 tag that `bytes` start with.
pub(super) fn len(bytes: &[u8]) -> Option<u64> {
    const HAS_FOOTER: u8 = 0x10;
    let &[2..=4, _, flags, ref size @ ..] = bytes.get(..HEADER_LEN)?.strip_prefix(MARK)? else {
        return None;
    };
    let size =
        size.iter().try_fold(0, |sum, &byte| (byte < 0x80).then(|| sum << 7 | u64::from(byte)))?;
    Some(size + HEADER_LEN as u64 * if flags & HAS_FOOTER == 0 { 1 } else { 2 })
}
