//! The `oric` command.

fn main() {}
