//! The command line, run as a user runs it.
#![cfg(feature = "cli")]

mod backups;
mod bench;
mod capacities;
mod faults;
mod files;
mod reading;
mod solve;

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

/// Three nodes, three feasible paths, and an optimum of 37 that opens arcs 1 and 2.
const TRIANGLE: &str = include_str!("../fixtures/published.txt");

struct Ran {
    code: i32,
    out: String,
    err: String,
}

/// The flags that the text starts with and their values, as a shell splits them.
fn leading_flags(mut text: &str) -> Vec<String> {
    let mut words = Vec::new();
    while text.starts_with("--") {
        let (flag, rest) = text.split_once(' ').unwrap_or((text, ""));
        let (value, rest) = match rest.chars().next() {
            Some(mark @ ('"' | '\'')) => rest[1..].split_once(mark).unwrap(),
            _ => rest.split_once(' ').unwrap_or((rest, "")),
        };
        words.extend([flag, value].into_iter().filter(|it| !it.is_empty()).map(String::from));
        text = rest.trim_start();
    }
    words
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }

    /// The first flag, and its value, that standard error suggests from these words on.
    #[track_caller]
    fn advice(&self, about: &str) -> Vec<String> {
        let rest = &self.err[self.err.find(about).unwrap_or_else(|| panic!("{}", self.err))..];
        let line = rest[rest.find("--").unwrap()..].lines().next().unwrap();
        leading_flags(line)
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert_eq!((self.code, self.out.as_str()), (2, ""), "{}", self.err);
        assert!(self.err.contains(cause), "{}", self.err);
    }
}

fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ndsr"));
    command.args(line.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &str) -> Ran {
    let mut child = command.spawn().unwrap();
    // A command that refuses its flags exits without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn ndsr(line: &str, input: &str) -> Ran {
    finish(&mut command(line), input)
}

/// A temporary folder that commands run in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    fn ndsr(&self, line: &str) -> Ran {
        finish(command(line).current_dir(&self.0), "")
    }
}
