//! Runs a program and explains its failure.

use anyhow::{ensure, Context, Result};
use std::path::Path;
use std::process::{Command, Stdio};

/// How much of a failed program's output goes into the error.
const LINES_SHOWN: usize = 30;

/// Runs `command` and returns its standard output. A failure's message ends with the last lines that it printed.
pub fn run(command: &mut Command) -> Result<String> {
    let program = Path::new(command.get_program());
    let program = program
        .file_name()
        .unwrap_or_default()
        .display()
        .to_string();
    let output = command.stdin(Stdio::null()).output();
    let output = output.with_context(|| format!("cannot start {program}; is it installed?"))?;
    let stdout = String::from_utf8_lossy(&output.stdout);
    let stderr = String::from_utf8_lossy(&output.stderr);
    let lines: Vec<_> = stdout.lines().chain(stderr.lines()).collect();
    let tail = lines[lines.len().saturating_sub(LINES_SHOWN)..].join("\n");
    ensure!(
        output.status.success(),
        "{program} failed ({}):\n{tail}",
        output.status
    );
    Ok(stdout.into_owned())
}
