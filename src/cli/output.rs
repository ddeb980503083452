//! Writing results and messages. Unlike `println!`, nothing here panics on a closed pipe.

use crate::model::Error;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::{fmt::Display, path::Path};

/// Writes a result to standard output.
pub fn print(content: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    printed(out.write_all(content.as_ref()).and_then(|()| out.flush()))
}

pub fn check_room_for_workbook() -> Result<(), Error> {
    match io::stdout().is_terminal() {
        true => Err(Error::new("a workbook is not text; send it to a file with > NAME.xlsx")),
        false => Ok(()),
    }
}

/// A reader that has seen enough, such as `head`, is no failure. A full disk is.
pub fn printed(result: io::Result<()>) -> Result<(), Error> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", harmless(&message.to_string()));
}

pub fn warn(warning: Option<String>) {
    if let Some(warning) = warning {
        tell(format_args!("warning: {warning}"));
    }
}

/// `text` without the control characters by which a name in a file could steer a terminal.
pub fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

/// For `map_err`: says what could not be done to which file.
pub fn cannot(verb: &str, path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::new(format!("cannot {verb} {}: {error}", path.display()))
}
