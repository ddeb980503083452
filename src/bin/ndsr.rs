//! The command line.

fn main() -> std::process::ExitCode {
    ndsr::cli::main()
}
