//! Before the search: what can be left out or solved apart, and the way back to the instance.

mod components;
mod implied;
mod implied_pairs;
mod map_back;
mod needs;
mod roots;
mod unroutable;
mod useless;

pub use components::Components;
pub use implied::drop_implied_commodities;
pub use map_back::map_back;
pub use roots::{Destination, MOST_STATES, Root, Roots};
pub use unroutable::route_each_alone;
pub use useless::close_useless_arcs;
