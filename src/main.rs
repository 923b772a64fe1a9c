//! The `edp-tcon` command: arguments and printing only.

mod commands;

use clap::Parser;
use commands::{Command, Verdict};
use std::process::ExitCode;

/// An open eDP receiver and LCD timing controller: simulate it, export its Verilog, build bitstreams.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    match Arguments::parse().command.run() {
        Ok(Verdict::Passed) => ExitCode::SUCCESS,
        Ok(Verdict::Failed(reason)) => {
            eprintln!("failed: {reason}");
            ExitCode::from(1)
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
