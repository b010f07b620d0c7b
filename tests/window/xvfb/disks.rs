use super::desktop::Desktop;

#[test]
fn a_saved_game_outlives_a_kill() {
    let mut desktop = Desktop::new();
    desktop.home.write("game.dsk", include_bytes!("../../../assets/counter.dsk"));
    desktop.start(&["game.dsk"]).expect("DISK: 0").xdotool(&["key", "--delay", "200", "s"]);
    let disks = desktop.home.path(".local/share/oric/library/disks");
    let is_whole = |entry: std::fs::DirEntry| !entry.file_name().to_string_lossy().starts_with('.');
    desktop.wait_for("the disk", |_| disks.read_dir().ok()?.flatten().any(is_whole).then_some(()));
    desktop.kill();
    desktop.start(&["game.dsk"]).expect("DISK: 1");
}
