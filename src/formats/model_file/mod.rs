//! The arc-flow and all-path models as files for general solvers.
//!
//! Variables and rows are named by number. The user's names appear only in comments, so no name
//! can change the model.

mod lp;
mod mps;

use crate::model::linear::{all_path, arc_flow, shared_risks};
use crate::model::{ArcId, CommodityId, Error, Instance, check_alpha};
use crate::paths;
use std::fmt;

/// The most bytes in a comment. Some solvers read no more than 255 of a line.
const COMMENT_WIDTH: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "js", derive(serde::Deserialize), serde(rename_all = "kebab-case"))]
pub enum Model {
    /// A binary flow variable for each commodity and arc
    ArcFlow,
    /// A variable for each feasible path; it cannot hold backups
    AllPath,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "js", derive(serde::Deserialize), serde(rename_all = "kebab-case"))]
pub enum Format {
    /// Free-format MPS
    Mps,
    /// The LP format of CPLEX
    Lp,
}

/// The text of the file, or a refusal when the model would be too large.
pub fn write(
    instance: &Instance,
    alpha: f64,
    model: Model,
    format: Format,
) -> Result<String, Error> {
    check_alpha(alpha)?;
    let linear = match model {
        Model::ArcFlow => arc_flow(instance, alpha)?,
        Model::AllPath if instance.data().has_backups() => {
            return Err(Error::new(
                "the all-path model cannot hold backups; use the arc-flow model",
            ));
        }
        Model::AllPath => all_path(instance, paths::all(instance, alpha)?),
    };
    let (marker, body): (_, &dyn fmt::Display) = match format {
        Format::Mps => ('*', &mps::Mps(&linear)),
        Format::Lp => ('\\', &lp::Lp(&linear)),
    };
    let comment = |text: &String| format!("{marker} {}\n", one_short_line(text));
    let mut text: String = legend(instance, alpha, model).iter().map(comment).collect();
    text += &body.to_string();
    Ok(text)
}

fn legend(instance: &Instance, alpha: f64, model: Model) -> Vec<String> {
    let data = instance.data();
    let (name, variables) = match model {
        Model::ArcFlow => ("arc-flow", "yK_A sends commodity K over arc A, and yK_Ar backwards"),
        Model::AllPath => ("all-path", "xK_P sends commodity K along its path P"),
    };
    let mut lines = vec![
        format!("The {name} model at alpha {} of: {}", Number(alpha), data.name),
        format!("zA opens arc A; {variables}"),
    ];
    if data.has_backups() {
        lines.push("bK_A and bK_Ar do the same for K's backup".into());
        let risks = (1..).zip(shared_risks(data));
        lines.extend(risks.map(|(number, (name, _))| {
            format!(
                "uK_{number} is 1 if K's main route, and 0 if its backup, may meet the risk: {name}"
            )
        }));
    }
    lines.extend((0..data.arcs.len()).map(|at| data.describe_arc(ArcId::new(at))));
    let commodities = (0..data.commodities.len()).map(CommodityId::new);
    lines.extend(commodities.map(|id| data.describe_commodity(id)));
    lines
}

fn one_short_line(text: &str) -> String {
    let fitting = text.char_indices().take_while(|&(at, _)| at < COMMENT_WIDTH);
    fitting.map(|(_, c)| if c.is_control() || c.is_whitespace() { ' ' } else { c }).collect()
}

/// Prints the shortest digits that read back exactly, with an exponent where that is shorter.
struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-4..1e15).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}
