//! What people write beside a number: units in cells and headings, and what a heading measures.

mod degrees;
mod heading;
mod quantity;
mod unit;
mod words;

pub use degrees::{Angles, Axis, read_degrees};
pub use heading::{
    BACKUP_LIMIT_PREFIX, Heading, LIMIT_PREFIX, PRODUCT_PREFIX, SUM_PREFIX, Stated, Topic,
};
pub use quantity::{UNSURE_CLOCK, Written, is_numeric, is_plain_number, least_reading, means_none};
pub use unit::{Dimension, Unit};
pub use words::{among, words};
