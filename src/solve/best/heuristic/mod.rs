//! From a fractional plan to a good real one.
//!
//! - `rounding`: to whole packs
//! - `repair`: mends broken limits greedily, and spends what is left

mod repair;
mod rounding;

pub(crate) use repair::{fill, repaired};
pub(crate) use rounding::rounded_plan;
