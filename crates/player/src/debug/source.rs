//! What ld65's `--dbgfile` says of a program: its labels, and which line each byte came from.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::path::Path;

/// The `type` of a line of C. Assembly has none.
const C_LINE: u32 = 1;

/// The lines of a program's source.
#[derive(Clone, Debug, Default)]
pub(super) struct SourceMap {
    files: Vec<SourceFile>,
    /// By the first address of each stretch of code: the address after it, and its line.
    stretches: BTreeMap<u16, (u32, Line)>,
}

#[derive(Clone, Debug)]
struct SourceFile {
    name: String,
    /// There are none if it could not be read.
    lines: Vec<String>,
    /// Whether it is not as long as it was when the program was built.
    has_changed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Line {
    file: usize,
    pub(super) number: u32,
}

/// A label, with what the file knows of its extent.
pub(super) struct Label<'a> {
    pub(super) name: &'a str,
    pub(super) address: u16,
    pub(super) kind: LabelKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LabelKind {
    Plain,
    /// A name for a number, which may be no address.
    Constant,
    /// A C function or a `.proc`, of so many bytes.
    Routine(u16),
    /// So many bytes of data.
    Variable(u16),
}

/// One line of the file, such as `span id=0,seg=3,start=0,size=1`.
struct Record<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Record<'a> {
    fn read(mut fields: &'a str) -> Self {
        let mut pairs = Vec::new();
        while let Some((key, rest)) = fields.split_once('=') {
            let quoted = rest.strip_prefix('"').and_then(|it| it.split_once('"'));
            let (value, rest) = quoted.or(rest.split_once(',')).unwrap_or((rest, ""));
            pairs.push((key, value));
            fields = rest.trim_start_matches(',');
        }
        Self(pairs)
    }

    fn text(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|pair| pair.0 == key).map(|pair| pair.1.trim_end())
    }

    fn number(&self, key: &str) -> Option<u32> {
        self.numbers(key).next()
    }

    /// Several have `+` between them.
    fn numbers(&self, key: &str) -> impl Iterator<Item = u32> + use<'a> {
        let words = self.text(key).unwrap_or_default().split('+');
        words.filter_map(|word| crate::address::parse_count(word)?.try_into().ok())
    }
}

/// The records of each kind, by their `id`.
pub(super) struct DebugFile<'a>(HashMap<&'a str, BTreeMap<u32, Record<'a>>>);

impl<'a> DebugFile<'a> {
    pub(super) fn read(text: &'a str) -> Option<Self> {
        text.trim_start()
            .strip_prefix("version")
            .filter(|it| it.trim_start().starts_with("major="))?;
        let mut records: HashMap<_, BTreeMap<_, _>> = HashMap::new();
        for (kind, fields) in
            text.split(['\n', '\r']).filter_map(|it| it.trim().split_once(['\t', ' ']))
        {
            let record = Record::read(fields.trim_start());
            records.entry(kind).or_default().extend(record.number("id").map(|id| (id, record)));
        }
        Some(Self(records))
    }

    fn all(&self, kind: &str) -> impl Iterator<Item = &Record<'a>> {
        self.0.get(kind).into_iter().flat_map(BTreeMap::values)
    }

    fn get(&self, kind: &str, id: Option<u32>) -> Option<&Record<'a>> {
        self.0.get(kind)?.get(&id?)
    }

    /// The addresses of each span that `record` names, and whether it holds data.
    fn spans(&self, record: &Record<'a>) -> impl Iterator<Item = (Range<u32>, bool)> {
        record.numbers("span").filter_map(|id| {
            let span = self.get("span", Some(id))?;
            let segment = self.get("seg", span.number("seg"))?;
            let start = segment.number("start")?.checked_add(span.number("start")?)?;
            // Only what is assembled into the output can be code.
            let is_data = span.text("type").is_some() || segment.text("oname").is_none();
            Some((start..start.checked_add(span.number("size")?)?, is_data))
        })
    }

    pub(super) fn labels(&self) -> Vec<Label<'a>> {
        let is_label = |symbol: &&Record| symbol.text("type") == Some("lab");
        let places = BTreeSet::from_iter(
            self.all("sym")
                .filter(is_label)
                .filter_map(|it| Some((it.number("seg")?, it.number("val")?))),
        );
        let routines = BTreeSet::from_iter(self.all("scope").filter_map(|it| it.number("sym")));
        let data = self.all("line").flat_map(|line| self.spans(line)).filter(|span| span.1);
        let data = BTreeSet::from_iter(data.map(|(span, _)| span.start));
        // A C variable has no size of its own, and ends at the next label or with its module's part.
        let size_of_variable = |symbol: &Record<'a>, address: u32| {
            let segment = self.get("seg", symbol.number("seg"))?;
            let name = segment.text("name")?.to_ascii_uppercase();
            let is_data =
                data.contains(&address) || ["DATA", "BSS"].iter().any(|it| name.contains(it));
            let mut parts =
                self.spans(self.get("scope", symbol.number("scope"))?).map(|span| span.0);
            let end = parts.find(|part| part.contains(&address))?.end;
            let id = segment.number("id")?;
            let next = places.range((id, address + 1)..(id, end)).next().map_or(end, |it| it.1);
            is_data.then_some(next - address)
        };
        let label = |symbol: &Record<'a>| {
            let (name, address) = (symbol.text("name")?, symbol.number("val")?);
            let size = |size: Option<u32>| size?.try_into().ok();
            let kind = match symbol.number("id").filter(|id| routines.contains(id)) {
                _ if !is_label(&symbol) => Some(LabelKind::Constant),
                Some(_) => size(symbol.number("size")).map(LabelKind::Routine),
                None => size(size_of_variable(symbol, address)).map(LabelKind::Variable),
            };
            Some(Label {
                name,
                address: address.try_into().ok()?,
                kind: kind.unwrap_or(LabelKind::Plain),
            })
        };
        self.all("sym").filter_map(label).collect()
    }

    /// `text_of` gives the text and the size of a source file, by the name that it has here.
    pub(super) fn source_map(&self, text_of: &dyn Fn(&Path) -> Option<(String, u64)>) -> SourceMap {
        let of_type = |wanted| self.all("line").filter(move |line| line.number("type") == wanted);
        let (mut map, mut files) = (SourceMap::default(), HashMap::new());
        let has_c = of_type(Some(C_LINE)).next().is_some();
        for record in of_type(Some(C_LINE)).chain(of_type(None)) {
            let file = self.get("file", record.number("file"));
            let (name, built_size) =
                (file.and_then(|it| it.text("name")), file.and_then(|it| it.number("size")));
            let Some((name, number)) = name.zip(record.number("line")) else { continue };
            for (span, _) in
                self.spans(record).filter(|(span, is_data)| !is_data && !span.is_empty())
            {
                let file = *files.entry(name).or_insert_with(|| {
                    let (text, size) = text_of(name.as_ref()).unzip();
                    let text = oric_tape::text::with_line_feeds(&text.unwrap_or_default());
                    let has_changed =
                        size.zip(built_size).is_some_and(|(now, then)| now != u64::from(then));
                    let lines = text.lines().map(String::from).collect();
                    map.files.push(SourceFile { name: name.into(), lines, has_changed });
                    map.files.len() - 1
                });
                // The assembly that the compiler made, and that of its library, is not the user's.
                let is_wanted =
                    record.number("type").is_some() || !has_c || !map.files[file].lines.is_empty();
                let start =
                    span.start.try_into().ok().filter(|&it| is_wanted && map.line_at(it).is_none());
                map.stretches.extend(start.map(|start| (start, (span.end, Line { file, number }))));
            }
        }
        map
    }
}

impl SourceMap {
    pub(super) fn is_empty(&self) -> bool {
        self.stretches.is_empty()
    }

    pub(super) fn line_at(&self, address: u16) -> Option<Line> {
        let (_, &(end, line)) = self.stretches.range(..=address).next_back()?;
        (u32::from(address) < end).then_some(line)
    }

    /// Where each line's code starts, or goes on after another line's.
    pub(super) fn starts(&self) -> BTreeSet<u16> {
        self.stretches.keys().copied().collect()
    }

    /// The first address of a line, or of the next one that has code. The file's `name` may lack its folders.
    pub(super) fn address_of(&self, name: &str, number: u32) -> Result<u16, String> {
        let plain = |name: &str| {
            format!("/{}", name.trim_start_matches("./").replace('\\', "/").to_lowercase())
        };
        let has_code = |&file: &usize| self.stretches.values().any(|(_, line)| line.file == file);
        let is_named = |&file: &usize| {
            let [own, given] = [&self.files[file].name, name].map(plain);
            own.ends_with(&given) || given.ends_with(&own)
        };
        let file = match Vec::from_iter((0..self.files.len()).filter(is_named).filter(has_code))[..]
        {
            [file] => file,
            [] if self.is_empty() => return Err(NO_LINES.into()),
            [] => {
                return Err(format!(
                    "no code comes from a file called {name}, unless by a macro, which counts where it is used"
                ));
            }
            _ => return Err(format!("several files are called {name}; give its folder too")),
        };
        let lines = self.stretches.iter().map(|(&address, &(_, line))| (line, address));
        let first = lines.filter(|(line, _)| line.file == file && line.number >= number).min();
        first.map(|(_, address)| address).ok_or(format!("{name} has no code from line {number} on"))
    }

    pub(super) fn file_of(&self, line: Line) -> &str {
        &self.files[line.file].name
    }

    /// Such as `game.c:19`.
    pub(super) fn name_of(&self, line: Line) -> String {
        format!("{}:{}", self.file_of(line), line.number)
    }

    /// The same, for standing over its text.
    pub(super) fn heading(&self, line: Line) -> String {
        let has_changed = self.files[line.file].has_changed;
        self.name_of(line)
            + if has_changed { " (the file has changed since the build)" } else { "" }
    }

    /// The text of the line with this `number`, in the file of `line`.
    pub(super) fn text(&self, line: Line, number: u32) -> Option<String> {
        Some(
            self.files[line.file].lines.get(number.checked_sub(1)? as usize)?.replace('\t', "    "),
        )
    }
}

pub(super) const NO_LINES: &str =
    "no lines of source are known; build with -g, and give ld65's --dbgfile to --symbols";
