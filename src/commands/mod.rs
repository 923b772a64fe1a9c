//! One module for each command, with its `Arguments` and `run`.

mod aux_channel;
mod options;
mod overdrive;
mod panels;
mod show;

use anyhow::Result;

/// How a command ended, when its input was good. Bad input or a missing tool is an `Err`.
#[allow(dead_code)]
pub enum Verdict {
    Passed,
    /// The hardware under test failed a check.
    Failed(String),
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the built-in panels
    Panels(panels::Arguments),
    /// Show a panel's profile and link budget
    Show(show::Arguments),
    /// Make an overdrive table, and show what it does for a modelled LCD
    Overdrive(overdrive::Arguments),
    /// Send AUX requests from standard input, one a line in hex, and print each reply, or - for none
    Aux(aux_channel::Arguments),
}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {
            Self::Panels(arguments) => panels::run(arguments),
            Self::Aux(arguments) => aux_channel::run(arguments),
            Self::Show(arguments) => show::run(arguments),
            Self::Overdrive(arguments) => overdrive::run(arguments),
        }
    }
}
