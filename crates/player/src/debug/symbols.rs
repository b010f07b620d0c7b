//! Names for addresses.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use oric_tape::text;

use super::source::{DebugFile, Label, LabelKind, SourceMap};
use crate::{Error, Host, parse_address};

/// Far more than the symbols of any program for an Oric take.
const LIMIT: u64 = 64 << 20;
/// Code that is further than this beyond a label is not taken to be its routine.
const LONGEST_ROUTINE: u16 = 0x400;

/// The labels of a program, and perhaps its lines.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    /// Labels that are local to a routine come out of the linker under one name.
    addresses: BTreeMap<String, BTreeSet<u16>>,
    names: BTreeMap<u16, String>,
    /// The name and the size of each, by its address. Static ones may share a name.
    routines: BTreeMap<u16, (String, u16)>,
    variables: BTreeMap<u16, (String, u16)>,
    pub(super) source: SourceMap,
}

impl Symbols {
    /// [Reads](Self::read) a file of `host`, and the source files that it names.
    pub fn open(&mut self, host: &dyn Host, path: &Path) -> Result<usize, Error> {
        let text_of = |path: &Path| {
            let bytes = host.open(path)?.read(LIMIT, "symbols")?;
            text::decode(&bytes).map_err(|cause| Error::of(path.display(), cause))
        };
        // Their names are as the compiler was given them, most likely in a folder around the output.
        let source = |name: &Path| {
            let mut paths = path.ancestors().skip(1).map(|folder| folder.join(name));
            paths.find_map(|path| Some((text_of(&path).ok()?, host.open(&path).ok()?.size().ok()?)))
        };
        self.read_with(&text_of(path)?, &source).map_err(|cause| Error::of(path.display(), cause))
    }

    /// Adds the labels of a file, and says how many it has. It may be ld65's `--dbgfile`, its `-Ln`
    /// or VICE's (`al C:4000 .start`), xa's `-l` (`start, 0x4000, 0, 0x0000`), OSDK's (`4000 start`), or
    /// lines such as `start = $4000`. They replace any earlier ones of the same names.
    pub fn read(&mut self, text: &str) -> Result<usize, String> {
        self.read_with(text, &|_| None)
    }

    fn read_with(
        &mut self,
        text: &str,
        source: &dyn Fn(&Path) -> Option<(String, u64)>,
    ) -> Result<usize, String> {
        let debug_file = DebugFile::read(text);
        let plain = || text.split(['\n', '\r']).filter_map(label).collect();
        let labels: Vec<_> = debug_file.as_ref().map_or_else(plain, DebugFile::labels);
        if labels.is_empty() {
            let remedy = if debug_file.is_some() { "; build with -g" } else { "" };
            return Err(format!("it has no labels in ld65's, VICE's, xa's or OSDK's form{remedy}"));
        }
        if let Some(file) = debug_file {
            (self.source, self.routines, self.variables) =
                (file.source_map(source), BTreeMap::new(), BTreeMap::new());
        }
        let replaced: BTreeSet<&str> = labels.iter().map(|label| label.name).collect();
        self.addresses.retain(|name, _| !replaced.contains(name.as_str()));
        self.names.retain(|_, name| !replaced.contains(name.as_str()));
        for &Label { name, address, kind } in &labels {
            self.addresses.entry(name.into()).or_default().insert(address);
            match kind {
                LabelKind::Routine(size) => _ = self.routines.insert(address, (name.into(), size)),
                LabelKind::Variable(size) if Rank::of(name) > Rank::Local => {
                    self.variables.insert(address, (name.into(), size));
                }
                _ => {}
            }
            let least = self.name(address).map_or(Rank::Local, Rank::of);
            if Rank::of(name) >= least && kind != LabelKind::Constant {
                self.names.insert(address, name.into());
            }
        }
        Ok(labels.len())
    }

    /// The label of an address.
    pub fn name(&self, address: u16) -> Option<&str> {
        self.names.get(&address).map(String::as_str)
    }

    /// The same, or a place within a variable: `_score+1`.
    pub(super) fn name_within(&self, address: u16) -> Option<String> {
        let (&start, name) = self.names.range(..=address).next_back()?;
        match address - start {
            0 => Some(name.clone()),
            offset => (offset < self.size_at(start)?).then(|| format!("{name}+{offset:X}")),
        }
    }

    /// Makes `text` the name that is shown for its address, if it is a label. The user has just used it.
    pub(super) fn prefer(&mut self, text: &str) {
        if let Some((name, Ok(address))) =
            self.label(text).map(|it| (it.to_owned(), self.address(text)))
        {
            self.names.insert(address, name);
        }
    }

    /// The label of the routine that `address` seems to be in. It is sure if that has a known size.
    pub(super) fn routine(&self, address: u16) -> Option<(&str, bool)> {
        let sized = self.routines.range(..=address).next_back();
        if let Some((_, (name, _))) = sized.filter(|&(start, (_, size))| address - start < *size) {
            return Some((name, true));
        }
        let (start, name) =
            self.names.range(..=address).rfind(|(_, name)| Rank::of(name) > Rank::Local)?;
        let has_ended = self.routines.contains_key(start) || self.variables.contains_key(start);
        (address - start < LONGEST_ROUTINE && *start > 0xFF && !has_ended).then_some((name, false))
    }

    /// How many bytes the variable at `address` has, if that is known.
    pub(super) fn size_at(&self, address: u16) -> Option<u16> {
        self.variables.get(&address).map(|&(_, size)| size)
    }

    /// The variables whose sizes are known, in order of name and as C spells them. A name that several
    /// have comes with the address.
    pub(super) fn variables(&self) -> BTreeMap<String, u16> {
        let named = |(&address, (name, _)): (&u16, &(String, u16))| {
            let is_shared = self.addresses.get(name).is_some_and(|all| all.len() > 1);
            let name = name.strip_prefix('_').unwrap_or(name);
            (if is_shared { format!("{name}@{address:04X}") } else { name.into() }, address)
        };
        self.variables.iter().map(named).collect()
    }

    /// A label, a C name, `FILE:LINE` or a hexadecimal number, or a sum or difference of those: `table+10`.
    ///
    /// # Errors
    /// If it is none of them, or a label that stands at several addresses.
    pub fn address(&self, text: &str) -> Result<u16, String> {
        if let Some(addresses) = self.label(text).map(|name| &self.addresses[name]) {
            let all: Vec<_> = addresses.iter().map(|address| format!("{address:04X}")).collect();
            let only = addresses.first().copied().filter(|_| all.len() == 1);
            return only
                .ok_or(format!("\"{text}\" stands at {}; give one of them", all.join(", ")));
        } else if let Some((file, Ok(line))) = text.rsplit_once(':').map(|it| (it.0, it.1.parse()))
        {
            return self.source.address_of(file, line);
        }
        let unknown =
            |_| format!("\"{text}\" is neither a label nor a hexadecimal number up to FFFF");
        let Some((left, right)) =
            text.rfind(['+', '-']).filter(|&at| at > 0).map(|at| text.split_at(at))
        else {
            return parse_address(text).map_err(unknown);
        };
        let (base, offset) = (self.address(left)?, self.address(&right[1..])?);
        Ok(if right.starts_with('+') {
            base.wrapping_add(offset)
        } else {
            base.wrapping_sub(offset)
        })
    }

    /// The label that `text` is, as VICE or C may spell it.
    pub(super) fn label(&self, text: &str) -> Option<&str> {
        let spellings = [text.trim_start_matches('.').into(), format!("_{text}")];
        spellings
            .iter()
            .find_map(|it| self.addresses.get_key_value(it))
            .map(|(name, _)| name.as_str())
    }
}

/// Which of an address's labels is shown.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    /// One that the linker or the compiler has made, which never is.
    Made,
    /// A cheap label, or a macro's.
    Local,
    Plain,
    /// A name in C.
    C,
}

impl Rank {
    fn of(name: &str) -> Self {
        let is_numbered =
            |rest: &str| rest.len() == 4 && rest.chars().all(|it| it.is_ascii_hexdigit());
        match name.as_bytes() {
            [b'_', b'_', .., b'_', b'_'] => Self::Made,
            [b'L' | b'M' | b'S', b'0', ..] if is_numbered(&name[1..]) => Self::Made,
            [b'@', ..] | [b'_', b'_', ..] => Self::Local,
            [b'_', ..] => Self::C,
            _ if name.contains('-') => Self::Local,
            _ => Self::Plain,
        }
    }
}

fn label(line: &str) -> Option<Label<'_>> {
    let words: Vec<&str> = line.split([',', ' ', '\t']).filter(|word| !word.is_empty()).collect();
    let (name, address) = match words[..] {
        ["al", address, name] => (name, address.trim_start_matches("C:")),
        [name, "=" | ":=", address, ..] => (name, address),
        [name, address, ..] if line.contains(',') && address.starts_with("0x") => (name, address),
        [address, name] => (name, address),
        _ => return None,
    };
    let name = name.trim_start_matches('.');
    let is_name = !name.is_empty()
        && name.chars().all(|it| it.is_ascii_alphanumeric() || "_@.:-".contains(it));
    let address = parse_address(address).ok().filter(|_| is_name)?;
    Some(Label { name, address, kind: LabelKind::Plain })
}
