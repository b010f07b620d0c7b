//! The librarian, in the terms that JavaScript has, and the page's import of what it once exported.

use std::path::PathBuf;
use std::sync::Arc;

use oric_player::{Command, Entry, Found, Librarian, TitleId};
use oric_tape::{Source, limits};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::host::{BrowserHost, names};
use crate::oric::shelf;
use crate::report::{Offers, json};
use crate::sharing::NamedBytes;

/// A [`Librarian`].
#[wasm_bindgen]
pub struct Library {
    librarian: Librarian,
    host: BrowserHost,
}

#[derive(Serialize)]
struct Tile {
    name: String,
    title: Option<String>,
    /// Its files, until it has a title.
    found: Option<Found>,
    played: Option<u64>,
    picture: Option<PathBuf>,
}

#[wasm_bindgen]
impl Library {
    /// One for the library of `host`.
    #[wasm_bindgen(constructor)]
    pub fn new(host: &BrowserHost) -> Self {
        Self { librarian: Librarian::new(Arc::new(host.clone()), shelf(&[])), host: host.clone() }
    }

    /// Adds the user's files, and reads the library again. Pictures are made on `roms`, which lie end
    /// to end.
    pub fn add(&mut self, paths: Vec<String>, roms: &[u8]) {
        self.librarian.add(paths.into_iter().map(PathBuf::from).collect());
        self.librarian.refresh(shelf(roms));
    }

    /// As [`Librarian::look_at`].
    #[wasm_bindgen(js_name = lookAt)]
    pub fn look_at(&mut self, titles: Vec<String>) {
        self.librarian.look_at(titles.iter().filter_map(|it| TitleId::parse(it)).collect());
    }

    /// What must be lent for the next step.
    pub fn needs(&self) -> Vec<String> {
        names(&self.librarian.needs())
    }

    /// Does a step, and says whether there was one.
    pub fn work(&mut self) -> bool {
        let has_worked = self.librarian.work();
        self.host.give_back();
        has_worked
    }

    /// Two lines of JSON: the titles, and the notices since the last call.
    pub fn report(&mut self) -> String {
        let tile = |Entry { name, title, open, played, picture }| {
            let found = if let Command::OpenFound(found) = open { Some(found) } else { None };
            Tile { name, title: title.map(|title| title.to_string()), found, played, picture }
        };
        let tiles: Vec<_> = self.librarian.entries().into_iter().map(tile).collect();
        let notices = self.librarian.take_notices().into_iter();
        let notices: Vec<_> = notices.map(|notice| Offers::default().message(notice)).collect();
        [json(&tiles), json(&notices)].join("\n")
    }
}

/// The files of a zip.
#[wasm_bindgen]
pub fn unzip(zip: NamedBytes) -> Result<Vec<NamedBytes>, String> {
    let members = Source::from_bytes(&zip.name, zip.bytes).zip_members();
    let members = members.map_err(|cause| cause.to_string())?.unwrap_or_default();
    if members.iter().fold(0, |sum: u64, it| sum.saturating_add(it.size())) > limits::ZIPPED_BYTES {
        return Err(format!("{}: it unpacks to more than a browser can hold", zip.name));
    }
    let unpack = |member: &oric_tape::ZipMember| {
        let bytes = member.unpack()?.head(member.size())?;
        Ok(NamedBytes { name: member.name().into(), bytes })
    };
    let files: Result<_, oric_tape::Error> = members.iter().map(unpack).collect();
    files.map_err(|cause| cause.to_string())
}
