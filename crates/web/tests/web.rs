//! What the page's workers call, without a browser.

use oric_web::Oric;
use serde_json::{Value, json};

fn obey(oric: &mut Oric, order: Value) -> Option<String> {
    oric.obey(&order.to_string()).unwrap()
}

#[track_caller]
fn expect(oric: &mut Oric, text: &str) {
    assert!((0..2000).any(|_| (oric.work(), oric.text().contains(text)).1), "{}", oric.text());
}

fn report(oric: &mut Oric) -> [Value; 3] {
    let lines: Vec<Value> = oric.report().lines().map(|line| line.parse().unwrap()).collect();
    lines.try_into().unwrap()
}

#[test]
fn a_save_gets_a_new_name_and_loads_in_the_next_visit() {
    let mut oric = Oric::new("", &[], vec!["HI-001.wav".into()]);
    obey(&mut oric, json!({"do": "type", "with": "10 ?6*7\nCSAVE\"HI\":?\"DONE\"+\"!\"\n"}));
    expect(&mut oric, "DONE!");
    (0..50).for_each(|_| _ = oric.work());
    let [wav, tap] = [(); 2].map(|()| oric.take_written().unwrap());
    assert_eq!([&wav.name, &tap.name], ["HI-002.wav", "HI-002.tap"]);

    let mut next = Oric::new("", &[], Vec::new());
    next.lend(&wav.name, wav.bytes);
    obey(&mut next, json!({"do": "open", "with": [wav.name]}));
    expect(&mut next, " 42");
    assert_eq!(report(&mut next)[0]["files"][0]["name"], "HI");
}

#[test]
fn a_notice_s_button_works_by_its_number() {
    let mut oric = Oric::new("", &[], Vec::new());
    oric.lend("a.tap", b"<p>Not Found</p>\n".into());
    obey(&mut oric, json!({"do": "open", "with": ["a.tap"]}));
    let [.., notices] = report(&mut oric);
    assert!(notices[0]["text"].as_str().unwrap().starts_with("a.tap: this is text"));
    obey(&mut oric, notices[0]["buttons"][0][1].clone());
    expect(&mut oric, "NOT FOUND");
}

#[test]
fn settings_are_stored_when_they_change_unless_they_are_a_later_release_s() {
    let plug = json!({"do": "plug", "with": "ijk"});
    let mut oric = Oric::new("", &[], Vec::new());
    assert_eq!(obey(&mut oric, json!({"do": "pause"})), None);
    let stored = obey(&mut oric, plug.clone()).unwrap();
    assert_eq!(report(&mut Oric::new(&stored, &[], Vec::new()))[0]["port"], "ijk");
    assert_eq!(obey(&mut Oric::new("version = 99", &[], Vec::new()), plug), None);
}
