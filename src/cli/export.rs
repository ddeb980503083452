//! `ndsr export`.

use super::{Ending, input::Input, output::print};
use crate::formats::model_file::{self, Format, Model};
use crate::model::Error;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The formulation
    #[arg(long)]
    model: Model,
    /// The kind of file
    #[arg(long)]
    format: Format,
    /// Multiply every limit by A
    #[arg(long, value_name = "A", default_value_t = 1.0)]
    alpha: f64,
}

impl Arguments {
    pub fn run(self) -> Result<Ending, Error> {
        print(model_file::write(&self.input.read()?, self.alpha, self.model, self.format)?)?;
        Ok(Ending::Done)
    }
}
