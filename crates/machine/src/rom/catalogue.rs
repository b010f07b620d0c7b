//! The known ROMs, by SHA-1. Most of the hashes are those that MAME lists.

use super::RomFamily::{self, Atmos, Microdisc, Oric1, Other};

pub(super) struct Entry {
    sha1: &'static str,
    pub(super) family: RomFamily,
    pub(super) name: &'static str,
}

const fn entry(sha1: &'static str, family: RomFamily, name: &'static str) -> Entry {
    Entry { sha1, family, name }
}

/// The most compatible of each family come first, and those with other keyboard layouts last.
static CATALOGUE: &[Entry] = &[
    entry("9451a1a09d8f75944dbd6f91193fc360f1de80ac", Atmos, "BASIC 1.1b"),
    entry("589ff66fac8e06d65af3369491faa67a71f1322a", Atmos, "BASIC 1.1 UK"),
    entry("9ab6dc47b6e9dc65a4137ce0f0f12fc2b6ca8442", Atmos, "BASIC 1.22"),
    entry("b727d5c3bbc8cb1d510f224eb1e0d90d609e8506", Atmos, "BASIC 1.21"),
    entry("845e1a893de3dc0f856fdf2f69c3b73770b4094f", Atmos, "BASIC 1.2"),
    entry("2a92e2d119463e682bf10647e3880e26656d65b5", Atmos, "BASIC 1.22 UK"),
    entry("ca99e244d9cbef625344c2054023504a4f9dcfe4", Atmos, "BASIC 1.21 UK"),
    entry("d40558bdf61b8aba6260293c9424fd463be7fad8", Atmos, "BASIC 1.2 UK"),
    entry("b01cabb1a21980a6785a2fe37a8f8572c892123f", Atmos, "BASIC 1.1 German"),
    entry("4fdbadd68db9ab8ad1cd56b4e5cbe51a9c3f11ae", Atmos, "BASIC 1.1 Spanish"),
    entry("2a4583df3b59ca454d67d5631f242c96ec4cf99a", Atmos, "BASIC 1.1 French"),
    entry("ce53acf84baec6ab5cbac9f9cefa71b3efeb2ead", Atmos, "BASIC 1.1 Swedish"),
    entry("8a9c80f314daf4e5e64fa202e583b8a65796db8b", Atmos, "BASIC 1.22 German"),
    entry("acf2094078af057e74a31d90d7010be51b9033fa", Atmos, "BASIC 1.22 Spanish"),
    entry("fad9a0661256e59bcc2915578647573e4128e1bb", Atmos, "BASIC 1.22 French"),
    entry("c75cbf7cfafaa02712dc7ca2f972220aef86fb8d", Atmos, "BASIC 1.22 Swedish"),
    entry("1024776d20030d602e432e50014502524658643a", Atmos, "BASIC 1.21 German"),
    entry("5de6a5f5121f69069c9b93d678046e814b5b64e9", Atmos, "BASIC 1.21 Spanish"),
    entry("20df7ebc0f13aa835f286d50137f1a7ff7430c29", Atmos, "BASIC 1.21 French"),
    entry("309c94a9861fcb770636dcde1801a5c68ca819b4", Atmos, "BASIC 1.21 Swedish"),
    entry("75359302452ee7b19537698f124aaefd333688d0", Atmos, "BASIC 1.2 German"),
    entry("b327418aa7d8a5a03c135e3d8acdd511df625893", Atmos, "BASIC 1.2 Spanish"),
    entry("70271bc3ed5c3bf4d339d6f5de3de8c3c50ff573", Atmos, "BASIC 1.2 French"),
    entry("6211d5969c4d7a6acb86ed19c5e51a33a3bef431", Atmos, "BASIC 1.2 Swedish"),
    entry("7afc276cb118adff72e4f16698f94bf3b2c64146", Atmos, "Pravetz 8D"),
    entry("333116e6884d85aaa4dfc7578a91cceeea66d016", Oric1, "BASIC 1.0"),
    entry("84759cc8faae53070f1c8ce8408982a0edcb0796", Oric1, "BASIC 1.0 UK"),
    entry("29001aba4163706671bfd9cdc3dd5fae4f67b62a", Other, "Diagnostic ROM 1.08k"),
    entry("0d2ef6e67322f48f4b7e08d8bbe68827e2074561", Microdisc, "Microdisc EPROM"),
];

/// The entry for a hash, and its rank.
pub(super) fn find(sha1: &str) -> Option<(usize, &'static Entry)> {
    CATALOGUE.iter().enumerate().find(|(_, entry)| entry.sha1 == sha1)
}
