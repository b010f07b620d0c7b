//! A PulseAudio of the test's own. Its one sink has a monitor, which is a cable from output to input.

use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::desktop::Running;
use crate::common::Sandbox;

/// One of PulseAudio's programs, cut off from the real desktop.
pub(super) fn tool(name: &str, home: &Path) -> Command {
    let mut tool = Command::new(name);
    tool.env_clear().env("HOME", home).env("XDG_RUNTIME_DIR", home).stderr(Stdio::null());
    tool.env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    tool
}

/// Makes the server ALSA's default device, whether or not it is running.
pub(super) fn point_alsa_at_it(home: &Sandbox) {
    let socket = home.path("server");
    home.write(
        "alsa.conf",
        format!("pcm.default {{ type pulse; server \"{}\" }}", socket.display()),
    );
}

pub(super) fn start(home: &Sandbox) -> Running {
    let (socket, mut server) = (home.path("server"), tool("pulseaudio", &home.path("")));
    server.args(["-n", "--exit-idle-time=-1", "--use-pid-file=no", "--realtime=no"]);
    server.args(["--high-priority=no", "-L", "module-null-sink rate=48000 norewinds=1", "-L"]);
    server.arg(format!("module-native-protocol-unix auth-anonymous=1 socket={}", socket.display()));
    let server = Running(server.spawn().expect("pulseaudio is needed"));
    let answers = |_| {
        std::thread::sleep(Duration::from_millis(100));
        UnixStream::connect(&socket).is_ok()
    };
    assert!((0..300).any(answers), "the sound server did not start");
    server
}
