//! Games that leave by a link or as a site, and games that come by one.

use std::io::{Cursor, Write};

use oric_player::{Bindings, Carrier, Shareable};
use oric_tape::Source;
use wasm_bindgen::prelude::*;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::Oric;

/// A file, as it passes to and from JavaScript.
#[derive(Clone)]
#[wasm_bindgen(getter_with_clone)]
pub struct NamedBytes {
    /// Its name.
    pub name: String,
    /// Its contents.
    pub bytes: Vec<u8>,
}

#[wasm_bindgen]
impl NamedBytes {
    /// A file of that name and those contents.
    #[wasm_bindgen(constructor)]
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self { name, bytes }
    }
}

/// A [`Shareable`].
#[wasm_bindgen(getter_with_clone)]
pub struct SharedGame {
    /// What it is called.
    pub title: String,
    /// Where in the Oric it is, in words.
    pub place: String,
    /// The files that start it.
    pub files: Vec<NamedBytes>,
}

#[wasm_bindgen]
impl Oric {
    /// What can be shared, with what is running first.
    pub fn shareable(&self) -> Vec<SharedGame> {
        let games = Shareable::all_in(self.player.machine(), &self.player.view().roms);
        let shared = |Shareable { title, place, files }| {
            let files = files.into_iter().map(|(name, bytes)| NamedBytes { name, bytes }).collect();
            SharedGame { title, place: place.into(), files }
        };
        games.into_iter().map(shared).collect()
    }
}

/// Why a game may not come in a link, or else from the server, if it may not. `bindings` is JSON.
#[wasm_bindgen]
pub fn refusal(files: Vec<NamedBytes>, bindings: &str, is_in_link: bool) -> Option<String> {
    if serde_json::from_str::<Bindings>(bindings).is_err() {
        return Some("its controls name a key or a button that there is not".into());
    }
    let carrier = if is_in_link { Carrier::Link } else { Carrier::Server };
    let admit = |file: NamedBytes| carrier.admit(&Source::from_bytes(&file.name, file.bytes));
    files.into_iter().try_for_each(admit).err().map(|cause| cause.to_string())
}

/// A zip of `files`.
#[wasm_bindgen]
pub fn zip(files: Vec<NamedBytes>) -> Result<Vec<u8>, String> {
    let write = || {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for NamedBytes { name, bytes } in files {
            zip.start_file(name, SimpleFileOptions::default())?;
            zip.write_all(&bytes)?;
        }
        zip.finish().map(Cursor::into_inner)
    };
    write().map_err(|cause| cause.to_string())
}
