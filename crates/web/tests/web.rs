//! What the page's workers call, without a browser.

use std::collections::BTreeMap;
use std::path::Path;

use oric_web::{BrowserHost, Oric, Written};
use serde_json::{Value, json};

/// A worker, with the page's storage and the files that the user has given.
struct Worker {
    oric: Oric,
    host: BrowserHost,
    files: BTreeMap<String, Vec<u8>>,
}

impl Worker {
    fn start(files: BTreeMap<String, Vec<u8>>) -> Self {
        let saves = files.keys().filter_map(|path| path.strip_prefix("/saves/").map(String::from));
        let host = BrowserHost::new(saves.collect());
        let settings = files.get("/settings.toml").cloned().unwrap_or_default();
        let oric = Oric::new(&host, str::from_utf8(&settings).unwrap(), &[]);
        Self { oric, host, files }
    }

    fn with(files: &[(&str, &[u8])]) -> Self {
        Self::start(files.iter().map(|&(path, bytes)| (path.into(), bytes.into())).collect())
    }

    fn obey(&mut self, order: Value) {
        self.oric.obey(&order.to_string()).unwrap();
        self.settle();
    }

    fn settle(&mut self) {
        loop {
            for Written { kind, name, bytes, .. } in self.host.take_written() {
                _ = match kind.as_str() {
                    "save" => self.files.insert(format!("/saves/{name}"), bytes),
                    "removal" => self.files.remove(&name),
                    _ => self.files.insert(name, bytes),
                };
            }
            let Some(needs) = self.host.needs() else { return };
            for (path, bytes) in &self.files {
                if needs.iter().any(|need| Path::new(path).starts_with(need)) {
                    self.host.lend(path, bytes.clone());
                }
            }
            self.host.work();
            self.oric.follow_job();
        }
    }

    #[track_caller]
    fn expect(&mut self, text: &str) {
        let mut shows = |_| (self.oric.work(), self.settle(), self.oric.text().contains(text)).2;
        assert!((0..2000).any(&mut shows), "{}", self.oric.text());
    }

    fn report(&mut self) -> [Value; 3] {
        let lines: Vec<Value> = self.oric.report().lines().map(|it| it.parse().unwrap()).collect();
        lines.try_into().unwrap()
    }
}

#[test]
fn a_save_gets_a_new_name_and_loads_in_the_next_visit() {
    let mut visit = Worker::with(&[("/saves/HI-001.wav", b"")]);
    let text = "10 ?6*7\nCSAVE\"HI\":WAIT 50:?\"DONE\"+\"!\"\n";
    visit.obey(json!({"do": "type", "with": text}));
    visit.expect("DONE!");
    assert!(
        ["wav", "tap"].iter().all(|it| visit.files.contains_key(&format!("/saves/HI-002.{it}")))
    );

    let mut next = Worker::start(visit.files);
    next.obey(json!({"do": "type", "with": "CLOAD\"HI\"\nRUN\n"}));
    next.expect(" 42");
    assert_eq!(next.report()[0]["files"][0]["name"], "HI");
}

#[test]
fn a_notice_s_button_works_by_its_number() {
    let mut visit = Worker::with(&[("a.tap", b"<p>Not Found</p>\n")]);
    visit.obey(json!({"do": "open", "with": ["a.tap"]}));
    let [.., notices] = visit.report();
    assert!(notices[0]["text"].as_str().unwrap().starts_with("a.tap: this is text"));
    visit.obey(notices[0]["buttons"][0][1].clone());
    visit.expect("NOT FOUND");
}

#[test]
fn each_tab_stores_only_the_settings_that_it_changes_unless_they_are_a_later_release_s() {
    let plug = json!({"do": "plug", "with": "ijk"});
    let [mut first, mut second] = [(); 2].map(|()| Worker::with(&[]));
    first.obey(plug.clone());
    second.files = first.files;
    second.obey(json!({"do": "model", "with": "Oric1"}));
    let [state, ..] = Worker::start(second.files).report();
    assert_eq!([&state["port"], &state["model"]], ["ijk", "Oric1"]);

    let mut earlier = Worker::with(&[("/settings.toml", b"version = 99")]);
    earlier.obey(plug);
    assert_eq!(earlier.files["/settings.toml"], b"version = 99");
}
