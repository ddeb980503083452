//! The command line.

use clap::Parser;
use std::process::ExitCode;

#[derive(Parser)]
#[command(version, about, arg_required_else_help = true)]
struct Arguments {}

/// Runs the command line.
pub fn main() -> ExitCode {
    Arguments::parse();
    ExitCode::SUCCESS
}
