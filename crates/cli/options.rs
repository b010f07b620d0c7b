//! Options that several commands share, and the parsing of their values.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use oric_machine::{JoystickInterface, Model};
use oric_native::roms;
use oric_player::{Recording, RomRule, RomShelf, Setup};
use oric_tape::{Channel, Input, Playback, Speed, TapeTime};

/// What `--rom` takes for a choice by the tape.
pub(crate) const AUTO_ROM: &str = "auto";

#[derive(clap::Args)]
#[command(next_help_heading = "Machine")]
pub(crate) struct MachineOptions {
    /// atmos, oric1, free, free-1.0, a file, or auto for the BASIC that the tape was written for [default: the best one installed, else free]
    #[arg(long)]
    pub(crate) rom: Option<String>,
    /// The Microdisc's EPROM [default: the original if it is installed, else free]
    #[arg(long, value_name = "free|FILE")]
    pub(crate) disk_rom: Option<String>,
    /// The machine to put it in [default: the one that it was made for]
    #[arg(long)]
    model: Option<ModelName>,
    /// Plug in a joystick interface
    #[arg(long, value_name = "MAKE")]
    joystick: Option<JoystickName>,
    /// Fit the cable from the sync pin to tape in
    #[arg(long)]
    vsync_cable: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModelName {
    Atmos,
    Oric1,
    #[value(name = "16k")]
    Oric1With16K,
}

#[derive(Clone, Copy, ValueEnum)]
enum JoystickName {
    Ijk,
    Altai,
}

impl MachineOptions {
    pub(crate) fn is_auto(&self) -> bool {
        self.rom.as_deref() == Some(AUTO_ROM)
    }

    /// These options and those of the tape, with the ROMs that are installed.
    pub(crate) fn setup(&self, tape: &PlaybackOptions) -> Result<Setup> {
        let is_auto = self.is_auto();
        let named = self.rom.as_deref().filter(|_| !is_auto);
        let eprom = self.disk_rom.as_deref().map(roms::choose_eprom).transpose()?;
        Ok(Setup {
            roms: eprom.into_iter().fold(roms::shelf(), RomShelf::with_eprom),
            rom: named.map(|name| roms::choose(Some(name))).transpose()?,
            rom_rule: if is_auto { RomRule::Choose } else { RomRule::Keep },
            model: self.model.map(|name| match name {
                ModelName::Atmos => Model::Atmos,
                ModelName::Oric1 => Model::Oric1,
                ModelName::Oric1With16K => Model::Oric1With16K,
            }),
            joystick: self.joystick.map(|name| match name {
                JoystickName::Ijk => JoystickInterface::Ijk,
                JoystickName::Altai => JoystickInterface::Altai,
            }),
            vsync_cable: self.vsync_cable,
            playback: tape.playback()?,
            recording: tape.recording.recording(),
            position: TapeTime::ZERO,
        })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tape")]
pub(crate) struct PlaybackOptions {
    /// Play a TAP in the slow format
    #[arg(long)]
    slow: bool,
    /// What a recording passes through on its way to the VIA
    #[arg(long, default_value = "comparator")]
    input: InputName,
    /// For the circuit: the volts of a full-scale sample [default: 1]
    #[arg(long, value_name = "VOLTS", value_parser = number_from(0.001, 20.0))]
    volume: Option<f64>,
    /// For the circuit: its trigger's feedback resistor, in kilohms [default: 100]
    #[arg(long, value_name = "KOHM", value_parser = number_from(1.0, 10_000.0))]
    r8: Option<f64>,
    /// For the circuit: how much too fast the CPU's clock is [default: 0]
    #[arg(long, value_name = "PERCENT", value_parser = number_from(-20.0, 20.0), allow_negative_numbers = true)]
    clock_error: Option<f64>,
    #[command(flatten)]
    pub(crate) recording: RecordingOptions,
}

#[derive(Default, clap::Args)]
pub(crate) struct RecordingOptions {
    /// The channel of a recording to read [default: the one that holds the data]
    #[arg(long)]
    channel: Option<ChannelName>,
    /// Turn the signal upside down
    #[arg(long)]
    invert: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ChannelName {
    Left,
    Right,
    Mix,
}

impl RecordingOptions {
    /// The options without `--invert`, and whether that was given.
    #[cfg(feature = "desktop")]
    pub(crate) fn upright(&self) -> (Self, bool) {
        (Self { channel: self.channel, invert: false }, self.invert)
    }

    pub(crate) fn recording(&self) -> Recording {
        let channel = self.channel.map(|name| match name {
            ChannelName::Left => Channel::Left,
            ChannelName::Right => Channel::Right,
            ChannelName::Mix => Channel::Mix,
        });
        Recording { channel, is_inverted: self.invert }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum InputName {
    /// A plain comparator: the recording as it is
    Comparator,
    /// The rescue decoder: files are read from the waveform, and played afresh
    Restored,
    /// A sound card and the Oric's own input stage
    Circuit,
}

impl PlaybackOptions {
    /// These options as they would be typed, each with a space before it.
    pub(crate) fn flags(&self) -> String {
        fn name(value: impl ValueEnum) -> Option<String> {
            Some(value.to_possible_value()?.get_name().into())
        }
        let flags = [
            name(self.input).filter(|it| it != "comparator").map(|it| format!(" --input {it}")),
            self.recording.channel.and_then(name).map(|it| format!(" --channel {it}")),
            self.volume.map(|it| format!(" --volume {it}")),
            self.r8.map(|it| format!(" --r8 {it}")),
            self.clock_error.map(|it| format!(" --clock-error {it}")),
            self.slow.then(|| " --slow".into()),
            self.recording.invert.then(|| " --invert".into()),
        ];
        flags.into_iter().flatten().collect()
    }

    pub(crate) fn playback(&self) -> Result<Playback> {
        let mut playback = Playback::default();
        playback.speed = if self.slow { Speed::Slow } else { Speed::Fast };
        playback.input = match self.input {
            InputName::Comparator => Input::Comparator,
            InputName::Restored => Input::Restored,
            InputName::Circuit => Input::Circuit,
        };
        ensure!(
            playback.input == Input::Circuit
                || self.volume.or(self.r8).or(self.clock_error).is_none(),
            "--volume, --r8 and --clock-error need --input circuit"
        );
        let circuit = &mut playback.circuit;
        circuit.volume = self.volume.unwrap_or(circuit.volume);
        circuit.r8 = self.r8.map_or(circuit.r8, |kilohms| kilohms * 1e3);
        circuit.clock_error = self.clock_error.unwrap_or(0.0) / 100.0;
        Ok(playback)
    }
}

/// A parser of the numbers from `least` to `most`.
pub(crate) fn number_from(least: f64, most: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| format!("a number from {least} to {most} is needed"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_outside_their_range_are_refused() {
        let parse = number_from(0.0, 10.0);
        assert_eq!(parse("2.5"), Ok(2.5));
        for text in ["-1", "11", "NaN", "inf", "", "1,5"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
