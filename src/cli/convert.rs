//! `ndsr convert`.

use super::{Ending, input::Input, output::print};
use crate::formats::{write_json, write_published};
use crate::model::{Error, Instance};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The format to write
    #[arg(long, default_value = "json")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// The text format of the paper's instances, which keeps no names or positions
    Published,
    /// Our own format, which keeps everything
    Json,
}

impl Format {
    pub fn print(self, instance: &Instance) -> Result<Ending, Error> {
        print(&match self {
            Self::Published => write_published(instance)?,
            Self::Json => write_json(instance),
        })?;
        Ok(Ending::Done)
    }
}

impl Arguments {
    pub fn run(self) -> Result<Ending, Error> {
        self.format.print(&self.input.read()?)
    }
}
