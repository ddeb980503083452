//! `ndsr convert`.

use super::{Ending, input::Input, output::check_room_for_workbook, output::print};
use crate::formats::{tables, write_json, write_published};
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
    /// Tables with commas, one under another
    Csv,
    /// Tables with tabs, one under another
    Tsv,
    /// A workbook with a sheet for each table
    Xlsx,
}

impl Format {
    pub fn print(self, instance: &Instance) -> Result<Ending, Error> {
        print(match self {
            Self::Published => write_published(instance)?.into_bytes(),
            Self::Json => write_json(instance).into_bytes(),
            Self::Csv => tables::write_csv(instance).into_bytes(),
            Self::Tsv => tables::write_tsv(instance).into_bytes(),
            Self::Xlsx => check_room_for_workbook().map(|()| tables::write_xlsx(instance))?,
        })?;
        Ok(Ending::Done)
    }
}

impl Arguments {
    pub fn run(self) -> Result<Ending, Error> {
        self.format.print(&self.input.read()?)
    }
}
