//! File systems that lack something, as strace can make any seem to.

use super::{SAVE, Sandbox, through};
use crate::common::Ran;

/// Saves to a.tap while system calls fail as `faults` say. Its stderr lists syncs and renames.
fn save(sandbox: &Sandbox, faults: &[&str]) -> Ran {
    let faults: Vec<_> = faults.iter().map(|fault| format!("--inject={fault}")).collect();
    let mut strace = vec!["strace", "-f", "--trace=fsync,linkat,/^rename"];
    strace.extend(faults.iter().map(String::as_str));
    let mut oric = through(&strace, sandbox);
    oric.args(["run", "--type", SAVE, "--record", "a.tap", "--force"]).output().unwrap().into()
}

#[test]
#[ignore = "needs strace"]
fn a_save_is_written_with_no_links_no_careful_rename_and_no_sync() {
    let sandbox = Sandbox::new();
    let faults = ["renameat2:error=EINVAL", "linkat:error=EPERM", "fsync:error=EOPNOTSUPP"];
    save(&sandbox, &faults).exits(0).warns("EPERM");
    assert_eq!(sandbox.names(), ["a.tap"]);
    assert!(sandbox.read("a.tap").starts_with(b"\x16\x16\x16"));
}

#[test]
#[ignore = "needs strace"]
fn an_old_file_goes_only_once_the_new_one_is_on_the_disk() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tap", "old");
    save(&sandbox, &["fsync:error=EIO"]).exits(2).warns("a.tap: ");
    assert_eq!((sandbox.names().len(), sandbox.read("a.tap")), (1, b"old".into()));

    let calls = save(&sandbox, &[]).exits(0).stderr;
    let (before, after) = calls.split_once("rename").unwrap();
    assert!(before.contains("fsync") && after.contains("fsync"), "{calls}");
}
