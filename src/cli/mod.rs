//! The command line. Results go to standard output, and everything else to standard error.

mod bench;
mod check;
mod convert;
mod export;
mod generate;
mod input;
mod output;
mod paths;
mod solve;
mod watch;

use crate::model::Error;
use clap::{Parser, Subcommand};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  ndsr solve sites.csv --links nearest:6 --demands all-pairs --stretch 1.5
  ndsr generate --nodes 30 --arcs 120 --commodities 90 --seed 1 > network.txt
  ndsr solve network.txt --time-limit 60 --json > solution.json
  ndsr check network.txt solution.json

Exit status: 0 with a design, 1 without one, 2 for bad input or usage.";

/// Finds the cheapest network in which every commodity has a route within its limits
#[derive(Parser)]
#[command(name = "ndsr", version, arg_required_else_help = true, after_help = EXAMPLES)]
// So that a negative value is refused for what it is, and not as an unknown flag.
#[command(mut_subcommands = |command| command.allow_negative_numbers(true))]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the cheapest design and prove it; Ctrl-C writes the best so far
    Solve(solve::Arguments),
    /// List or count the paths that keep to their commodity's limits
    Paths(paths::Arguments),
    /// Recompute the feasibility and the cost of a solution
    Check(check::Arguments),
    /// Make a random instance of the kind in the paper
    Generate(generate::Arguments),
    /// Write the integer program as an MPS or LP file, for another solver
    Export(export::Arguments),
    /// Rewrite an instance in another format
    Convert(convert::Arguments),
    /// Run the paper's experiments on a folder of instances and make its tables
    Bench(bench::Arguments),
}

/// How a command ended, when its input was sound.
#[derive(Clone, Copy)]
enum Ending {
    Done = 0,
    /// There is no design, or the work was interrupted.
    EmptyHanded = 1,
}

const BAD_INPUT: u8 = 2;

/// Runs the command line.
pub fn main() -> ExitCode {
    let ending: Result<Ending, Error> = match Arguments::parse().command {
        Command::Solve(arguments) => arguments.run(),
        Command::Paths(arguments) => arguments.run(),
        Command::Check(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run(),
        Command::Export(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(),
        Command::Bench(arguments) => arguments.run(),
    };
    ExitCode::from(match ending {
        Ok(ending) => ending as u8,
        Err(error) => {
            output::tell(format_args!("error: {error}"));
            BAD_INPUT
        }
    })
}
