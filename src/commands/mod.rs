//! One module for each command, with its `Arguments` and `run`.

use anyhow::Result;

/// How a command ended, when its input was good. Bad input or a missing tool is an `Err`.
#[allow(dead_code)]
pub enum Verdict {
    Passed,
    /// The hardware under test failed a check.
    Failed(String),
}

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {}
    }
}
