//! What follows from where the nodes are: distances, travel times and candidate links.

mod candidates;
mod coordinates;
mod metrics;
mod neighbours;
mod rates;

pub use candidates::{extend, join};
pub use coordinates::{Coordinates, Plane, Spot};
pub use metrics::{HOPS, add_distances, add_hops, assumed_km, distance_metric, km_in, time_name};
pub use rates::Rates;
