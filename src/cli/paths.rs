//! `ndsr paths`.

use super::output::{harmless, print, printed};
use super::{Ending, input::Input, solve::describe_route};
use crate::model::{ArcId, CommodityId, Error, Instance, check_alpha, route_nodes};
use crate::paths::{self, Network, Router};
use std::io::{self, BufWriter, Write};
use std::rc::Rc;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Multiply every limit by A
    #[arg(long, value_name = "A", default_value_t = 1.0)]
    alpha: f64,
    /// Print only the number of paths over all commodities
    #[arg(long)]
    count: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Ending, Error> {
        check_alpha(self.alpha)?;
        let instance = self.input.read()?;
        if !self.count {
            printed(list(&instance, self.alpha))?;
        } else if let Some(count) = paths::count(&instance, self.alpha, &mut || false) {
            print(format!("{count}\n"))?;
        }
        Ok(Ending::Done)
    }
}

/// Writes each path as it is found, so that there may be any number of them.
fn list(instance: &Instance, alpha: f64) -> io::Result<()> {
    let data = instance.data();
    let mut router = Router::new(Rc::new(Network::new(instance, alpha)));
    let no_prices = vec![0.0; data.arcs.len()];
    let mut out = BufWriter::new(io::stdout().lock());
    for commodity in (0..data.commodities.len()).map(CommodityId::new) {
        let mut write = |arcs: &[ArcId]| {
            let nodes = route_nodes(instance, commodity, arcs).map_err(io::Error::other)?;
            let names: Vec<_> =
                nodes.iter().map(|id| data.nodes[id.index()].name.clone()).collect();
            writeln!(out, "commodity {commodity}: {}", harmless(&describe_route(&names, arcs)))
        };
        let mut written = Ok(());
        let finished =
            router.enumerate(commodity, &no_prices, f64::INFINITY, &mut || false, |arcs, _| {
                written = write(arcs);
                written.is_ok()
            });
        if finished.is_err() {
            return written;
        }
    }
    out.flush()
}
